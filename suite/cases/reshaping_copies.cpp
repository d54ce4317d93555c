#include "suite/cases/families.hpp"

// Blits that change the size, and copies under a condition.
namespace stencil {
namespace {

Dimension<Copy> stretches() {
    const Rect most{1, 2, 27, 24};
    return {
        "shape",
        {{"third", {.area = most, .toX = 5, .toY = 3, .toWidth = 9, .toHeight = 8}},
         {"half", {.toWidth = 16, .toHeight = 16}},
         {"narrower_taller", {.area = Rect{2, 4, 27, 10}, .toWidth = 9, .toHeight = 30}},
         {"wider", {.area = Rect{3, 1, 11, 29}, .toX = 2, .toWidth = 29}},
         {"shorter", {.area = most, .toY = 7, .toHeight = 8}},
         {"mirrored", {.area = most, .toX = 4, .mirror = true}},
         {"turned", {.area = most, .flip = true, .toWidth = 9, .toHeight = 8, .mirror = true}}}};
}

SceneBuilder stretched(Copy blit, const Aspects& aspects, Format format) {
    const Target target{.format = format, .width = 32, .height = 32, .color = false};
    SceneBuilder scene(target);
    blit.to = scene.addTarget(target);
    blit.method = Copy::Method::Blit;
    blit.stencil = aspects.stencil;
    blit.depth = aspects.depth;
    // Halving takes one of four texels, so most of the source has squares of one value.
    return scene.fillAll()
        .add(Upload{.area = Rect{0, 0, 16, 32}, .stencil = Pattern{Pattern::Kind::Checker, 0xB6}})
        .add(blit);
}

SceneBuilder conditional(Copy::Method method, bool holds, Format format) {
    const Target target{.format = format, .color = false};
    SceneBuilder scene(target);
    const Place to = scene.addTarget(target);
    return scene.fillAll().add(Copy{.to = to, .method = method, .condition = holds});
}

} // namespace

void addReshapingCopyCases(Catalog& catalog) {
    catalog.add("transfer.stretch", "Blits to a smaller size, another shape, or mirrored.",
                rules::kTransfer,
                product(stretches(), aspectChoices(), stencilFormats())
                    .where([](const Copy&, const Aspects& aspects, Format format) {
                        return aspects.fits(format) && format != Format::D16S8;
                    }),
                stretched);
    catalog.add("transfer.conditional", "Copies under a condition, which only some APIs obey.",
                rules::kConditionalCopy,
                product(every<Copy::Method>("method"), eitherOf("condition", "fails", "holds"),
                        stencilFormats()),
                conditional);
    catalog.add("multisample.blit", "Blits between two multisampled targets.", rules::kTransfer,
                product(aspectChoices()), [](const Aspects& aspects) {
                    const Target target{.samples = 4, .color = false};
                    SceneBuilder scene(target);
                    const Place to = scene.addTarget(target);
                    return scene.fillAll().add(Copy{.to = to,
                                                    .stencil = aspects.stencil,
                                                    .depth = aspects.depth,
                                                    .method = Copy::Method::Blit});
                });
}

} // namespace stencil
