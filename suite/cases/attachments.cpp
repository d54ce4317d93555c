#include "suite/cases/families.hpp"

// Draws that lack the test, an attachment or a fragment shader.
namespace stencil {
namespace {

/// Would reject every sample and change every value, if it were tested.
State rejectingState(bool stencilTest) {
    const FaceState rejecting{CompareOp::Never,
                              StencilOp::Invert,
                              StencilOp::Invert,
                              StencilOp::Invert,
                              0x6B,
                              0xFF,
                              0xFF};
    return {.stencilTest = stencilTest, .front = rejecting, .back = rejecting, .depthTest = true};
}

Draw wholeCell() { return {.quads = {{.depth = 17.0F / 32}}}; }

State busyWithDepth() {
    State state = testing(Face::Front, kBusyFace);
    state.depthTest = true;
    return state;
}

} // namespace

void addAttachmentCases(Catalog& catalog) {
    catalog.add(
        "attachments.test_off",
        "Draws with the test off, under a state that would reject and change every sample.",
        rules::kNoStencil, product(stencilFormats(), routes()),
        [](Format format, const Route& route) {
            return SceneBuilder({format}, route).fill().draw(rejectingState(false), wholeCell());
        });

    catalog.add(
        "attachments.no_stencil", "Draws with the test on to a target that has no stencil.",
        rules::kNoStencil,
        product(Dimension<Format>{"format", {{"d16", Format::D16}, {"color_only", Format::None}}},
                routes()),
        [](Format format, const Route& route) {
            SceneBuilder scene({format}, route);
            if (hasDepth(format)) {
                scene.fill();
            }
            return scene.draw(rejectingState(true), wholeCell());
        });

    // After a pass that had both, so that what the driver kept from it can show.
    catalog.add("attachments.detached",
                "Draws in a pass that leaves an aspect unattached, after a pass that had both.",
                rules::kNoStencil,
                pairwise(aspectChoices(), crossedFormats(), routes())
                    .where([](Aspects detached, Format format, const Route&) {
                        return detached.fits(format);
                    }),
                [](Aspects detached, Format format, const Route& route) {
                    return SceneBuilder({format}, route)
                        .fill()
                        .draw(busyWithDepth(), wholeCell())
                        .add(BeginPass{.stencil = {.attached = !detached.stencil},
                                       .depth = {.attached = !detached.depth}})
                        .add(Draw{.quads = {{.depth = 9.0F / 32}}, .color = {20, 200, 90, 255}});
                });

    catalog.add("attachments.no_color", "Updates stencil in a pass that has no colour attachment.",
                rules::kStencilOp, product(stencilFormats()), [](Format format) {
                    return SceneBuilder({.format = format, .color = false})
                        .fill()
                        .draw(busyWithDepth(), wholeCell());
                });

    catalog.add(
        "attachments.no_shader", "Updates stencil with no fragment shader.", rules::kStencilOp,
        product(eitherOf("color", "no_color", "color"), stencilFormats()),
        [](bool color, Format format) {
            State state = busyWithDepth();
            state.colorMask = 0;
            Draw draw = wholeCell();
            draw.shader.effect = Effect::Absent;
            return SceneBuilder({.format = format, .color = color}).fill().draw(state, draw);
        });
}

} // namespace stencil
