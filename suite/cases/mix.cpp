#include "suite/cases/mix.hpp"

namespace stencil::mixed {

Dimension<Edit> places() {
    const auto place = [](const Shape& shape, Layering layering = Layering::Single) -> Edit {
        return [=](Mix& mix) {
            mix.shape = shape;
            mix.layering = layering;
        };
    };
    return {"place",
            {{"", place({})},
             {"level", place({.levels = 2, .level = 1})},
             {"layer", place({.layers = 2, .layer = 1})},
             {"cube", place({.layers = 6, .layer = 3, .storage = Storage::Cube})},
             {"renderbuffer", place({.storage = Storage::Renderbuffer})},
             {"layered", place({.layers = 2}, Layering::Layered)},
             {"multiview", place({.layers = 2}, Layering::Multiview), kRare}}};
}

/// A scissor or a render area that cuts into a multisampled target is a rare value of its own. It
/// is a common bug to get the edge of the cut wrong, and that would hide every other bug of the
/// case.
Dimension<Edit> samplings() {
    Dimension<Edit> counts = setting(&Mix::samples, {"samples", {{"", 1}, {"x4", 4}}});
    counts.choices.push_back({"x4_cut",
                              [](Mix& mix) {
                                  mix.samples = 4;
                                  mix.cutSamples = true;
                              },
                              kRare});
    return counts;
}

bool settingMakesSense(const Mix& mix) {
    const bool cube = mix.shape.storage == Storage::Cube;
    return (mix.samples == 1 || (!cube && mix.shape.levels == 1 && mix.side < kLargeSide)) &&
           (mix.samples == 1 || mix.cutSamples == (mix.scissor || mix.partialArea)) &&
           !(cube && mix.side == kLargeSide) &&
           (hasDepth(mix.format) || mix.depth == AspectUse{}) &&
           (mix.recording == Recording::Primary || mix.route.recording == Recording::Primary);
}

SceneBuilder sceneOf(const Mix& mix) {
    Route route = mix.route;
    route.recording = mix.recording == Recording::Primary ? route.recording : mix.recording;
    return SceneBuilder(mix.shape.appliedTo({.format = mix.format,
                                             .width = mix.extent().width,
                                             .height = mix.extent().height,
                                             .samples = mix.samples}),
                        route);
}

BeginPass passOf(const Mix& mix, float clearDepth) {
    const Rect area{2, 1, mix.extent().width - 5, mix.extent().height - 3};
    return {.at = mix.shape.place(),
            .layering = mix.layering,
            .layers = mix.layering == Layering::Single ? 1 : mix.shape.layers,
            .area = mix.partialArea ? std::optional(area) : std::nullopt,
            .depth = mix.depth,
            .clearStencil = 0x21,
            .clearDepth = clearDepth,
            .color = mix.coloring != Coloring::Unattached};
}

} // namespace stencil::mixed
