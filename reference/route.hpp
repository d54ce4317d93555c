#pragma once

#include "reference/names.hpp"

#include <cstdint>

namespace stencil {

/// Vulkan state that is set by commands. The pipeline then holds a decoy in its place.
struct DynamicState {
    bool reference = true;
    bool readMask = false;
    bool writeMask = false;
    bool ops = false;
    bool stencilTest = false;
    bool depth = false;
    bool facing = false;
    /// Rasteriser discard, depth bias, depth bounds and the width of lines.
    bool rasterizer = false;
    /// The sample mask, alpha-to-coverage and the colour mask.
    bool output = false;

    constexpr bool isExtended() const { return ops || stencilTest || depth || facing; }
    bool operator==(const DynamicState&) const = default;
};
constexpr DynamicState kAllStatic{.reference = false};
constexpr DynamicState kAllDynamic{true, true, true, true, true, true, true};

enum class Recording : std::uint8_t { Primary, Secondary, Bundle, Threads };
constexpr auto namesOf(Recording) { return nameList("primary", "secondary", "bundle", "threads"); }

/// `Any` is a copy where the device has one, and test draws where it has not.
enum class ReadBack : std::uint8_t { Any, Copy, Sampling, TestDraws };
constexpr auto namesOf(ReadBack) { return nameList("any", "copy", "sampling", "test_draws"); }

/// The last stage before the rasteriser. It serves lists of triangles in passes of one layer.
enum class Stage : std::uint8_t {
    Vertex,
    Geometry,
    Tessellation,
    Mesh,
    /// A geometry shader that makes each quad from a line, and each line from a triangle.
    Reshaping
};
constexpr auto namesOf(Stage) {
    return nameList("vertex", "geometry", "tessellation", "mesh", "reshaping");
}

/// What else happens to the vertex shader's output.
enum class VertexOutput : std::uint8_t {
    Plain,
    /// Each draw is made twice, and a clip distance keeps one half of the viewport each time.
    Clipped,
    /// Transform feedback records it.
    Captured
};
constexpr auto namesOf(VertexOutput) { return nameList("plain", "clipped", "captured"); }

/// Unless the topology is static, a command sets it. With `Dynamic` the pipeline was made for
/// triangle strips, and with `AnyClass` for lines.
enum class Topology : std::uint8_t { Static, Dynamic, AnyClass };
constexpr auto namesOf(Topology) { return nameList("static", "dynamic", "any_class"); }

enum class ViewportUse : std::uint8_t {
    Plain,
    Flipped,
    /// Viewport 1, which a geometry shader picks.
    Second,
    /// Its depth runs from 1 to 0, and the vertices make up for that.
    ReversedDepth,
    /// It is part of the pipeline, and so is the scissor.
    Static
};
constexpr auto namesOf(ViewportUse) {
    return nameList("plain", "flipped", "second", "reversed_depth", "static");
}

/// How often the fragment shader runs.
enum class Shading : std::uint8_t { Pixel, Sample, Coarse };
constexpr auto namesOf(Shading) { return nameList("pixel", "sample", "coarse"); }

/// How many draws an indirect call holds: one, several, or as many as a buffer says.
enum class IndirectForm : std::uint8_t { Single, Multi, Counted };
constexpr auto namesOf(IndirectForm) { return nameList("single", "multi", "counted"); }

/// Another way to give a draw the same primitives.
enum class DrawForm : std::uint8_t {
    Plain,
    /// Of 16 bits.
    ShortIndices,
    /// The base vertex and the first instance are not 0.
    Offsets,
    /// One indexed call has all the strips or fans, with a special index between them.
    Restart,
    /// Each triangle has adjacent vertices, which nothing uses.
    Adjacency,
    /// One direct call has a list of draws.
    Listed
};
constexpr auto namesOf(DrawForm) {
    return nameList("plain", "short_indices", "offsets", "restart", "adjacency", "listed");
}

/// All but `AmongOthers` cut each pass in the middle of its steps.
enum class PassSplit : std::uint8_t {
    None,
    Subpasses,
    /// With a subpass between the two that only preserves depth and stencil.
    Preserved,
    /// The pass is the second of three subpasses, and the others have an image of their own.
    AmongOthers,
    Suspended,
    /// Resumed in the next command buffer of the batch.
    SuspendedAcrossBuffers
};
constexpr auto namesOf(PassSplit) {
    return nameList("none", "subpasses", "preserved", "among_others", "suspended",
                    "suspended_across_buffers");
}
constexpr bool hasSubpasses(PassSplit split) {
    return split != PassSplit::None && split < PassSplit::Suspended;
}

/// `Offset` puts an image after a neighbour, and `Aliased` over one that has been written.
/// `Transient` is for multisampled images that are only ever attached.
enum class ImageMemory : std::uint8_t { Own, Offset, Aliased, Transient };
constexpr auto namesOf(ImageMemory) { return nameList("own", "offset", "aliased", "transient"); }
constexpr bool isShared(ImageMemory memory) {
    return memory == ImageMemory::Offset || memory == ImageMemory::Aliased;
}

/// The other two are of families that lack graphics, and also compute.
enum class Queue : std::uint8_t { Graphics, Compute, Transfer };
constexpr auto namesOf(Queue) { return nameList("graphics", "compute", "transfer"); }

/// `Recorded` notes each change of state in a block, and `Captured` takes a block of all of it.
enum class StateBlocks : std::uint8_t { None, Recorded, Captured };
constexpr auto namesOf(StateBlocks) { return nameList("none", "recorded", "captured"); }

/// How a scene reaches the driver. No field changes the expected image. Each API's profile lists
/// the fields that it acts on, and docs/scene-files.md describes them all.
struct Route {
    ReadBack readBack = ReadBack::Any;
    /// Secondary is a secondary command buffer in Vulkan, and a deferred context in Direct3D 11.
    /// Direct3D 12 and WebGPU have Bundle. Vulkan, Direct3D 12 and 11 have Threads.
    Recording recording = Recording::Primary;
    /// Lets the backend use the images of an earlier scene again.
    bool reuseTargets = false;

