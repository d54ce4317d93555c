#include "tests/quirk_layer/spirv_outputs.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <set>
#include <span>

namespace stencil::quirks {
namespace {

// From the SPIR-V specification, and that of its GLSL.std.450 instructions.
constexpr std::size_t kHeaderWords = 5;
constexpr std::size_t kNextIdWord = 3;
constexpr std::uint32_t kOpExtInstImport = 11;
constexpr std::uint32_t kOpExtInst = 12;
constexpr std::uint32_t kOpExecutionMode = 16;
constexpr std::uint32_t kOpTypeFloat = 22;
constexpr std::uint32_t kOpTypeVector = 23;
constexpr std::uint32_t kOpTypePointer = 32;
constexpr std::uint32_t kOpConstant = 43;
constexpr std::uint32_t kOpConstantComposite = 44;
constexpr std::uint32_t kOpFunction = 54;
constexpr std::uint32_t kOpVariable = 59;
constexpr std::uint32_t kOpStore = 62;
constexpr std::uint32_t kOpAccessChain = 65;
constexpr std::uint32_t kOpFSub = 131;
constexpr std::uint32_t kOpFMul = 133;
constexpr std::uint32_t kOutputStorage = 3;
constexpr std::uint32_t kDepthReplacing = 12;
constexpr std::uint32_t kOutputLineStrip = 28;
constexpr std::uint32_t kGlslCeil = 9;

struct Instruction {
    std::uint32_t opcode;
    Spirv operands;
};

std::vector<Instruction> instructionsOf(const Spirv& shader) {
    std::vector<Instruction> all;
    for (std::size_t at = kHeaderWords; at < shader.size(); at += shader[at] >> 16U) {
        const std::span operands = std::span(shader).subspan(at + 1, (shader[at] >> 16U) - 1);
        all.push_back({shader[at] & 0xFFFFU, {operands.begin(), operands.end()}});
    }
    return all;
}

void append(Spirv& code, std::uint32_t opcode, const Spirv& operands) {
    code.push_back(static_cast<std::uint32_t>(operands.size() + 1) << 16U | opcode);
    code.insert(code.end(), operands.begin(), operands.end());
}

/// Copies a shader, and puts each value that it stores to a vec4 output through an edit.
class OutputEditor {
  public:
    /// Takes the id of a value, and returns the id of the value to store instead.
    using Edit = std::function<std::uint32_t(OutputEditor&, std::uint32_t)>;

    explicit OutputEditor(const Spirv& shader)
        : shader_(shader), declarations_(shader.begin(), shader.begin() + kHeaderWords) {}

    std::optional<Spirv> apply(const Edit& edit) {
        bool edited = false;
        for (auto& [opcode, operands] : instructionsOf(shader_)) {
            noteIds(opcode, operands);
            if (opcode == kOpStore && outputs_.contains(operands[0])) {
                operands[1] = edit(*this, operands[1]);
                edited = true;
            }
            const bool inFunctions = opcode == kOpFunction || !functions_.empty();
            append(inFunctions ? functions_ : declarations_, opcode, operands);
        }
        declarations_.insert(declarations_.end(), functions_.begin(), functions_.end());
        return edited ? std::optional(declarations_) : std::nullopt;
    }

    std::uint32_t vectorOf(float xy, float zw) {
        const std::uint32_t front = floatOf(xy);
        const std::uint32_t back = floatOf(zw);
        return define(declarations_, kOpConstantComposite, vec4_, {front, front, back, back});
    }

    std::uint32_t compute(std::uint32_t opcode, const Spirv& operands) {
        return define(functions_, opcode, vec4_, operands);
    }

    std::uint32_t ceilingOf(std::uint32_t value) {
        return compute(kOpExtInst, {glsl_, kGlslCeil, value});
    }

  private:
    void noteIds(std::uint32_t opcode, const Spirv& operands) {
        if (opcode == kOpExtInstImport && glsl_ == 0) {
            glsl_ = operands[0]; // glslang always imports GLSL.std.450 first.
        } else if (opcode == kOpTypeFloat && operands[1] == 32) {
            float_ = operands[0];
        } else if (opcode == kOpTypeVector && operands[1] == float_ && operands[2] == 4) {
            vec4_ = operands[0];
        } else if (opcode == kOpTypePointer && operands[1] == kOutputStorage &&
                   operands[2] == vec4_) {
            outputPointer_ = operands[0];
        } else if ((opcode == kOpVariable || opcode == kOpAccessChain) &&
                   operands[0] == outputPointer_) {
            outputs_.insert(operands[1]);
        }
    }

    std::uint32_t floatOf(float value) {
        return define(declarations_, kOpConstant, float_, {std::bit_cast<std::uint32_t>(value)});
    }

    std::uint32_t define(Spirv& section, std::uint32_t opcode, std::uint32_t type,
                         const Spirv& inputs) {
        const std::uint32_t id = declarations_[kNextIdWord]++;
        Spirv operands{type, id};
        std::copy(inputs.begin(), inputs.end(), std::back_inserter(operands));
        append(section, opcode, operands);
        return id;
    }

    const Spirv& shader_;
    Spirv declarations_;
    Spirv functions_;
    // Ids in the shader.
    std::uint32_t glsl_ = 0;
    std::uint32_t float_ = 0;
    std::uint32_t vec4_ = 0;
    std::uint32_t outputPointer_ = 0;
    std::set<std::uint32_t> outputs_;
};

bool hasMode(const Spirv& shader, std::uint32_t mode) {
    const std::vector<Instruction> all = instructionsOf(shader);
    return std::any_of(all.begin(), all.end(), [mode](const Instruction& each) {
        return each.opcode == kOpExecutionMode && each.operands[1] == mode;
    });
}

} // namespace

std::optional<Spirv> withXyScaled(const Spirv& shader, float factor) {
    return OutputEditor(shader).apply([factor](OutputEditor& editor, std::uint32_t position) {
        return editor.compute(kOpFMul, {position, editor.vectorOf(factor, 1)});
    });
}

std::optional<Spirv> withColorRoundedUp(const Spirv& shader) {
    return OutputEditor(shader).apply([](OutputEditor& editor, std::uint32_t color) {
        const auto all = [&](float value) { return editor.vectorOf(value, value); };
        const std::uint32_t steps = editor.compute(kOpFMul, {color, all(255)});
        // A value that is on a step but for the error of a float must stay on it.
        const std::uint32_t rounded =
            editor.ceilingOf(editor.compute(kOpFSub, {steps, all(0.01F)}));
        return editor.compute(kOpFMul, {rounded, all(1.0F / 255)});
    });
}

bool replacesDepth(const Spirv& shader) { return hasMode(shader, kDepthReplacing); }

bool emitsLines(const Spirv& shader) { return hasMode(shader, kOutputLineStrip); }

} // namespace stencil::quirks
