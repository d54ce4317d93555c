#include "suite/cases/families.hpp"
#include "suite/cases/mix.hpp"

namespace stencil {
namespace {

using namespace mixed;

/// One dimension, since each of these is a path of its own in a driver.
Dimension<Edit> clearKinds() {
    const Dimension<std::size_t> regions{"area", {{"", 0}, {"_part", 1}, {"_rects", 3}}};
    Dimension<Edit> kinds{"clear"};
    for (const auto& method : every<ClearMethod>("method").choices) {
        for (const auto& aspects : aspectChoices().choices) {
            for (const auto& rects : regions.choices) {
                if (rects.value == 0 || method.value == ClearMethod::InPass) {
                    kinds.choices.push_back(
                        {method.name + "_" + aspects.name + rects.name, [=](Mix& mix) {
                             mix.method = method.value;
                             mix.aspects = aspects.value;
                             mix.rects = rects.value;
                         }});
                }
            }
        }
    }
    return kinds;
}

bool clearMakesSense(const Mix& mix) {
    const bool needsPass = mix.partialArea || mix.depth != AspectUse{} ||
                           mix.recording != Recording::Primary || mix.coloring != Coloring::Written;
    return settingMakesSense(mix) && mix.aspects.fits(mix.format) &&
           !(mix.aspects.depth && mix.depth.readOnly) &&
           (mix.past != Past::FirstUse ||
            (mix.aspects.stencil && mix.rects == 0 && !mix.partialArea)) &&
           !(mix.method == ClearMethod::Image && needsPass) &&
           (mix.method == ClearMethod::InPass || !mix.condition);
}

SceneBuilder mixedClear(const Mix& mix) {
    const BeginPass pass = passOf(mix, 0.3125F);
    SceneBuilder scene = sceneOf(mix);
    addPast(scene, mix.past, pass, 0xB4, testing(Face::Front, kBusyFace),
            {.quads = {{{0, 0, 20, 12}}}});
    std::vector<Rect> rects{{4, 3, 19, 5}, {2, 9, 7, 5}, {13, 10, 16, 3}};
    rects.resize(mix.rects);
    addClear(scene, mix.method, mix.aspects, 0x59, 0.6875F, pass, rects, mix.condition);
    return scene.drawingTo({pass.at}).probe();
}

} // namespace

void addMixedClearCases(Catalog& catalog) {
    catalog
        .add("mixed.clear",
             "Clears once with many features together, since a bug often needs two of them.",
             rules::kClear,
             inEverySetting(
                 setting(&Mix::coloring,
                         {"color", {{"", Coloring::Written}, {"no_color", Coloring::Unattached}}}),
                 clearKinds(), setting(&Mix::format, crossedFormats()),
                 setting(&Mix::route, routes()))
                 .where([](const auto&... edits) { return clearMakesSense(mixOf({}, edits...)); }),
             [](const auto&... edits) { return mixedClear(mixOf({}, edits...)); })
        .kind = CaseKind::Combination;
}

} // namespace stencil