    // Vulkan
    DynamicState dynamic;
    /// Every second draw uses a wholly static pipeline.
    bool alternateStatic = false;
    bool dynamicRendering = false;
    bool generalLayout = false;

    // OpenGL
    /// glClearBuffer* instead of glClear.
    bool clearBuffer = false;
    /// Sets both faces with one call and then corrects the back, instead of one call a face.
    bool bothFacesFirst = false;
    /// Attaches a packed image to the depth and the stencil point one by one.
    bool splitAttachment = false;
    bool freshContext = false;

    // Direct3D 12
    /// BeginRenderPass instead of OMSetRenderTargets.
    bool renderPasses = false;
    bool placedResources = false;

    // Vulkan and OpenGL
    Stage stage = Stage::Vertex;
    ViewportUse viewport = ViewportUse::Plain;
    Shading shading = Shading::Pixel;
    IndirectForm indirect = IndirectForm::Single;
    /// Adds an unused colour slot, and a colour attachment that is larger than the others.
    bool extraColor = false;
    /// Commands that must ignore conditional rendering run under a condition that fails.
    bool failingCondition = false;

    // Vulkan
    PassSplit split = PassSplit::None;
    /// Reads a read-only attachment as an input attachment, and not through a sampler.
    bool inputAttachments = false;
    bool separateLayouts = false;
    /// The render pass changes the layouts, and no barrier does.
    bool passTransitions = false;
    bool imagelessFramebuffer = false;
    /// Draws with four samples into a target that has one.
    bool multisampledToSingle = false;
    /// The second versions of barriers, copies, render passes and submissions.
    bool commands2 = false;
    /// Transfers and clears have several regions or ranges in one call.
    bool splitRegions = false;
    bool hostCopies = false;
    ImageMemory memory = ImageMemory::Own;
    /// Images also allow uses that the scene does not make.
    bool broadUsage = false;
    /// Submits the same command buffers a second time.
    bool resubmit = false;
    bool pipelineLibrary = false;
    /// Links those libraries with link-time optimisation.
    bool optimizedLink = false;
    bool shaderObjects = false;
    /// For copies between single-sampled images.
    Queue queue = Queue::Graphics;
    /// Such copies take stencil by way of a colour image.
    bool throughColor = false;

    // Vulkan and OpenGL ES
    /// A shader reads its own pixel's stencil in the order of drawing, with no barrier.
    bool framebufferFetch = false;

    // Direct3D 11
    /// Every second step is in a command list, after which the state is restored.
    bool restoreState = false;
    /// Calls ClearState before each step.
    bool clearState = false;

    // Direct3D 9
    /// Keeps two-sided mode off, and sets the state anew for each winding.
    bool oneSided = false;
    StateBlocks stateBlocks = StateBlocks::None;
    /// Discards by the alpha test, and not in a shader.
    bool alphaTest = false;
    /// Uses a device without "Ex", and resets it first, as after a loss.
    bool resetDevice = false;

    // WebGL
    /// Asks for a canvas that is antialiased.
    bool antialias = false;

    // Several APIs
    DrawForm drawForm = DrawForm::Plain;
    /// Gives conditional rendering the opposite condition, and has the driver invert it.
    bool invertedConditions = false;
    /// Before each draw, sets another state that nothing is drawn with.
    bool unusedStates = false;

    // Vulkan
    bool pipelineCache = false;
    /// An event stands in for each barrier of an image.
    bool events = false;
    /// Each pipeline derives from one that has other stencil state.
    bool derivedPipelines = false;
    /// Submits each pass by itself, and then records the same command buffer again.
    bool rerecord = false;
    /// Every second pass is in a secondary command buffer.
    bool alternateSecondary = false;
    /// Stencil allows further uses, and depth does not.
    bool separateStencilUsage = false;
    /// A pass that reads what it writes has the layout for feedback loops, and not the general one.
    bool feedbackLayout = false;

    // OpenGL
    /// Clears, blits, uploads and reads name their object, and do not bind it.
    bool directStateAccess = false;
    /// Copies between images read a framebuffer, with glCopyTexSubImage.
    bool framebufferCopies = false;
    /// A sampler object's filters override the texture's, which would make it incomplete.
    bool samplerObjects = false;
    /// After the first flush, the work goes on in a second context that shares the images.
    bool sharedContext = false;

    // Vulkan and OpenGL
    VertexOutput vertexOutput = VertexOutput::Plain;
    /// Depth and stencil are in one-dimensional images, if each target is a single row.
    bool oneDimensional = false;

    // Vulkan
    Topology topology = Topology::Static;
    /// The sampler's border is a custom one, with decoys in the channels that stencil lacks.
    bool customBorder = false;
    /// A pass that reads what it writes uses dynamic rendering.
    bool localRead = false;
    /// The origin of tessellation's domain is where OpenGL has it, which turns the winding round.
    bool lowerLeftDomain = false;

    bool operator==(const Route&) const = default;
};

} // namespace stencil
