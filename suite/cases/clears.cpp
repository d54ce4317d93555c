#include "suite/cases/clears.hpp"

#include "reference/equation.hpp"
#include "suite/cases/families.hpp"

namespace stencil {

void addClear(SceneBuilder& scene, ClearMethod method, Aspects aspects, std::uint32_t stencil,
              float depth, BeginPass pass, const std::vector<Rect>& rects,
              std::optional<bool> condition) {
    const auto stencilValue = aspects.stencil ? std::optional(stencil) : std::nullopt;
    const auto depthValue = aspects.depth ? std::optional(depth) : std::nullopt;
    if (method == ClearMethod::InPass) {
        scene.add(Clear{stencilValue, depthValue, rects, condition});
    } else if (method == ClearMethod::Image) {
        scene.add(ClearImage{pass.at, 1, pass.layers, stencilValue, depthValue});
    } else {
        pass.stencil.load = aspects.stencil ? LoadOp::Clear : pass.stencil.load;
        pass.depth.load = aspects.depth ? LoadOp::Clear : pass.depth.load;
        pass.clearStencil = stencil;
        pass.clearDepth = depth;
        pass.area = rects.empty() ? pass.area : rects.front();
        scene.add(pass);
    }
}

namespace {

using Rects = std::vector<Rect>;

enum class ClearTime : std::uint8_t { FirstUse, BeforeDraw, BetweenDraws, AfterDraw };
constexpr auto namesOf(ClearTime) {
    return nameList("first_use", "before_draw", "between_draws", "after_draw");
}

SceneBuilder clearAndDraw(const Setup& setup, ClearMethod method, Aspects aspects,
                          const Rects& rects, ClearTime time, const Shape& shape) {
    const BeginPass pass{shape.place()};
    SceneBuilder scene(shape.appliedTo(setup.target()), setup.route);
    scene.drawingTo(pass);
    if (time != ClearTime::FirstUse) {
        scene.fillAll();
    }
    if (time == ClearTime::BetweenDraws || time == ClearTime::AfterDraw) {
        scene.draw(setup.state(), setup.draw());
    }
    addClear(scene, method, aspects, 0x59, 0.6875F, pass, rects);
    if (time != ClearTime::AfterDraw) {
        scene.draw(setup.state(), setup.draw({0, 0, 20, 32}));
    }
    return scene;
}

enum class Obstacle : std::uint8_t {
    WriteMask,
    ZeroMask,
    BackMask,
    DepthMask,
    Scissor,
    ScissorAndMask,
    Discard,
    Tests
};
constexpr auto namesOf(Obstacle) {
    return nameList("write_mask", "zero_mask", "back_mask", "depth_mask", "scissor",
                    "scissor_and_mask", "discard", "tests");
}

State stateWith(Obstacle obstacle) {
    State state;
    switch (obstacle) {
    case Obstacle::WriteMask: state.front.writeMask = 0x3C; break;
    case Obstacle::ZeroMask: state.front.writeMask = 0; break;
    case Obstacle::BackMask: state.back.writeMask = 0x3C; break;
    case Obstacle::DepthMask: state.depthWrite = false; break;
    case Obstacle::ScissorAndMask: state.front.writeMask = 0xC5; [[fallthrough]];
    case Obstacle::Scissor: state.scissor = Rect{5, 3, 18, 21}; break;
    case Obstacle::Discard: state.rasterizerDiscard = true; break;
    case Obstacle::Tests:
        // No API lets any of these touch a clear, but a driver that clears by drawing might.
        state = {.stencilTest = true,
                 .front = {CompareOp::Never},
                 .back = {CompareOp::Never},
                 .depthTest = true,
                 .depthCompare = CompareOp::Never,
                 .cull = CullMode::Front,
                 .viewport = Rect{8, 8, 8, 8},
                 .colorMask = 0};
        break;
    }
    return state;
}

enum class Gap : std::uint8_t { None, NewPass, Flush };
constexpr auto namesOf(Gap) { return nameList("at_once", "new_pass", "flush"); }

SceneBuilder twoClears(ClearMethod firstMethod, Aspects first, ClearMethod secondMethod,
                       Aspects second, bool partial, Gap gap, bool tested, Format format,
                       const Route& route) {
    SceneBuilder scene({.format = format, .width = 32, .height = 32}, route);
    scene.fill();
    addClear(scene, firstMethod, first, 0xB4, 0.3125F);
    if (gap == Gap::NewPass) {
        scene.end();
    } else if (gap == Gap::Flush) {
        scene.add(Flush{});
    }
    addClear(scene, secondMethod, second, 0x2D, 0.8125F, {},
             partial ? Rects{{6, 9, 17, 12}} : Rects{});
    return tested ? scene.probe() : scene;
}

/// Hardware may keep a clear as one value, and must drop that wherever a draw writes.
SceneBuilder clearDrawAndTest(const Setup& setup, ClearMethod method, int side) {
    SceneBuilder scene({.format = setup.format, .width = side, .height = side}, setup.route);
    const StencilValue value = setup.tellingValue();
    addClear(scene, method, {.depth = hasDepth(setup.format)}, value, setup.tellingDepth());
    scene.draw(setup.state(), setup.draw());
    const StencilValue written =
        stencilUpdate(setup.state().face(setup.face), value, setup.slot != OpSlot::DepthFail);
    for (const StencilValue reference : {value, written}) {
        const FaceState equal{.compare = CompareOp::Equal,
                              .reference = reference,
                              .readMask = 0xFF,
                              .writeMask = 0xFF};
        scene.draw(
            {.stencilTest = true, .front = equal, .back = equal},
            {.quads = {{{0, 0, 24, 32}}},
             .color = {0, reference == value ? std::uint8_t{64} : std::uint8_t{192}, 128, 0}});
    }
    return scene;
}

} // namespace

void addClearCases(Catalog& catalog) {
    const Dimension<Rects> regions{"area",
                                   {{"whole", {}},
                                    {"part", {{3, 5, 22, 17}}},
                                    {"rects", {{0, 0, 8, 8}, {13, 1, 19, 6}, {5, 17, 9, 15}}}}};
    catalog.cross("clear.method",
                  "Clears some aspects of some area by one method, before, between or after draws.",
                  rules::kClear,
                  pairwise(every<ClearMethod>("method"), aspectChoices(), regions,
                           every<ClearTime>("time"), allShapes()),
                  clearAndDraw,
                  [](const Setup& setup, ClearMethod method, Aspects aspects, const Rects& rects,
                     ClearTime time, const Shape&) {
                      return aspects.fits(setup.format) &&
                             (time != ClearTime::FirstUse || aspects.stencil) &&
                             rects.size() <= std::array<std::size_t, 3>{1, 3, 0}[indexOf(method)];
                  });

    // Its cases are cheap, so the quick tier has their triples too.
    catalog
        .cross(
            "clear.then_tested",
            "Clears, draws over a part, and then tests for the cleared and for the written value.",
            rules::kClear, pairwise(every<ClearMethod>("method")),
            [](const Setup& setup, ClearMethod method) {
                return clearDrawAndTest(setup, method, 32);
            })
        .quickStrength = 3;
    catalog.cross("clear.large_then_tested",
                  "Clears a large target, draws over a part, and tests for both values.",
                  rules::kClear, pairwise(every<ClearMethod>("method")),
                  [](const Setup& setup, ClearMethod method) {
                      return clearDrawAndTest(setup, method, kLargeSide);
                  });

    catalog.add(
        "clear.under_state", "Clears inside a pass while a mask, a scissor or other state is set.",
        rules::kClearState,
        pairwise(every<Obstacle>("state"), aspectChoices(), eitherOf("samples", "x1", "x4"),
                 crossedFormats(), basicRoutes())
            .where([](Obstacle, Aspects aspects, bool, Format format, const Route&) {
                return aspects.fits(format);
            }),
        [](Obstacle obstacle, Aspects aspects, bool multisampled, Format format,
           const Route& route) {
            SceneBuilder scene(
                {.format = format, .width = 32, .height = 32, .samples = multisampled ? 4 : 1},
                route);
            // The draw makes every API take the state on before the clear.
            scene.fill().draw(stateWith(obstacle), {.quads = {{{0, 0, 4, 4}}}});
            addClear(scene, ClearMethod::InPass, aspects, 0xA6, 0.1875F);
            return scene;
        });

    const Dimension<std::uint32_t> bytes{"value", {{"x00", 0}, {"xa6", 0xA6}, {"xff", 0xFF}}};
    catalog.add("clear.masked", "Clears under a write mask, which only OpenGL obeys.",
                rules::kClearState,
                product(bytes, eitherOf("write_mask", "mask_x01", "mask_xf0"), stencilFormats()),
                [](std::uint32_t value, bool high, Format format) {
                    return SceneBuilder({.format = format, .layers = 2})
                        .fillAll()
                        // The unused clear value and back mask differ, so that a diagnosis can tell
                        // them apart.
                        .add(BeginPass{.clearStencil = 0x5B})
                        .add(SetState{{.front = {.writeMask = high ? 0xF0U : 0x01U},
                                       .back = {.writeMask = 0x3C}}})
                        .add(Clear{.stencil = value});
                });

    const Dimension<Aspects> secondAspects = prefixed("then_", aspectChoices());
    catalog.add("clear.sequence", "Clears twice, with nothing, a new pass or a flush in between.",
                rules::kClear,
                pairwise(every<ClearMethod>("method"), aspectChoices(),
                         every<ClearMethod>("then_method", "then_"), secondAspects,
                         eitherOf("area", "whole", "part"), every<Gap>("gap"),
                         eitherOf("check", "read", "tested"), crossedFormats(), routes())
                    .where([](ClearMethod, Aspects first, ClearMethod method, Aspects second,
                              bool partial, Gap, bool, Format format, const Route&) {
                        return first.fits(format) && second.fits(format) &&
                               !(partial && method == ClearMethod::Image);
                    }),
                twoClears);

    // Every order of methods and aspects, since drivers merge and defer exactly these.
    catalog.add(
        "clear.in_a_row", "Clears twice in a row, by any two methods, and then tests the result.",
        rules::kClear,
        product(every<ClearMethod>("method"), aspectChoices(),
                every<ClearMethod>("then_method", "then_"), secondAspects),
        [](ClearMethod firstMethod, Aspects first, ClearMethod secondMethod, Aspects second) {
            return twoClears(firstMethod, first, secondMethod, second, false, Gap::None, true,
                             Format::Common, {});
        });

    const Dimension<std::uint32_t> values{"value",
                                          {{"x00", 0}, {"x01", 1}, {"x80", 0x80}, {"xff", 0xFF}}};
    catalog.add(
        "clear.large",
        "Clears a large target to a value that fast clears treat specially, and then draws.",
        rules::kClear,
        pairwise(every<ClearMethod>("method"), values, aspectChoices(),
                 eitherOf("depth", "far", "near")),
        [](ClearMethod method, std::uint32_t value, Aspects aspects, bool near) {
            // Large and whole, with the values that fast clears single out.
            SceneBuilder scene({.width = 256, .height = 256});
            scene.add(ClearImage{.stencil = 0x47, .depth = 0.5F});
            addClear(scene, method, aspects, value, near ? 0.0F : 1.0F);
            return scene.draw(testing(Face::Front, kBusyFace), {.quads = {{{61, 35, 130, 99}}}})
                .probe();
        });

    // A fast clear covers whole blocks, and this area begins and ends inside one.
    catalog.add("clear.large_part",
                "Clears a part of a large target whose edges cut through the hardware's blocks.",
                rules::kClear,
                product(eitherOf("method", "load_op", "in_pass"), aspectChoices(),
                        eitherOf("past", "after_upload", "after_clear")),
                [](bool inPass, Aspects aspects, bool cleared) {
                    SceneBuilder scene({.width = kLargeSide, .height = kLargeSide});
                    cleared ? scene.add(ClearImage{.stencil = 0x47, .depth = 0.5F}) : scene.fill();
                    addClear(scene, inPass ? ClearMethod::InPass : ClearMethod::LoadOp, aspects,
                             0x59, 0.6875F, {}, {{21, 35, 202, 179}});
                    return scene;
                });

    catalog.add(
        "clear.ranges", "Clears some of the levels and layers of an image, outside a pass.",
        rules::kClear,
        pairwise(aspectChoices(), eitherOf("levels", "one_level", "two_levels"),
                 eitherOf("layers", "one_layer", "two_layers"), crossedFormats())
            .where([](Aspects aspects, bool, bool, Format format) { return aspects.fits(format); }),
        [](Aspects aspects, bool levels, bool layers, Format format) {
            return SceneBuilder({.format = format, .width = 32, .levels = 4, .layers = 4})
                .fillAll()
                .add(ClearImage{{0, 1, 1},
                                levels ? 2 : 1,
                                layers ? 2 : 1,
                                aspects.stencil ? std::optional(0x59U) : std::nullopt,
                                aspects.depth ? std::optional(0.6875F) : std::nullopt});
        });
}

} // namespace stencil
