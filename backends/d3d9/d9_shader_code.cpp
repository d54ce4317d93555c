#include "backends/d3d9/d9_shader_code.hpp"

#include "backends/d3d9/d9_geometry.hpp"

namespace stencil::d3d9 {
namespace {

constexpr DWORD kIsParameter = 0x80000000U;

struct Register {
    D3DSHADER_PARAM_REGISTER_TYPE type;
    DWORD number = 0;
    /// These two apply where it is read.
    DWORD swizzle = D3DSP_NOSWIZZLE;
    DWORD modifier = D3DSPSM_NONE;

    /// One component in the place of all four. Each has two bits in a swizzle.
    Register all(DWORD component) const {
        return {type, number, component * 0x55U << D3DSP_SWIZZLE_SHIFT};
    }
    Register negated() const { return {type, number, swizzle, D3DSPSM_NEG}; }
    /// As in a listing, such as "-c2" or "r0.x".
    std::string text() const {
        const std::map<D3DSHADER_PARAM_REGISTER_TYPE, const char*> letters{{D3DSPR_TEMP, "r"},
                                                                           {D3DSPR_TEXTURE, "t"},
                                                                           {D3DSPR_SAMPLER, "s"},
                                                                           {D3DSPR_CONST, "c"},
                                                                           {D3DSPR_COLOROUT, "oC"}};
        const std::string name =
            type == D3DSPR_DEPTHOUT ? "oDepth" : letters.at(type) + std::to_string(number);
        const std::string component{'.', "xyzw"[swizzle >> D3DSP_SWIZZLE_SHIFT & 3U]};
        return (modifier == D3DSPSM_NEG ? "-" : "") + name +
               (swizzle == D3DSP_NOSWIZZLE ? "" : component);
    }
    DWORD token() const {
        const auto kind = static_cast<DWORD>(type);
        return kIsParameter | number | (kind << D3DSP_REGTYPE_SHIFT & D3DSP_REGTYPE_MASK) |
               (kind << D3DSP_REGTYPE_SHIFT2 & D3DSP_REGTYPE_MASK2);
    }
};

constexpr Register kValue{D3DSPR_TEMP, 0};
constexpr Register kOther{D3DSPR_TEMP, 1};
constexpr Register kCoordinate{D3DSPR_TEXTURE};
constexpr Register kSampler{D3DSPR_SAMPLER};

// In the order of `pixelShaderConstants`.
constexpr Register kColor{D3DSPR_CONST, 0};
constexpr Register kDepth{D3DSPR_CONST, 1};
constexpr Register kHalf{D3DSPR_CONST, 2};
constexpr Register kToSource{D3DSPR_CONST, 3};
constexpr Register kDigitShifts{D3DSPR_CONST, 4};
constexpr Register kDigitBase{D3DSPR_CONST, 5};
constexpr Register kDigitStep{D3DSPR_CONST, 6};
constexpr Register kDigitOffsets{D3DSPR_CONST, 7};

class Assembler {
  public:
    void declare(const Register& declared, DWORD usage) {
        tokens_.insert(tokens_.end(),
                       {D3DSIO_DCL | 2U << D3DSI_INSTLENGTH_SHIFT, kIsParameter | usage,
                        declared.token() | D3DSP_WRITEMASK_ALL});
        listing_ += (usage == 0 ? "\ndcl " : "\ndcl_2d ") + declared.text();
    }

    void add(D3DSHADER_INSTRUCTION_OPCODE_TYPE operation, const Register& to,
             std::initializer_list<Register> from) {
        const auto length = static_cast<DWORD>(1 + from.size());
        tokens_.push_back(operation | length << D3DSI_INSTLENGTH_SHIFT);
        tokens_.push_back(to.token() | D3DSP_WRITEMASK_ALL);
        const std::map<D3DSHADER_INSTRUCTION_OPCODE_TYPE, std::string> mnemonics{
            {D3DSIO_MOV, "mov"}, {D3DSIO_ADD, "add"},   {D3DSIO_MUL, "mul"},
            {D3DSIO_FRC, "frc"}, {D3DSIO_TEX, "texld"}, {D3DSIO_TEXKILL, "texkill"}};
        listing_ += "\n" + mnemonics.at(operation) + " " + to.text();
        for (const Register& source : from) {
            listing_ += ", " + source.text();
            tokens_.push_back(source.token() | source.swizzle | source.modifier);
        }
    }

