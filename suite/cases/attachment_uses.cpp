#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Less usual things to do with an attachment.
namespace stencil {
namespace {

constexpr Rect kSquare{0, 0, 32, 32};

SceneBuilder unequalAttachments(bool isColorLarger, bool clears, const Route& route) {
    const int own = isColorLarger ? 32 : 48;
    const int other = isColorLarger ? 48 : 32;
    SceneBuilder scene({.width = own, .height = own, .color = false}, route);
    const Place color = scene.addTarget({.format = Format::None, .width = other, .height = other});
    return scene.fill()
        .add(BeginPass{.stencil = {.load = clears ? LoadOp::Clear : LoadOp::Load},
                       .clearStencil = 0x9A,
                       .colorAt = color})
        .draw(twoSidedState(), bothFacesIn({0, 0, 48, 48}));
}

/// A draw shows what earlier ones wrote, and in Vulkan the value from before its own write.
SceneBuilder feedback(Format format, bool discards, const Route& route) {
    const Shader fetch{Effect::Fetch};
    const FaceState adding{.pass = StencilOp::IncrWrap};
    const State add{.stencilTest = true, .front = adding};
    return SceneBuilder({.format = format, .width = 32, .height = 32}, route)
        .fill()
        .draw(add, {.quads = {{kSquare}}, .shader = fetch})
        .draw({.stencilTest = true, .front = kBusyFace, .colorMask = 0},
              {.quads = {{kSquare}}, .shader = {.discard = discards}})
        .draw(add, {.quads = {{{0, 0, 32, 16}}}, .shader = fetch})
        .draw({}, {.quads = {{{0, 8, 32, 16}}}, .shader = fetch});
}

enum class ResolveKind : std::uint8_t {
    Layered,
    Multiview,
    FromLayer,
    NoDepth,
    NoStencil,
    ReadOnly
};
constexpr auto namesOf(ResolveKind) {
    return nameList("layered", "multiview", "from_layer", "depth_detached", "stencil_detached",
                    "depth_read_only");
}

BeginPass resolvingPass(ResolveKind kind, const Place& to) {
    const AspectUse resolved{.resolve = ResolveMode::Any};
    BeginPass pass{.stencil = resolved, .depth = resolved, .resolveTo = to};
    switch (kind) {
    case ResolveKind::Layered:
    case ResolveKind::Multiview:
        pass.layering = kind == ResolveKind::Layered ? Layering::Layered : Layering::Multiview;
        pass.layers = 3;
        break;
    case ResolveKind::FromLayer: pass.at.layer = 2; break;
    case ResolveKind::NoDepth: pass.depth = {.attached = false}; break;
    case ResolveKind::NoStencil: pass.stencil = {.attached = false}; break;
    case ResolveKind::ReadOnly: pass.depth = {.readOnly = true}; break;
    }
    return pass;
}

SceneBuilder resolving(ResolveKind kind, Format format, const Route& route) {
    const int layers = kind <= ResolveKind::FromLayer ? 3 : 1;
    SceneBuilder scene({.format = format, .layers = layers, .samples = 4, .color = false}, route);
    const Place to = scene.addTarget({.format = format, .layers = layers, .color = false});
    for (int layer = 0; layer < layers; ++layer) {
        scene.fill(to.plusLayers(layer))
            .add(ClearImage{.at = {0, 0, layer}, .stencil = 0x70 + 0x21 * layer, .depth = 0.75F});
    }
    const BeginPass pass = resolvingPass(kind, to);
    return scene.add(pass).draw({.stencilTest = pass.stencil.attached, .front = kBusyFace},
                                {.quads = {{{2, 3, 9, 7}}}});
}

SceneBuilder lookingUp(Lookup lookup, const Shape& shape, Format format) {
    SceneBuilder scene({.format = Format::None});
    const Place source =
        shape.place(scene.addTarget(shape.appliedTo({.format = format, .color = false})).target);
    for (const Place& place : scene.scene().places()) {
        if (place.target == source.target) {
            scene.fill(place);
        }
    }
    return scene.draw(
        {}, {.quads = {{}},
             .shader = {.effect = Effect::Fetch, .source = {.at = source, .lookup = lookup}}});
}

enum class WindowWork : std::uint8_t { Draws, Clears, DropsDepth, BlitsIn, BlitsOut };
constexpr auto namesOf(WindowWork) {
    return nameList("draws", "masked_clear", "depth_invalidated", "blit_in", "blit_out");
}

SceneBuilder onWindow(WindowWork work) {
    const Target texture{.format = Format::D24S8, .width = 32, .height = 32};
    Target window = texture;
    window.storage = Storage::Window;
    SceneBuilder scene(window);
    const Place other = work >= WindowWork::BlitsIn ? scene.addTarget(texture) : Place{};
    scene.fillAll().draw(twoSidedState(), bothFacesIn(kSquare));
    const Rect part{3, 2, 20, 17};
    switch (work) {
    case WindowWork::Draws: break;
    case WindowWork::Clears:
        scene
            .add(SetState{
                {.front = {.writeMask = 0x3C}, .back = {.writeMask = 0x3C}, .scissor = part}})
            .add(Clear{0xA5});
        break;
    case WindowWork::DropsDepth:
        scene.add(BeginPass{.depth = {.store = StoreOp::DontCare}}).add(Flush{});
        break;
    case WindowWork::BlitsIn:
        scene.add(Copy{.from = other, .area = part, .toX = 7, .method = Copy::Method::Blit});
        break;
    case WindowWork::BlitsOut:
        scene.add(Copy{.to = other, .area = part, .toY = 7, .method = Copy::Method::Blit});
        break;
    }
    return scene.draw({.stencilTest = true, .front = kBusyFace}, bothFacesIn({0, 10, 32, 22}));
}

} // namespace

void addAttachmentUseCases(Catalog& catalog) {
    const Dimension<Format> packed{"format",
                                   {{"common", Format::Common}, {"d32s8", Format::D32S8}}};
    catalog.add("attachments.unequal", "Attaches colour and stencil of different sizes.",
                rules::kTarget,
                product(eitherOf("larger", "larger_stencil", "larger_color"),
                        eitherOf("load", "loaded", "cleared"), passKinds()),
                unequalAttachments);
    const auto loops = product(stencilFormats(), eitherOf("between", "opaque", "discard"),
                               Dimension<Route>{"route",
                                                {{"plain", {}},
                                                 {"secondary", {.recording = Recording::Secondary}},
                                                 {"subpasses", {.split = PassSplit::Subpasses}},
                                                 {"commands2", {.commands2 = true}},
                                                 {"framebuffer_fetch", {.framebufferFetch = true}},
                                                 {"feedback_layout", {.feedbackLayout = true}},
                                                 {"local_read", {.localRead = true}}}});
    catalog
        .add("attachments.feedback", "Reads stencil in the draws that write it.", rules::kSampling,
             loops, feedback)
        .waitsForFullTier = loops.test([](Format format, bool, const Route& route) {
        return format != Format::D32S8 && route != Route{};
    });
    catalog.add("attachments.window", "Works on the framebuffer that the window system gives.",
                rules::kWholePipeline, product(every<WindowWork>("work")), onWindow);
    catalog.add("attachments.six_views", "Draws to as many views as every multiview device has.",
                rules::kTarget, product(passKinds()), [](const Route& route) {
                    return SceneBuilder({.layers = 6}, route)
                        .fillAll()
                        .add(BeginPass{.layering = Layering::Multiview, .layers = 6})
                        .draw(twoSidedState(), bothFacesIn({0, 0, 16, 16}));
                });
    catalog.add(
        "clear.missing_aspect", "Clears both aspects where only one is attached.", rules::kClear,
        product(eitherOf("attached", "stencil", "depth"), basicRoutes()),
        [](bool hasDepth, const Route& route) {
            return SceneBuilder({}, route)
                .fill()
                .add(BeginPass{.stencil = {.attached = !hasDepth}, .depth = {.attached = hasDepth}})
                .add(Clear{0x5A, 0.25F});
        });
    catalog.add("multisample.resolve_part",
                "Resolves several layers, a later one, or one attached aspect.", rules::kResolve,
                product(every<ResolveKind>("kind"), packed, passKinds()), resolving);
    const auto lookups =
        product(every<Lookup>("lookup"), allShapes(), stencilFormats())
            .where([](Lookup lookup, const Shape& shape, Format) {
                return shape.storage == Storage::Cube
                           ? lookup <= Lookup::Nearest
                           : shape.storage == Storage::Texture && lookup != Lookup::Texel;
            });
    catalog
        .add("shader.lookup", "Reads stencil through a sampler, by a gather, and at the border.",
             rules::kSampling, lookups, lookingUp)
        .waitsForFullTier = lookups.test([](Lookup, const Shape& shape, Format format) {
        return format != Format::D24S8 && shape.storage == Storage::Cube;
    });
}

} // namespace stencil
