#include "suite/cases/clears.hpp"
#include "suite/cases/families.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

Dimension<Rect> targetSizes() {
    Dimension<Rect> sizes{"size"};
    for (const auto& [width, height] :
         {std::pair{1, 1}, {3, 2}, {1, 67}, {17, 13}, {64, 64}, {129, 65}, {4096, 3}, {5, 2049}}) {
        sizes.choices.push_back({fmt::format("{}x{}", width, height), {0, 0, width, height}});
    }
    return sizes;
}

struct Layout {
    Shape shape;
    Layering layering;
    int layers;
};

Dimension<Layout> layouts() {
    return {"layers",
            {{"layered", {{.layers = 3}, Layering::Layered, 3}},
             {"layered_level", {{.levels = 2, .layers = 3, .level = 1}, Layering::Layered, 3}},
             {"layered_cube", {{.layers = 6, .storage = Storage::Cube}, Layering::Layered, 6}},
             {"layered_range", {{.layers = 5, .layer = 1}, Layering::Layered, 3}},
             {"multiview", {{.layers = 2}, Layering::Multiview, 2}},
             {"multiview_range", {{.layers = 5, .layer = 1}, Layering::Multiview, 3}}}};
}

enum class LayerClear : std::uint8_t { None, LoadOp, PartialLoadOp, InPass, Rect, Masked };
constexpr auto namesOf(LayerClear) {
    return nameList("no_clear", "load_op", "partial_load_op", "in_pass", "rect_in_pass",
                    "masked_in_pass");
}

SceneBuilder drawToLayers(const Setup& setup, const Layout& layout, LayerClear clear) {
    const BeginPass pass{layout.shape.place(), layout.layering, layout.layers};
    SceneBuilder scene(layout.shape.appliedTo(setup.target()), setup.route);
    scene.fillAll().drawingTo(pass);
    if (clear == LayerClear::Masked) {
        scene.add(SetState{{.front = {.writeMask = 0x3C}}});
    }
    if (clear != LayerClear::None) {
        const bool partial = clear == LayerClear::PartialLoadOp || clear == LayerClear::Rect;
        addClear(scene,
                 clear <= LayerClear::PartialLoadOp ? ClearMethod::LoadOp : ClearMethod::InPass,
                 {.depth = false}, 0x59, 1, pass,
                 partial ? std::vector{Rect{3, 5, 22, 17}} : std::vector<Rect>{});
    }
    for (const int layer : {2, 0}) {
        Draw draw = setup.draw({4 * layer, 0, 20, 32});
        draw.layer = layout.layering == Layering::Layered ? layer : 0;
        scene.draw(setup.state(), draw);
    }
    return scene;
}

/// The first three are `ClearMethod`'s.
enum class Writing : std::uint8_t { LoadOp, InPass, Image, Upload, Draw };
constexpr auto namesOf(Writing) {
    return nameList("load_op", "in_pass", "image", "upload", "draw");
}

/// A driver may keep one clear value or one dirty flag for a whole image, or for the last one.
SceneBuilder changeTwoPlaces(Writing first, Writing second, const Place& neighbour) {
    const Target target{.width = 32, .height = 32, .levels = 2, .layers = 2};
    SceneBuilder scene(target);
    if (neighbour.target != 0) {
        scene.addTarget(target);
    }
    scene.fillAll();
    for (const auto& [change, place, value] :
         {std::tuple{first, Place{}, 0x59U}, {second, neighbour, 0xB4U}}) {
        scene.drawingTo({place});
        if (change == Writing::Upload) {
            scene.add(fillOf(target, place, value));
        } else if (change == Writing::Draw) {
            scene.draw(testing(Face::Front, kBusyFace), {.quads = {{}}});
        } else {
            addClear(scene, static_cast<ClearMethod>(change), {}, value,
                     static_cast<float>(value) / 256, {place});
        }
    }
    return scene.drawingTo({}).probe().drawingTo({neighbour}).probe();
}

} // namespace

