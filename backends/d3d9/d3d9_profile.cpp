#include "backends/profile.hpp"

namespace stencil {
namespace {

/// Direct3D 9 has no specification, so these are pages of its manual.
std::string_view placeInD3d9(Topic topic) {
    switch (topic) {
    case Topic::StencilTest: return "D3DRS_STENCILFUNC, D3DCMPFUNC";
    case Topic::StencilOp: return "D3DSTENCILOP, D3DRS_STENCILWRITEMASK";
    case Topic::Facing: return "Two-Sided Stencil";
    case Topic::DepthOrder: return "D3DRS_STENCILZFAIL";
    case Topic::NoStencil: return "D3DRS_STENCILENABLE, IDirect3DDevice9::Clear";
    case Topic::Defaults: return "D3DRENDERSTATETYPE";
    case Topic::WideReference: return "D3DRS_STENCILREF";
    case Topic::Clear: return "IDirect3DDevice9::Clear";
    case Topic::ClearState: return "IDirect3DDevice9::Clear, Scissor Test";
    case Topic::LoadStore:
    case Topic::Target: return "IDirect3DDevice9::SetDepthStencilSurface";
    case Topic::Transfer: return "IDirect3DDevice9::StretchRect, D3DFORMAT";
    case Topic::Multisample:
    case Topic::SingleSampleMask: return "D3DRS_MULTISAMPLEMASK";
    case Topic::ShaderOrder: return "texkill, Alpha Testing State";
    case Topic::PrimitiveOrder: return "Rasterization Rules";
    case Topic::Occlusion: return "D3DQUERYTYPE";
    case Topic::StatePersists: return "State Blocks Save and Restore State, Lost Devices";
    case Topic::Removed:
    case Topic::WholePipeline: return "Stencil Buffer Techniques";
    case Topic::Conditions:
    case Topic::Resolve:
    case Topic::Export:
    case Topic::DefinedContents:
    case Topic::Refusal:
    case Topic::Sampling: break;
    }
    return {};
}

/// The other places are render states, which have one page.
std::map<std::string_view, std::string_view> addressesInD3d9() {
    return {
        {"D3DSTENCILOP", "https://learn.microsoft.com/en-us/windows/win32/"
                         "direct3d9/d3dstencilop"},
        {"D3DQUERYTYPE", "https://learn.microsoft.com/en-us/windows/win32/"
                         "direct3d9/d3dquerytype"},
        {"Two-Sided Stencil", "https://learn.microsoft.com/en-us/windows/win32/"
                              "direct3d9/two-sided-stencil"},
        {"Rasterization Rules", "https://learn.microsoft.com/en-us/windows/win32/"
                                "direct3d9/rasterization-rules"},
        {"Stencil Buffer Techniques", "https://learn.microsoft.com/en-us/windows/win32/"
                                      "direct3d9/stencil-buffer-techniques"},
        {"State Blocks Save and Restore State", "https://learn.microsoft.com/en-us/windows/win32/"
                                                "direct3d9/state-blocks-save-and-restore-state"},
        {"texkill", "https://learn.microsoft.com/en-us/windows/win32/"
                    "direct3dhlsl/texkill---ps"},
        {"::Clear", "https://learn.microsoft.com/en-us/windows/win32/"
                    "api/d3d9/nf-d3d9-idirect3ddevice9-clear"},
        {"::SetDepthStencilSurface", "https://learn.microsoft.com/en-us/windows/win32/"
                                     "api/d3d9/nf-d3d9-idirect3ddevice9-setdepthstencilsurface"},
        {"::StretchRect", "https://learn.microsoft.com/en-us/windows/win32/"
                          "api/d3d9/nf-d3d9-idirect3ddevice9-stretchrect"}};
}

bool isPlainSurface(const Target& target) {
    return target.levels == 1 && target.storage != Storage::Cube && target.samples == 1;
}

class ForbiddenInD3d9 {
  public:
    explicit ForbiddenInD3d9(const Scene& scene) : scene_(scene) {}

    std::string_view operator()(const BeginPass& begin) {
        const PassInfo& pass = pass_.emplace(scene_, begin);
        const bool outgrowsDepth = pass.hasColor && (pass.hasStencil || pass.hasDepth) &&
                                   scene_.extentOf(pass.colorAt) != pass.extent;
        return outgrowsDepth ? "a render target that is larger than the depth surface" : "";
    }

    std::string_view operator()(const SetState& set) {
        state_ = set.state;
        return {};
    }

