#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Route options that act on one kind of command, and so need work of their own.
namespace stencil {
namespace {

bool actsOn(DrawForm form, DrawCall call, Primitive primitive) {
    switch (form) {
    case DrawForm::Plain: break;
    case DrawForm::ShortIndices: return isIndexed(call) && primitive != Primitive::Fan;
    case DrawForm::Offsets: return call != DrawCall::Indirect && primitive != Primitive::Fan;
    case DrawForm::Restart: return isIndexed(call) && primitive != Primitive::Triangles;
    case DrawForm::Adjacency: return primitive == Primitive::Triangles;
    case DrawForm::Listed: return !isIndirect(call);
    }
    return false;
}

/// Each call has both faces twice, so that a face which lingers from one to the next shows.
SceneBuilder inDrawForm(DrawForm form, DrawCall call, Primitive primitive) {
    SceneBuilder scene(kTwoCellsSquare, {.drawForm = form});
    scene.fill();
    for (const int top : {0, 16}) {
        Draw draw = bothFacesIn({0, top, 32, 8});
        for (const Quad& quad : bothFacesIn({0, top + 8, 32, 8}).quads) {
            draw.quads.push_back(quad);
        }
        draw.call = call;
        draw.primitive = primitive;
        scene.draw(twoSidedState(), draw);
    }
    return scene;
}

SceneBuilder underInvertedCondition(bool clears, bool holds) {
    SceneBuilder scene(kTwoCellsSquare, {.invertedConditions = true});
    Draw draw = bothFacesIn({0, 0, 32, 16});
    draw.condition = holds;
    scene.fill().add(SetState{twoSidedState()});
    clears ? scene.add(Clear{.stencil = 0x59, .condition = holds}) : scene.add(draw);
    return scene.add(bothFacesIn({0, 16, 32, 16}));
}

/// As a tiler's frame has it: cleared, drawn to and resolved, and perhaps never stored.
SceneBuilder withTransientSamples(Format format, bool isStored, Route route) {
    route.readBack = ReadBack::TestDraws;
    route.memory = ImageMemory::Transient;
    SceneBuilder scene({.format = format, .width = 32, .height = 32, .samples = 4}, route);
    const Place resolved = scene.addTarget({.format = format, .width = 32, .height = 32});
    const AspectUse use{.load = LoadOp::Clear,
                        .store = isStored ? StoreOp::Store : StoreOp::DontCare,
                        .resolve = ResolveMode::Any};
    return scene.fill(resolved)
        .add(BeginPass{.stencil = use,
                       .depth = hasDepth(format) ? use : AspectUse{},
                       .clearStencil = 0x9A,
                       .resolveTo = resolved})
        .draw(twoSidedState(), bothFacesIn(kTwoCellsSquare.extent()))
        .draw(twoSidedState(), bothFacesIn({0, 8, 32, 20}))
        .readingOnlyStencil();
}

SceneBuilder copiedFromFramebuffer(const Shape& shape, Format format) {
    const Target target = shape.appliedTo({.format = format, .color = false});
    SceneBuilder scene(target, {.framebufferCopies = true});
    const int other = scene.addTarget(target).target;
    return scene.fillAll()
        .add(Copy{.from = shape.place(0),
                  .to = shape.place(other),
                  .area = Rect{1, 2, 5, 4},
                  .toX = 2,
                  .toY = 1})
        .readingOnlyStencil();
}

} // namespace

void addNarrowRouteCases(Catalog& catalog) {
    const Dimension<Primitive> polygons{"primitive",
                                        {{"triangles", Primitive::Triangles},
                                         {"strip", Primitive::Strip},
                                         {"fan", Primitive::Fan}}};
    catalog.add(
        "primitive.draw_form",
        "Draws both faces with short indices, offsets, restarts, adjacency or a list of draws.",
        rules::kFacing,
        product(every<DrawForm>("form"), every<DrawCall>("call"), polygons).where(actsOn),
        inDrawForm);
    catalog.add(
        "pass.inverted_condition", "Draws or clears under a condition that the driver must invert.",
        rules::kConditions,
        product(eitherOf("command", "draw", "clear"), eitherOf("condition", "skipped", "taken")),
        underInvertedCondition);
    const auto transients =
        product(stencilFormats(), eitherOf("store", "dropped", "stored"),
                Dimension<Route>{"route",
                                 {{"plain", {}},
                                  {"rendering", {.dynamicRendering = true}},
                                  {"subpasses", {.split = PassSplit::Subpasses}}}});
    catalog
        .add("multisample.transient",
             "Draws to samples that need not have memory, and resolves them.", rules::kResolve,
             transients, withTransientSamples)
        .waitsForFullTier = transients.test([](Format format, bool isStored, const Route& route) {
        return format != Format::D32S8 || isStored || route.split == PassSplit::None;
    });
    catalog.add("shader.stencil_usage",
                "Samples the stencil of an image whose depth may not be sampled.", rules::kSampling,
                product(stencilFormats()).where(hasDepth), [](Format format) {
                    return sampledOn({.generalLayout = true, .separateStencilUsage = true},
                                     Lookup::Texel, format);
                });
    catalog.add("transfer.from_framebuffer", "Copies from a framebuffer into a texture.",
                rules::kTransfer,
                product(allShapes(), stencilFormats()).where([](const Shape& shape, Format format) {
                    return shape.storage != Storage::Renderbuffer &&
                           (format == Format::D24S8 || format == Format::D32S8);
                }),
                copiedFromFramebuffer);
}

} // namespace stencil
