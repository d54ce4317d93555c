#include "backends/helper.hpp"
#include "suite/cases/families.hpp"

// What the other cases rely on. The scenes use no stencil state, so that a fault in the equation is
// reported by the cases that can explain it.
namespace stencil {
namespace {

/// Each sample gets a colour of its own.
SceneBuilder samplesInFourColors() {
    SceneBuilder scene({.format = Format::None, .samples = 4});
    for (std::uint8_t sample = 0; sample < 4; ++sample) {
        const auto shade = static_cast<std::uint8_t>(48 + 64 * sample);
        scene.draw({.sampleMask = 1U << sample},
                   {.quads = {{{sample, 2, 12, 5}}}, .color = {shade, 128, 64, 32}});
    }
    return scene;
}

/// A scene that needs the helper, and as little else as can be.
SceneBuilder sceneThatNeeds(Helper helper) {
    using enum Helper;
    if (helper == MultisampledColorFetch) {
        return samplesInFourColors();
    }
    Target target{.width = 32, .samples = helper > MultisampledColorFetch ? 4 : 1, .color = false};
    Route route;
    if (helper == TestDraws || helper == MultisampledTestDraws) {
        route.readBack = ReadBack::TestDraws;
    } else if (helper == StencilFetch || helper == MultisampledStencilFetch) {
        route.readBack = ReadBack::Sampling;
    }
    Upload upload = fillOf(target, {}, 1);
    if (helper == DepthFetch || helper == MultisampledDepthFetch) {
        upload.stencil.reset();
    } else if (helper == UploadDraws) {
        upload.method = Upload::Method::Draws;
    } else {
        upload.depth.reset();
    }
    return SceneBuilder(target, route).add(upload);
}

} // namespace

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

    catalog
        .add("calibration.helper",
             "Writes or reads an image by one of the draws that stand in for copies.",
             rules::kTransfer, product(every<Helper>("helper")), sceneThatNeeds)
        .kind = CaseKind::Calibration;
}

} // namespace stencil