void addTargetCases(Catalog& catalog) {
    catalog.cross(
        "target.size", "Draws to a target that is very small, very narrow or of an odd size.",
        rules::kTarget, pairwise(targetSizes(), eitherOf("storage", "texture", "renderbuffer")),
        [](const Setup& setup, const Rect& size, bool renderbuffer) {
            const Target target{.format = setup.format,
                                .width = size.width,
                                .height = size.height,
                                .storage = renderbuffer ? Storage::Renderbuffer : Storage::Texture};
            return SceneBuilder(target, setup.route).fill().draw(setup.state(), setup.draw(size));
        });

    // Large enough for hardware to compress it, and to keep a coarse copy of it.
    catalog
        .add("target.large", "Draws to a 512x512 target, which hardware may compress.",
             rules::kTarget, product(eitherOf("past", "uploaded", "cleared"), stencilFormats()),
             [](bool cleared, Format format) {
                 SceneBuilder scene({.format = format, .width = 512, .height = 512});
                 if (cleared) {
                     addClear(scene, ClearMethod::LoadOp, {.depth = hasDepth(format)}, 0x59, 0.5F);
                 } else {
                     scene.fill();
                 }
                 State state = testing(Face::Front, kBusyFace);
                 state.depthTest = true;
                 return scene
                     .draw(state,
                           {.quads = {{{0, 0, 384, 256}, Winding::Clockwise, 9.0F / 32},
                                      {{131, 77, 350, 401}, Winding::Clockwise, 17.0F / 32}}})
                     .probe();
             })
        .cost = 4;

    Dimension<Shape> shapes = allShapes();
    shapes.choices.push_back(
        {"cube_level",
         {.levels = 2, .layers = 6, .level = 1, .layer = 4, .storage = Storage::Cube}});
    catalog.cross("target.subresource",
                  "Draws to one level, layer or cube face, and checks all the others too.",
                  rules::kTarget, pairwise(shapes), [](const Setup& setup, const Shape& shape) {
                      return SceneBuilder(shape.appliedTo(setup.target()), setup.route)
                          .fillAll()
                          .drawingTo({shape.place()})
                          .draw(setup.state(), setup.draw());
                  });

    catalog.add(
        "target.mip_chain", "Draws to every level of a mip chain in turn.", rules::kTarget,
        product(eitherOf("size", "even", "odd"), stencilFormats()), [](bool odd, Format format) {
            SceneBuilder scene(
                {.format = format, .width = odd ? 45 : 32, .height = odd ? 19 : 32, .levels = 6});
            scene.fillAll();
            for (int level = 5; level >= 0; --level) {
                scene.drawingTo({{.level = level}})
                    .draw(testing(Face::Front, kBusyFace), {.quads = {{{0, 0, 20, 9}}}});
            }
            return scene;
        });

    catalog
        .cross("target.layers", "Clears and draws in a layered or a multiview pass.",
               rules::kTarget, pairwise(layouts(), every<LayerClear>("clear")), drawToLayers)
        .makesPipelines();

    const Dimension<Place> neighbours{"second_place",
                                      {{"other_layer", {.layer = 1}},
                                       {"other_level", {.level = 1}},
                                       {"other_target", {.target = 1}}}};
    catalog.add("target.neighbours", "Changes two places one after the other, and then tests both.",
                rules::kTarget,
                product(every<Writing>("write"), every<Writing>("then_write", "then_"), neighbours),
                changeTwoPlaces);
    catalog.add("target.clear_layer", "Clears one layer inside a layered pass.", rules::kClear,
                product(aspectChoices(), eitherOf("area", "whole", "part")),
                [](Aspects aspects, bool partial) {
                    return SceneBuilder({.layers = 5})
                        .fillAll()
                        .drawingTo({{.layer = 1}, Layering::Layered, 3})
                        .add(Clear{.stencil = aspects.stencil ? std::optional(0x59U) : std::nullopt,
                                   .depth = aspects.depth ? std::optional(0.6875F) : std::nullopt,
                                   .rects = {partial ? Rect{3, 5, 9, 7} : Target{}.extent()},
                                   .layer = 1});
                });

    using Box = std::optional<Rect>;
    const Dimension<Box> viewports{"viewport",
                                   {{"full_viewport", std::nullopt},
                                    {"inner_viewport", Rect{5, 7, 16, 16}},
                                    {"overhanging_viewport", Rect{-8, -4, 64, 32}}}};
    const Dimension<Box> scissors{"scissor",
                                  {{"no_scissor", std::nullopt},
                                   {"inner_scissor", Rect{3, 9, 15, 13}},
                                   {"pixel_scissor", Rect{9, 10, 1, 1}},
                                   {"empty_scissor", Rect{9, 10, 0, 0}}}};
    catalog.cross("target.viewport", "Draws through a viewport and a scissor.", rules::kTarget,
                  pairwise(viewports, scissors),
                  [](const Setup& setup, const Box& viewport, const Box& scissor) {
                      State state = setup.state();
                      state.viewport = viewport;
                      state.scissor = scissor;
                      return SceneBuilder(setup.target(), setup.route)
                          .fill()
                          .draw(state, setup.draw())
                          .probe();
                  });
}

} // namespace stencil
