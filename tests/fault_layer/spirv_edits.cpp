#include "tests/fault_layer/fault.hpp"

namespace stencil::faults {
namespace {

// From the SPIR-V specification.
constexpr std::size_t kHeaderWords = 5;
constexpr std::uint32_t kOpExecutionMode = 16;
constexpr std::uint32_t kOpCapability = 17;
constexpr std::uint32_t kOpConstant = 43;
constexpr std::uint32_t kOpDecorate = 71;
constexpr std::uint32_t kOpImageFetch = 95;
constexpr std::uint32_t kOpKill = 252;
constexpr std::uint32_t kEarlyFragmentTests = 9;
constexpr std::uint32_t kDepthReplacing = 12;
constexpr std::uint32_t kBuiltIn = 11;
constexpr std::uint32_t kSampleMask = 20;
constexpr std::uint32_t kSampleRateShading = 35;
constexpr std::uint32_t kStencilExport = 5013;

/// The first instruction with that opcode and, if given, that value in one of its words.
std::optional<std::ptrdiff_t> findInstruction(const std::vector<std::uint32_t>& code,
                                              std::uint32_t opcode, std::size_t word = 0,
                                              std::uint32_t value = 0) {
    for (std::size_t at = kHeaderWords; at < code.size(); at += code[at] >> 16U) {
        if ((code[at] & 0xFFFFU) == opcode && (word == 0 || code[at + word] == value)) {
            return static_cast<std::ptrdiff_t>(at);
        }
    }
    return std::nullopt;
}

bool hasBuiltIn(const std::vector<std::uint32_t>& code, std::uint32_t builtIn) {
    for (std::size_t at = kHeaderWords; at < code.size(); at += code[at] >> 16U) {
        if ((code[at] & 0xFFFFU) == kOpDecorate && code[at + 2] == kBuiltIn &&
            code[at + 3] == builtIn) {
            return true;
        }
    }
    return false;
}

} // namespace

ShaderFacts inspectShader(const std::vector<std::uint32_t>& code) {
    return {findInstruction(code, kOpKill).has_value(),
            findInstruction(code, kOpExecutionMode, 2, kEarlyFragmentTests).has_value(),
            findInstruction(code, kOpExecutionMode, 2, kDepthReplacing).has_value(),
            findInstruction(code, kOpCapability, 1, kStencilExport).has_value(),
            findInstruction(code, kOpCapability, 1, kSampleRateShading).has_value(),
            findInstruction(code, kOpImageFetch).has_value(),
            hasBuiltIn(code, kSampleMask)};
}

void setEarlyTests(std::vector<std::uint32_t>& code, bool early) {
    const auto present = findInstruction(code, kOpExecutionMode, 2, kEarlyFragmentTests);
    const auto anyMode = findInstruction(code, kOpExecutionMode);
    if (present && !early) {
        code.erase(code.begin() + *present, code.begin() + *present + 3);
    } else if (anyMode && !present && early) {
        code.insert(code.begin() + *anyMode,
                    {3U << 16U | kOpExecutionMode, code[*anyMode + 1], kEarlyFragmentTests});
    }
}

void replaceConstant(std::vector<std::uint32_t>& code, std::uint32_t from, std::uint32_t to) {
    if (const auto constant = findInstruction(code, kOpConstant, 3, from)) {
        code[*constant + 3] = to;
    }
}

} // namespace stencil::faults
