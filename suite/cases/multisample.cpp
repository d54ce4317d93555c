#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"

namespace stencil {
namespace {

Dimension<int> sampleCounts() {
    return {
        "samples",
        {{"x4", 4}, {"x2", 2, kRare}, {"x8", 8, kRare}, {"x16", 16, kRare}, {"x32", 32, kRare}}};
}

Dimension<Shape> multisampleShapes() {
    return {"place",
            {{"texture", {}},
             {"layer", {.layers = 2, .layer = 1}},
             {"renderbuffer", {.storage = Storage::Renderbuffer}}}};
}

/// Lower than the usual target, because a fill takes many draws for each sample.
Target multisampled(Format format, int samples) {
    return {.format = format, .width = 32, .samples = samples};
}

enum class Covering : std::uint8_t {
    All,
    SampleMask,
    NoSample,
    AlphaZero,
    AlphaOne,
    OutputMask,
    BothMasks,
    AlphaAndMask,
    Edges,
    Scissor
};
constexpr auto namesOf(Covering) {
    return nameList("all_samples", "sample_mask", "no_sample", "alpha_zero", "alpha_one",
                    "output_mask", "both_masks", "alpha_and_mask", "edges", "scissor");
}

SceneBuilder drawToSamples(const Setup& setup, int samples, Covering covering, const Shape& shape) {
    State state = setup.state();
    Draw draw = setup.draw({0, 0, 32, 16});
    if (covering == Covering::SampleMask || covering == Covering::BothMasks ||
        covering == Covering::AlphaAndMask) {
        state.sampleMask = 0x6A5D93B6;
    }
    if (covering == Covering::OutputMask || covering == Covering::BothMasks) {
        draw.shader = {.effect = Effect::Mask, .value = 0x35C6A95B ^ (samples == 2 ? 1U : 0U)};
    }
    state.sampleMask = covering == Covering::NoSample ? 0 : state.sampleMask;
    state.alphaToCoverage = covering == Covering::AlphaZero || covering == Covering::AlphaOne ||
                            covering == Covering::AlphaAndMask;
    draw.color[3] = covering == Covering::AlphaZero ? 0 : 255;
    state.scissor = covering == Covering::Scissor ? std::optional(Rect{5, 3, 20, 9}) : std::nullopt;
    if (covering == Covering::Edges) {
        const float depth = draw.quads.front().depth;
        Triangle triangle{{{1.5F, 0.25F, depth}, {30.75F, 3.5F, depth}, {6.25F, 15.5F, depth}}};
        if (setup.face == Face::Back) {
            std::swap(triangle[1], triangle[2]);
        }
        draw = {.triangles = {triangle}, .color = draw.color};
    }
    return SceneBuilder(shape.appliedTo(multisampled(setup.format, samples)), setup.route)
        .fillAll()
        .drawingTo({shape.place()})
        .draw(state, draw);
}

struct Modes {
    ResolveMode stencil;
    ResolveMode depth;
};

Dimension<Modes> resolveModes() {
    using enum ResolveMode;
    Dimension<Modes> all{"resolve_modes"};
    for (const Modes modes : {Modes{Any, Any},
                              {Any, None},
                              {None, Any},
                              {SampleZero, SampleZero},
                              {SampleZero, None},
                              {None, SampleZero},
                              {Min, Min},
                              {Max, Max},
                              {Min, Max},
                              {Max, SampleZero},
                              {SampleZero, Min},
                              {SampleZero, Average}}) {
        all.choices.push_back(
            {std::string(nameOf(modes.stencil)) + "_and_z_" + std::string(nameOf(modes.depth)),
             modes});
    }
    return all;
}

SceneBuilder drawAndResolve(Modes modes, int samples, bool partial, bool dropped, const Shape& to,
                            Format format, const Route& route) {
    SceneBuilder scene(multisampled(format, samples), route);
    const Place resolved = to.place(scene.addTarget(to.appliedTo(multisampled(format, 1))).target);
    scene.fillAll();
    const bool depth = hasDepth(format);
    const StoreOp store = dropped ? StoreOp::DontCare : StoreOp::Store;
    scene.add(
        BeginPass{.area = partial ? std::optional(Rect{3, 2, 22, 11}) : std::nullopt,
                  .stencil = {.store = store, .resolve = modes.stencil},
                  .depth = depth ? AspectUse{.store = store, .resolve = modes.depth} : AspectUse{},
                  .resolveTo = resolved});
    // Where all samples are made equal, even a resolve that may pick any has one right result.
    const FaceState replace{
        .pass = StencilOp::Replace, .reference = 0xB4, .readMask = 0xFF, .writeMask = 0xFF};
    scene.draw({.stencilTest = true,
                .front = replace,
                .back = replace,
                .depthTest = true,
                .depthCompare = CompareOp::Always},
               {.quads = {{{4, 3, 10, 9}, Winding::Clockwise, 9.0F / 32}}});
    return scene.drawingTo({resolved}).probe();
}

SceneBuilder clearAndResolve(ClearMethod method, bool laterPass, Format format,
                             const Route& route) {
    SceneBuilder scene(multisampled(format, 4), route);
    const BeginPass resolving{
        .stencil = {.resolve = ResolveMode::Any},
        .depth = {.resolve = hasDepth(format) ? ResolveMode::Any : ResolveMode::None},
        .resolveTo = scene.addTarget(multisampled(format, 1))};
    const BeginPass clearing = laterPass ? BeginPass{} : resolving;
    addClear(scene.fillAll().drawingTo(clearing), method, {.depth = hasDepth(format)}, 0x59,
             0.6875F, clearing);
    return laterPass ? scene.add(resolving) : scene;
}

/// All samples of a pixel stay equal, so this needs no way to write or read one alone.
SceneBuilder resolveRenderbuffer(StencilOp op, Format format) {
    Target target = multisampled(format, 4);
    target.storage = Storage::Renderbuffer;
    SceneBuilder scene(target);
    const FaceState face{.compare = CompareOp::Less, .pass = op, .reference = 0x59};
    const Place resolved = scene.addTarget(multisampled(format, 1));
    return scene.add(fillOf(target, {}, 0))
        .fill(resolved)
        .drawingTo({.stencil = {.resolve = ResolveMode::Any},
                    .depth = {.resolve = hasDepth(format) ? ResolveMode::Any : ResolveMode::None},
                    .resolveTo = resolved})
        .draw({.stencilTest = true, .front = face, .back = face}, {.quads = {{{1, 1, 14, 14}}}});
}

/// With no colour to write, a driver may drop the shader, and with it the alpha that removes
/// samples.
SceneBuilder withAlphaUnwritten(const State& beside, int samples) {
    State state = beside;
    state.stencilTest = state.alphaToCoverage = true;
    state.front = state.back = kBusyFace;
    return SceneBuilder(multisampled(Format::Common, samples))
        .fill()
        .draw(state, {.quads = {{{0, 0, 16, 16}}}, .color = {255, 255, 255, 0}})
        .draw(state, {.quads = {{{16, 0, 16, 16}}}});
}

} // namespace

void addMultisampleCases(Catalog& catalog) {
    catalog
        .cross("multisample.draw",
               "Draws to a multisampled target, with one way of choosing the covered samples.",
               rules::kMultisample,
               pairwise(sampleCounts(), every<Covering>("coverage"), multisampleShapes()),
               drawToSamples)
        .makesPipelines()
        .cost = 4;

    catalog.add("multisample.unwritten_alpha",
                "Removes samples by an alpha that the colour mask does not let through.",
                rules::kMultisample,
                product(Dimension<State>{"writes",
                                         {{"only_stencil", {.colorMask = 0}},
                                          {"depth", {.depthTest = true, .colorMask = 0}},
                                          {"no_alpha", {.colorMask = 0x7}}}},
                        Dimension<int>{"samples", {{"x4", 4}}}),
                withAlphaUnwritten);

    catalog.add(
        "multisample.read_back", "Gives every sample its own value, and reads each back.",
        rules::kMultisample,
        product(sampleCounts(), eitherOf("read_back", "test_draws", "sampling"), stencilFormats()),
        [](int samples, bool sampling, Format format) {
            return SceneBuilder(multisampled(format, samples),
                                {sampling ? ReadBack::Sampling : ReadBack::TestDraws})
                .fill();
        });

    catalog.add("multisample.clear", "Clears a multisampled target by one method.", rules::kClear,
                pairwise(sampleCounts(), every<ClearMethod>("method"), aspectChoices(),
                         eitherOf("area", "whole", "part"), multisampleShapes(), crossedFormats())
                    .where([](int, ClearMethod method, Aspects aspects, bool partial, const Shape&,
                              Format format) {
                        return aspects.fits(format) && !(partial && method == ClearMethod::Image);
                    }),
                [](int samples, ClearMethod method, Aspects aspects, bool partial,
                   const Shape& shape, Format format) {
                    SceneBuilder scene(shape.appliedTo(multisampled(format, samples)));
                    scene.fillAll().drawingTo({shape.place()});
                    addClear(scene, method, aspects, 0x59, 0.6875F, {shape.place()},
                             partial ? std::vector{Rect{3, 2, 22, 11}} : std::vector<Rect>{});
                    return scene;
                });

    catalog.add("multisample.copy", "Copies between two multisampled targets.", rules::kTransfer,
                pairwise(sampleCounts(), aspectChoices(), eitherOf("area", "whole", "part"),
                         crossedFormats())
                    .where([](int, Aspects aspects, bool, Format format) {
                        return aspects.stencil || hasDepth(format);
                    }),
                [](int samples, Aspects aspects, bool partial, Format format) {
                    SceneBuilder scene(multisampled(format, samples));
                    const Place to = scene.addTarget(multisampled(format, samples));
                    return scene.fillAll().add(
                        Copy{{},
                             to,
                             partial ? std::optional(Rect{3, 2, 13, 11}) : std::nullopt,
                             partial ? 9 : 0,
                             partial ? 4 : 0,
                             aspects.stencil,
                             aspects.depth});
                });

    // A driver may hold a clear back, or keep it as a flag, until something draws.
    catalog.add(
        "multisample.resolve_cleared", "Resolves a target that was only cleared.", rules::kResolve,
        pairwise(every<ClearMethod>("method"), eitherOf("resolved_in", "same_pass", "later_pass"),
                 crossedFormats(), routes())
            .where([](ClearMethod method, bool later, Format, const Route&) {
                return later || method != ClearMethod::Image;
            }),
        clearAndResolve);
    catalog.add(
        "multisample.resolve", "Draws, and resolves stencil and depth, each by its own mode.",
        rules::kResolve,
        pairwise(resolveModes(), sampleCounts(), eitherOf("area", "whole", "part"),
                 eitherOf("samples_after", "kept", "dropped"), textureShapes(), crossedFormats(),
                 routes())
            .where([](Modes modes, int, bool, bool, const Shape&, Format format, const Route&) {
                return hasDepth(format) || modes.depth == modes.stencil;
            }),
        drawAndResolve);
    const auto renderbuffers = product(every<StencilOp>("op"), stencilFormats());
    catalog
        .add("multisample.resolve_renderbuffer",
             "Draws to a multisampled renderbuffer and resolves it, as OpenGL ES 3.0 can.",
             rules::kResolve, renderbuffers, resolveRenderbuffer)
        .waitsForFullTier = renderbuffers.test([](StencilOp op, Format format) {
        return format != Format::D24S8 && op != StencilOp::Replace;
    });
}

} // namespace stencil