    std::vector<DWORD> finish() && {
        tokens_.push_back(D3DSIO_END);
        if (transcript::Transcript* transcript = transcript::Transcript::started()) {
            transcript->defineShader("pixelCode", std::as_bytes(std::span(tokens_)), listing_);
        }
        return std::move(tokens_);
    }

  private:
    std::vector<DWORD> tokens_{D3DPS_VERSION(2, 0)};
    std::string listing_ = "ps_2_0";
};

/// `isDiscarded` holds where exactly one coordinate is in the second half of its period.
void addDiscard(Assembler& code) {
    code.add(D3DSIO_FRC, kValue, {kCoordinate});
    code.add(D3DSIO_ADD, kValue, {kValue, kHalf.negated()});
    code.add(D3DSIO_MUL, kOther, {kValue.all(0), kValue.all(1)});
    code.add(D3DSIO_TEXKILL, kOther, {});
}

/// Leaves the four digits of `Assembly::Encoding::FixedPoint` in `kValue`.
void addDepthFetch(Assembler& code) {
    code.add(D3DSIO_MUL, kValue, {kCoordinate, kToSource});
    code.add(D3DSIO_TEX, kOther, {kValue, kSampler});
    code.add(D3DSIO_MUL, kValue, {kOther.all(0), kDigitShifts});
    code.add(D3DSIO_FRC, kOther, {kValue});
    code.add(D3DSIO_MUL, kValue, {kOther, kDigitBase});
    // This rounds down.
    code.add(D3DSIO_FRC, kOther, {kValue});
    code.add(D3DSIO_ADD, kValue, {kValue, kOther.negated()});
    code.add(D3DSIO_MUL, kValue, {kValue, kDigitStep});
    code.add(D3DSIO_ADD, kValue, {kValue, kDigitOffsets});
}

} // namespace

std::vector<DWORD> pixelShaderCode(const ShaderVariant& variant) {
    Assembler code;
    if (variant.discard || variant.effect == Effect::Fetch) {
        code.declare(kCoordinate, 0);
    }
    if (variant.effect == Effect::Fetch) {
        code.declare(kSampler, D3DSTT_2D);
        addDepthFetch(code);
    } else {
        if (variant.discard) {
            addDiscard(code);
        }
        code.add(D3DSIO_MOV, kValue, {kColor});
    }
    code.add(D3DSIO_MOV, {D3DSPR_COLOROUT}, {kValue});
    if (variant.effect == Effect::Depth) {
        code.add(D3DSIO_MOV, kOther, {kDepth});
        code.add(D3DSIO_MOV, {D3DSPR_DEPTHOUT}, {kOther.all(0)});
    }
    return std::move(code).finish();
}

std::vector<std::array<float, 4>> pixelShaderConstants(const ShaderParams& params,
                                                       const Rect& extent) {
    const auto everywhere = [](float value) { return std::array{value, value, value, value}; };
    return {params.color,
            params.depth,
            everywhere(0.5F),
            {ScreenVertex::kPeriodX / static_cast<float>(extent.width),
             ScreenVertex::kPeriodY / static_cast<float>(extent.height), 0, 1},
            {1 << 19, 1 << 12, 1 << 5, 0.25F},
            everywhere(128),
            everywhere(2.0F / 255),
            // The last digit also holds the 1 that is added to depth.
            {0.5F / 255, 0.5F / 255, 0.5F / 255, 64.5F / 255}};
}

} // namespace stencil::d3d9
