#include "backends/features.hpp"

namespace stencil {
namespace {

constexpr auto kFeatureTable = std::to_array<FeatureInfo>({
    {Feature::StencilTest, "stencil test and ops", FeatureGroup::Basic},
    {Feature::SeparateFaceValues, "separate references and masks for each face",
     FeatureGroup::Basic},
    {Feature::WideReference, "references beyond the stencil's range", FeatureGroup::Basic},
    {Feature::FormatS8, "format s8", FeatureGroup::Format},
    {Feature::FormatD16S8, "format d16s8", FeatureGroup::Format},
    {Feature::FormatD24S8, "format d24s8", FeatureGroup::Format},
    {Feature::FormatD32S8, "format d32s8", FeatureGroup::Format},
    {Feature::OtherWidths, "formats s1, s4 and s16", FeatureGroup::Format},
    {Feature::Renderbuffers, "renderbuffers"},
    {Feature::Levels, "mip levels"},
    {Feature::Layers, "array layers"},
    {Feature::Cubes, "cube faces"},
    {Feature::LayeredPass, "layered attachments"},
    {Feature::Layered, "layered rendering"},
    {Feature::LayerRange, "layered rendering to some of the layers"},
    {Feature::Multiview, "multiview"},
    {Feature::Viewports, "viewports and scissors"},
    {Feature::Multisample, "multisampled textures"},
    {Feature::ResolveAny, "resolves that may pick any sample"},
    {Feature::ResolveSampleZero, "sample-zero resolves"},
    {Feature::StencilResolveMinMax, "min and max stencil resolves"},
    {Feature::DepthResolveMinMax, "min and max depth resolves"},
    {Feature::DepthResolveAverage, "average depth resolves"},
    {Feature::ResolveOneAspect, "resolving one aspect alone"},
    {Feature::IndependentResolve, "different resolve modes for depth and stencil"},
    {Feature::SampleMask, "sample masks"},
    {Feature::AlphaToCoverage, "alpha-to-coverage"},
    {Feature::Clears, "clears inside a pass"},
    {Feature::MaskedClears, "clears while a write mask is set"},
    {Feature::ClearOneLayer, "clearing one layer of a layered pass"},
    {Feature::ImageClears, "clears outside a pass"},
    {Feature::DontCare, "invalidating and discarding contents"},
    {Feature::LoadNone, "load op none"},
    {Feature::StoreNone, "store op none"},
    {Feature::ReadOnly, "read-only depth or stencil"},
    {Feature::AttachOneAspect, "attaching one aspect of a packed image"},
    {Feature::PartialArea, "partial render areas"},
    {Feature::Submissions, "several submissions"},
    {Feature::Conditions, "conditional rendering"},
    {Feature::UploadCopy, "copying a buffer to stencil"},
    {Feature::ReadCopy, "copying stencil to a buffer"},
    {Feature::UploadOneAspect, "uploading one aspect of a packed image"},
    {Feature::ImageCopy, "image copies"},
    {Feature::CopyOneAspect, "copying the planes of a packed image one by one"},
    {Feature::BufferCopy, "copies through a buffer"},
    {Feature::Blit, "blits"},
    {Feature::ScissoredBlit, "blits under a scissor"},
    {Feature::PartialTransfer, "transferring part of an image"},
    {Feature::TestDraws, "read-back by test draws"},
    {Feature::NoFragmentShader, "no fragment shader"},
    {Feature::Discard, "discard"},
    {Feature::DepthOutput, "depth output"},
    {Feature::MaskOutput, "sample mask output"},
    {Feature::EarlyTests, "forced early tests"},
    {Feature::Export, "stencil export"},
    {Feature::SampleShading, "stencil export for each sample"},
    {Feature::Marks, "storage writes from fragment shaders"},
    {Feature::Sampling, "sampling stencil"},
    {Feature::SamplingAttached, "sampling a read-only attachment"},
    {Feature::Strips, "triangle strips"},
    {Feature::Fans, "triangle fans"},
    {Feature::LinesAndPoints, "lines and points"},
    {Feature::PolygonLines, "polygons drawn as lines"},
    {Feature::PolygonPoints, "polygons drawn as points"},
    {Feature::CullBoth, "culling both faces"},
    {Feature::Indexed, "indexed draws"},
    {Feature::Instanced, "instanced draws"},
    {Feature::Indirect, "indirect draws"},
    {Feature::RasterizerDiscard, "rasteriser discard"},
    {Feature::DepthBounds, "depth bounds test"},
    {Feature::Occlusion, "occlusion queries"},
    {Feature::DynamicState, "dynamic stencil masks", FeatureGroup::Route},
    {Feature::ExtendedDynamicState, "extended dynamic state", FeatureGroup::Route},
    {Feature::DynamicRendering, "dynamic rendering", FeatureGroup::Route},
    {Feature::Secondary, "secondary command buffers", FeatureGroup::Route},
    {Feature::Bundles, "bundles", FeatureGroup::Route},
    {Feature::Threads, "recording on several threads", FeatureGroup::Route},
    {Feature::RenderPasses, "Direct3D render passes", FeatureGroup::Route},
    {Feature::PlacedResources, "placed resources", FeatureGroup::Route},
    {Feature::StateQueries, "stencil state queries"},
    {Feature::MultiviewCubes, "multiview with cubes"},
    {Feature::MultiviewSamples, "multiview with multisampling"},
    {Feature::ManyViews, "multiview with more than 4 views"},
    {Feature::WritesReadOnly, "writing to an aspect that is read-only or not stored"},
    {Feature::FeedbackLoops, "sampling an attachment that is not read-only"},
    {Feature::ClearsMissingAspect, "clearing an aspect that is not attached"},
    {Feature::RenderbufferUploads, "copying a buffer to a renderbuffer"},
    {Feature::SamplingRenderbuffers, "sampling a renderbuffer"},
    {Feature::MultisampledBufferCopies, "copies between a buffer and a multisampled image"},
    {Feature::MultisampledBlits, "blits between multisampled images"},
});

constexpr bool isInOrder() {
    for (std::size_t i = 0; i < kFeatureTable.size(); ++i) {
        if (indexOf(kFeatureTable[i].feature) != i) {
            return false;
        }
    }
    return kFeatureTable.size() == kFeatureCount;
}
static_assert(isInOrder(), "give every Feature a row, in the order of the enum");

} // namespace

std::span<const FeatureInfo> featureTable() { return kFeatureTable; }

} // namespace stencil