    std::string_view operator()(const Draw& draw) const {
        if (draw.primitive == Primitive::Points && isIndexed(draw.call)) {
            return "indexed points";
        }
        // A shader has only a texture coordinate to tell it where its pixel is.
        const bool knowsPixel = isPolygon(draw.primitive)
                                    ? state_.polygonMode == PolygonMode::Fill
                                    : draw.primitive == Primitive::Points && state_.pointSize == 1;
        return draw.shader.discard && !knowsPixel ? "discarding by position in lines and outlines"
                                                  : "";
    }

    std::string_view operator()(const Clear& clear) const {
        return clear.depth && pass_->hasStencil && !pass_->hasDepth
                   ? "clearing depth in a format that has only stencil"
                   : "";
    }

    std::string_view operator()(const Copy& copy) const {
        const Target& from = scene_.targetOf(copy.from);
        const bool isPlain = isPlainSurface(from) && isPlainSurface(scene_.targetOf(copy.to));
        return isPlain && from.format != Format::Intz ? ""
                                                      : "copies of textures, or of several samples";
    }

    std::string_view operator()(const auto&) const { return {}; }

  private:
    const Scene& scene_;
    std::optional<PassInfo> pass_;
    State state_;
};

std::string_view findForbiddenInD3d9(const Scene& scene) {
    for (const Target& target : scene.targets) {
        if ((target.format == Format::Intz || target.format == Format::S8) &&
            !isPlainSurface(target)) {
            return "levels, cubes or samples in formats intz and s8";
        }
    }
    ForbiddenInD3d9 finder(scene);
    for (const Command& command : scene.commands) {
        if (const std::string_view what = std::visit(finder, command); !what.empty()) {
            return what;
        }
    }
    return {};
}

std::vector<RouteOption> d3d9RouteOptions() {
    return {{"fresh_context", [](const Route& route) { return route.freshContext; }},
            {"one_sided", [](const Route& route) { return route.oneSided; }, Feature::OneSidedMode},
            {"state_blocks",
             [](const Route& route) { return route.stateBlocks != StateBlocks::None; },
             Feature::StateBlocks},
            {"alpha_test", [](const Route& route) { return route.alphaTest; }, Feature::AlphaTest},
            {"reset_device", [](const Route& route) { return route.resetDevice; },
             Feature::DeviceReset}};
}

} // namespace

const ApiProfile& d3d9Profile() {
    using enum Feature;
    static const ApiProfile profile{
        .mandatory = {StencilTest,
                      WideReference,
                      Multisample,
                      SampleMask,
                      Clears,
                      MaskedClears,
                      ImageClears,
                      Submissions,
                      ImageCopy,
                      TestDraws,
                      NoFragmentShader,
                      Strips,
                      Fans,
                      LinesAndPoints,
                      PolygonLines,
                      PolygonPoints,
                      ClearsMissingAspect,
                      UnequalAttachments,
                      OneSidedMode,
                      Feature::StateBlocks,
                      AlphaTest,
                      DeviceReset},
        .optional = {FormatD24S8, FormatS8, Direct3d9Formats, Levels, Cubes, Viewports, PartialArea,
                     UploadCopy, ReadCopy, Discard, DepthOutput, Indexed, Occlusion,
                     Feature::DepthBias, LargePoints},
        // Each layer is a surface of its own, and each instance a call of its own.
        .ignored = {Layers, Instanced, Renderbuffers, DontCare, LoadNone, StoreNone, ReadOnly,
                    Feature::DynamicState, ExtendedDynamicState, DynamicRendering, Secondary,
                    PlacedResources, StateQueries, RenderbufferUploads},
        .findForbidden = findForbiddenInD3d9,
        .runsOnlyOnRequest = true,
        .routeOptions = d3d9RouteOptions(),
        .placeOf = placeInD3d9,
        .specification =
            "https://learn.microsoft.com/en-us/windows/win32/direct3d9/d3drenderstatetype",
        .addresses = addressesInD3d9(),
        .driverVariables = {"WINE_D3D_CONFIG"},
        .enumPrefixes = {"d3dstencilop_", "d3dcmp_", "d3dfill_", "d3dfmt_"},
        // D3DCULL_CW and D3DCULL_CCW are left out: which face they cull depends on "front_face".
        .spellings = {{"d3dstencilop_incr", "incr_wrap"},
                      {"d3dstencilop_decr", "decr_wrap"},
                      {"incrsat", "incr_sat"},
                      {"decrsat", "decr_sat"},
                      {"lessequal", "less_equal"},
                      {"greaterequal", "greater_equal"},
                      {"notequal", "not_equal"},
                      {"d3dcull_none", "none"},
                      {"s8_lockable", "s8"}}};
    return profile;
}

} // namespace stencil
