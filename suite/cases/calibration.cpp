#include "suite/cases/families.hpp"

// What every other case relies on. No stencil state is used, so that a fault in the equation is
// reported by the cases that can explain it.
namespace stencil {

void addCalibrationCases(Catalog& catalog) {
    catalog
        .add("calibration.round_trip", rules::kTransfer, product(stencilFormats()),
             [](Format format) {
                 return SceneBuilder({.format = format, .width = 32, .height = 16}).fill();
             })
        .kind = CaseKind::Calibration;

    const Target colorOnly{.format = Format::None, .width = 32, .height = 16};
    catalog
        .add("calibration.orientation", rules::kTarget, product(),
             [=] {
                 return SceneBuilder(colorOnly).add(
                     Draw{.quads = {{{1, 2, 12, 5}}}, .color = {255, 128, 64, 32}});
             })
        .kind = CaseKind::Calibration;

    catalog
        .add("calibration.facing", rules::kFacing, product(),
             [=] {
                 return SceneBuilder(colorOnly).draw(
                     {.cull = CullMode::Back},
                     {.quads = {{{0, 0, 16, 16}, Winding::Clockwise},
                                {{16, 0, 16, 16}, Winding::CounterClockwise}}});
             })
        .kind = CaseKind::Calibration;
}

} // namespace stencil
