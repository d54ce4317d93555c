#include "suite/catalog/dimensions.hpp"

#include "backends/named_routes.hpp"

namespace stencil {

Dimension<Format> stencilFormats() {
    return {"format",
            {{"s8", Format::S8},
             {"d16s8", Format::D16S8},
             {"d24s8", Format::D24S8},
             {"d32s8", Format::D32S8}}};
}

Dimension<Format> crossedFormats() {
    return {"format",
            {{"common", Format::Common},
             {"s8", Format::S8, kRare},
             {"d16s8", Format::D16S8, kRare},
             {"d32s8", Format::D32S8, kRare}}};
}

Dimension<Route> routes() {
    Dimension<Route> all{"route"};
    for (const auto& [name, route] : kNamedRoutes) {
        all.choices.push_back({std::string(name), route});
    }
    return all;
}

Dimension<Route> basicRoutes() {
    Dimension<Route> basic = routes();
    basic.choices.resize(3);
    return basic;
}

Dimension<Route> routesWithDynamicReference() {
    Dimension<Route> some = routes();
    std::erase_if(some.choices,
                  [](const Choice<Route>& each) { return !each.value.dynamic.reference; });
    return some;
}

Dimension<Route> plainAndRenderingRoutes() {
    Dimension<Route> two = routes();
    std::erase_if(two.choices, [](const Choice<Route>& each) {
        return each.name != "plain" && each.name != "rendering";
    });
    return two;
}

Dimension<Route> passKinds() {
    return {"route", {{"plain", {}}, {"rendering", {.dynamicRendering = true}}}};
}

Target Shape::appliedTo(Target base) const {
    base.width <<= level;
    base.height <<= level;
    base.levels = levels;
    base.layers = layers;
    base.storage = storage;
    return base;
}

Dimension<Shape> textureShapes() {
    return {"place",
            {{"texture", {}},
             {"level", {.levels = 3, .level = 1}},
             {"layer", {.layers = 3, .layer = 1}},
             {"level_layer", {.levels = 2, .layers = 3, .level = 1, .layer = 2}}}};
}

Dimension<Shape> allShapes() {
    Dimension<Shape> shapes = textureShapes();
    shapes.choices.push_back({"cube", {.layers = 6, .layer = 3, .storage = Storage::Cube}});
    shapes.choices.push_back({"renderbuffer", {.storage = Storage::Renderbuffer}});
    return shapes;
}

Dimension<int> targetSides() {
    return {"size", {{"", 32}, {"odd", 35}, {"large", kLargeSide, kRare}}};
}

Dimension<Aspects> aspectChoices() {
    return {"aspects",
            {{"stencil_only", {true, false}}, {"depth_only", {false, true}}, {"both_aspects", {}}}};
}

} // namespace stencil
