#include "suite/cases/families.hpp"

// What every other case relies on. No stencil state is used, so that a fault in the equation is
// reported by the cases that can explain it.
namespace stencil {

void addCalibrationCases(Catalog& catalog) {
    catalog
        .add("calibration.round_trip",
             "Uploads all 256 stencil values and reads them back, with no draw in between.",
             rules::kTransfer, product(stencilFormats()),
             [](Format format) {
                 return SceneBuilder({.format = format, .width = 32, .height = 16}).fill();
             })
        .kind = CaseKind::Calibration;

    const Target colorOnly{.format = Format::None, .width = 32, .height = 16};
    catalog
        .add("calibration.orientation",
             "Draws a quad near one corner, to check which way up the image is read.",
             rules::kTarget, product(),
             [=] {
                 return SceneBuilder(colorOnly).add(
                     Draw{.quads = {{{1, 2, 12, 5}}}, .color = {255, 128, 64, 32}});
             })
        .kind = CaseKind::Calibration;

    catalog
        .add("calibration.facing",
             "Draws a quad of each winding with back faces culled, to check which is the front.",
             rules::kFacing, product(),
             [=] {
                 return SceneBuilder(colorOnly).draw(
                     {.cull = CullMode::Back},
                     {.quads = {{{0, 0, 16, 16}, Winding::Clockwise},
                                {{16, 0, 16, 16}, Winding::CounterClockwise}}});
             })
        .kind = CaseKind::Calibration;
}

} // namespace stencil
