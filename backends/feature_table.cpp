#include "backends/features.hpp"

namespace stencil {
namespace {

/// One letter for each of Vulkan, OpenGL 3.3, OpenGL ES 3.0 and Direct3D 12: Mandatory,
/// Optional, Absent or Ignored.
constexpr FeatureInfo row(Feature feature, std::string_view letters, std::string_view title) {
    FeatureInfo info{feature, title, {}};
    for (std::size_t api = 0; api < info.availability.size(); ++api) {
        info.availability[api] =
            static_cast<Availability>(std::string_view("MOAI").find(letters[api]));
    }
    return info;
}

constexpr std::array kFeatureTable{
    row(Feature::StencilTest, "MMMM", "stencil test and ops"),
    row(Feature::SeparateFaceValues, "OMMO", "separate references and masks for each face"),
    row(Feature::WideReference, "AMMM", "references beyond the stencil's range"),
    row(Feature::FormatS8, "OMMA", "format s8"),
    row(Feature::FormatD16S8, "OAAA", "format d16s8"),
    row(Feature::FormatD24S8, "OMMM", "format d24s8"),
    row(Feature::FormatD32S8, "OMMM", "format d32s8"),
    row(Feature::OtherWidths, "AOAA", "formats s1, s4 and s16"),
    row(Feature::Renderbuffers, "IMMI", "renderbuffers"),
    row(Feature::Levels, "MMMM", "mip levels"),
    row(Feature::Layers, "MMMM", "array layers"),
    row(Feature::Cubes, "MMMM", "cube faces"),
    row(Feature::LayeredPass, "MMOM", "layered attachments"),
    row(Feature::Layered, "OMOM", "layered rendering"),
    row(Feature::LayerRange, "MAAM", "layered rendering to some of the layers"),
    row(Feature::Multiview, "OOOO", "multiview"),
    row(Feature::Viewports, "MMMM", "viewports and scissors"),
    row(Feature::Multisample, "MMOM", "multisampled textures"),
    row(Feature::ResolveAny, "OMMO", "resolves that may pick any sample"),
    row(Feature::ResolveSampleZero, "OAAA", "sample-zero resolves"),
    row(Feature::StencilResolveMinMax, "OAAO", "min and max stencil resolves"),
    row(Feature::DepthResolveMinMax, "OAAO", "min and max depth resolves"),
    row(Feature::DepthResolveAverage, "OAAA", "average depth resolves"),
    row(Feature::ResolveOneAspect, "OMMO", "resolving one aspect alone"),
    row(Feature::IndependentResolve, "OAAO", "different resolve modes for depth and stencil"),
    row(Feature::SampleMask, "MMOM", "sample masks"),
    row(Feature::AlphaToCoverage, "MMMM", "alpha-to-coverage"),
    row(Feature::Clears, "MMMM", "clears inside a pass"),
    row(Feature::MaskedClears, "MMMM", "clears while a write mask is set"),
    row(Feature::ClearOneLayer, "MAAA", "clearing one layer of a layered pass"),
    row(Feature::ImageClears, "MMMM", "clears outside a pass"),
    row(Feature::DontCare, "MOMM", "invalidating and discarding contents"),
    row(Feature::LoadNone, "OIII", "load op none"),
    row(Feature::StoreNone, "OIII", "store op none"),
    row(Feature::ReadOnly, "MIIM", "read-only depth or stencil"),
    row(Feature::AttachOneAspect, "OMMA", "attaching one aspect of a packed image"),
    row(Feature::PartialArea, "MMMM", "partial render areas"),
    row(Feature::Submissions, "MMMM", "several submissions"),
    row(Feature::Conditions, "OMOM", "conditional rendering"),
    row(Feature::UploadCopy, "MMMM", "copying a buffer to stencil"),
    row(Feature::ReadCopy, "MMAM", "copying stencil to a buffer"),
    row(Feature::PartialTransfer, "MMMA", "transferring part of an image"),
    row(Feature::UploadOneAspect, "MAAM", "uploading one aspect of a packed image"),
    row(Feature::ImageCopy, "MOOM", "image copies"),
    row(Feature::CopyOneAspect, "MAAM", "copying the planes of a packed image one by one"),
    row(Feature::BufferCopy, "MMAM", "copies through a buffer"),
    row(Feature::Blit, "OMMA", "blits"),
    row(Feature::ScissoredBlit, "AMMA", "blits under a scissor"),
    row(Feature::TestDraws, "MMMM", "read-back by test draws"),
    row(Feature::NoFragmentShader, "MIIM", "no fragment shader"),
    row(Feature::Discard, "MMMM", "discard"),
    row(Feature::DepthOutput, "MMMM", "depth output"),
    row(Feature::MaskOutput, "MOOM", "sample mask output"),
    row(Feature::EarlyTests, "MOOM", "forced early tests"),
    row(Feature::Export, "OOAO", "stencil export"),
    row(Feature::SampleShading, "OOAM", "stencil export for each sample"),
    row(Feature::Marks, "OOOM", "storage writes from fragment shaders"),
    row(Feature::Sampling, "OOOM", "sampling stencil"),
    row(Feature::SamplingAttached, "OAAM", "sampling a read-only attachment"),
    row(Feature::Strips, "MMMM", "triangle strips"),
    row(Feature::Fans, "OMMA", "triangle fans"),
    row(Feature::LinesAndPoints, "MMMM", "lines and points"),
    row(Feature::PolygonLines, "OMAM", "polygons drawn as lines"),
    row(Feature::PolygonPoints, "OMAA", "polygons drawn as points"),
    row(Feature::CullBoth, "MMMA", "culling both faces"),
    row(Feature::Indexed, "MMMM", "indexed draws"),
    row(Feature::Instanced, "MMMM", "instanced draws"),
    row(Feature::Indirect, "MOOM", "indirect draws"),
    row(Feature::RasterizerDiscard, "MMMA", "rasteriser discard"),
    row(Feature::DepthBounds, "OOAO", "depth bounds test"),
    row(Feature::Occlusion, "MMMM", "occlusion queries"),
    row(Feature::DynamicState, "MIII", "dynamic stencil masks"),
    row(Feature::ExtendedDynamicState, "OIII", "extended dynamic state"),
    row(Feature::DynamicRendering, "OIII", "dynamic rendering"),
    row(Feature::Secondary, "MIII", "secondary command buffers"),
    row(Feature::Bundles, "IIIM", "bundles"),
    row(Feature::Threads, "MIIM", "recording on several threads"),
    row(Feature::RenderPasses, "IIIO", "Direct3D render passes"),
    row(Feature::PlacedResources, "IIIM", "placed resources"),
    row(Feature::StateQueries, "IMMI", "stencil state queries"),
};

constexpr bool isInOrder() {
    for (std::size_t i = 0; i < kFeatureTable.size(); ++i) {
        if (indexOf(kFeatureTable[i].feature) != i) {
            return false;
        }
    }
    return kFeatureTable.size() == kFeatureCount;
}
static_assert(isInOrder());

} // namespace

std::span<const FeatureInfo> featureTable() { return kFeatureTable; }

FeatureSet FeatureSet::mandatoryIn(Api api) {
    FeatureSet set;
    for (const FeatureInfo& info : kFeatureTable) {
        set.set(info.feature, info.in(api) == Availability::Mandatory);
    }
    return set;
}

} // namespace stencil
