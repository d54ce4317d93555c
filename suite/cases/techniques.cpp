#include "suite/cases/techniques.hpp"

#include "suite/cases/families.hpp"

// What applications do with stencil. techniques_test.cpp checks the model's picture of each.
namespace stencil::techniques {
namespace {

using namespace artwork;

SceneBuilder blankCanvas() {
    return SceneBuilder({.width = kCanvas.width, .height = kCanvas.height})
        .add(BeginPass{.stencil = {.load = LoadOp::Clear},
                       .depth = {.load = LoadOp::Clear},
                       .clearColor = kBlack});
}

State twoSided(const FaceState& face, std::uint32_t colorMask = 0xF) {
    return {.stencilTest = true, .front = face, .back = face, .colorMask = colorMask};
}

State where(CompareOp compare, int reference) {
    return twoSided({.compare = compare, .reference = reference});
}
State marking(int reference) {
    return twoSided({.pass = StencilOp::Replace, .reference = reference}, 0);
}
Draw everywhere(Color color) { return {.quads = {{kCanvas}}, .color = color}; }

SceneBuilder compositing(bool overlay) {
    SceneBuilder scene = blankCanvas();
    scene.draw(marking(1), paint(roundedBox(overlay ? kOverlay : kMirror, 12), {}));
    paintDay(scene, where(CompareOp::NotEqual, 1));
    if (!overlay) {
        paintNight(scene, where(CompareOp::Equal, 1));
        return scene;
    }
    return scene.draw(where(CompareOp::Equal, 1), everywhere({30, 30, 30, 255}))
        .add(paint([](int x, int y) { return x % 10 < 7 && y > 90 + x / 10 * 7 % 20; }, kInk));
}

SceneBuilder clipping(int inside) {
    SceneBuilder scene = blankCanvas();
    State mask = twoSided({.depthFail = StencilOp::Replace, .reference = 1});
    mask.depthTest = true;
    mask.depthCompare = CompareOp::Never;
    scene.draw(mask, paint(flower(22), kInk));
    paintDay(scene, where(CompareOp::Equal, inside));
    return scene.add(Clear{.stencil = 0});
}

SceneBuilder decal() {
    SceneBuilder scene = blankCanvas();
    paintDay(scene, {});
    State road = twoSided({.pass = StencilOp::Replace, .reference = 1});
    road.depthTest = true;
    return scene.draw({.depthTest = true}, paint(box(kPole), {120, 70, 40, 255}, 0.125F))
        .draw(road, paint(isRoad, {70, 70, 75, 255}, 0.25F))
        .draw(where(CompareOp::Equal, 1), paint(isStripe, kMarking, 0.25F));
}

using Painter = std::function<void(SceneBuilder&, const State&)>;

Painter plain(Color color) {
    return [=](SceneBuilder& scene, const State& state) { scene.draw(state, everywhere(color)); };
}

/// In each frame another third of the pixels shows the new picture.
SceneBuilder dissolve(bool uploaded, int frame, const Painter& from, const Painter& to) {
    SceneBuilder scene = blankCanvas();
    const Pattern noise{Pattern::Kind::Noise, 3};
    for (int step = 0; step <= frame; ++step) {
        const Region switches = [&](int x, int y) {
            return noise.at(x / 2, y / 2) % kLastFrame == step - 1;
        };
        if (uploaded) {
            // Each frame's mask is the same noise again, under a higher threshold.
            scene.add(Upload{.stencil = noise, .depth = DepthPattern{1}});
        } else {
            scene.add(Clear{.depth = 1.0F});
            if (step > 0) {
                scene.draw(marking(0xFF), paint(switches, {}));
            }
        }
        const int threshold = uploaded ? step * 0xFF / kLastFrame : 0;
        const CompareOp isNew = step == 0  ? CompareOp::Never
                                : uploaded ? CompareOp::GreaterEqual
                                           : CompareOp::Less;
        from(scene, where(static_cast<CompareOp>(7 - indexOf(isNew)), threshold));
        to(scene, where(isNew, threshold));
    }
    return scene;
}

SceneBuilder swipe(int frame) {
    SceneBuilder scene = blankCanvas();
    State sliding = where(CompareOp::Equal, 1);
    sliding.viewport = kCanvas.moved(swipeEdge(frame) - kCanvas.width, 0);
    if (frame > 0) {
        scene.draw(marking(1), {.quads = {{{0, 0, swipeEdge(frame), kCanvas.height}}}});
    }
    paintDay(scene, where(CompareOp::Equal, 0));
    paintNight(scene, sliding);
    return scene;
}

SceneBuilder outline(bool embossed) {
    SceneBuilder scene = blankCanvas();
    paintDay(scene, {});
    scene.draw(marking(1), paint(flower(19), {}))
        .draw(where(CompareOp::NotEqual, 1), paint(flower(22), kInk));
    return embossed ? scene.draw(where(CompareOp::Equal, 1), everywhere({245, 190, 200, 255}))
                    : scene;
}

SceneBuilder silhouette() {
    SceneBuilder scene = blankCanvas();
    scene.draw(marking(1), paint(flower(22), {}));
    paintDay(scene, where(CompareOp::NotEqual, 1));
    return scene.draw(where(CompareOp::Equal, 1), everywhere(kBlack));
}

/// A closed prism from the caster away from the light, with its outside clockwise.
Draw shadowVolume() {
    std::array<Vertex, 4> nearCap{};
    std::array<Vertex, 4> farCap{};
    for (std::size_t i = 0; i < 4; ++i) {
        const int x = i == 1 || i == 2 ? kCaster.right() : kCaster.x;
        const int y = i >= 2 ? kCaster.bottom() : kCaster.y;
        nearCap[i] = {static_cast<float>(x), static_cast<float>(y), kNearCap};
        farCap[i] = {static_cast<float>(x + kShadowShift[0]),
                     static_cast<float>(y + kShadowShift[1]), kFarCap};
    }
    Draw draw{.quads = {{kCaster, Winding::Clockwise, kNearCap},
                        {kCaster.moved(kShadowShift[0], kShadowShift[1]), Winding::CounterClockwise,
                         kFarCap}}};
    for (std::size_t i = 0; i < 4; ++i) {
        const std::size_t next = (i + 1) % 4;
        draw.triangles.push_back({nearCap[next], nearCap[i], farCap[i]});
        draw.triangles.push_back({nearCap[next], farCap[i], farCap[next]});
    }
    return draw;
}

SceneBuilder shadow(bool depthFail, bool onePass) {
    SceneBuilder scene = blankCanvas();
    scene.draw({.depthTest = true}, paint(box(kCaster), kInk, 0.125F))
        .add(paint(box(kShelf), {120, 170, 220, 255}, kShelfDepth))
        .add(paint(box(kCanvas), {235, 225, 200, 255}, kWallDepth));
    State counting{.stencilTest = true, .depthTest = true, .depthWrite = false, .colorMask = 0};
    const OpSlot slot = depthFail ? OpSlot::DepthFail : OpSlot::Pass;
    const Face entering = depthFail ? Face::Back : Face::Front;
    counting.face(entering).op(slot) = StencilOp::IncrWrap;
    counting.face(opposite(entering)).op(slot) = StencilOp::DecrWrap;
    for (const CullMode cull :
         onePass ? std::vector{CullMode::None} : std::vector{CullMode::Back, CullMode::Front}) {
        counting.cull = cull;
        scene.draw(counting, shadowVolume());
    }
    State darkening = where(CompareOp::NotEqual, 0);
    darkening.blend = Blend::Alpha;
    return scene.draw(darkening, everywhere({0, 0, 30, 140}));
}

SceneBuilder threeQuadsOn(SceneBuilder scene, bool queriesFirst) {
    using enum StencilOp;
    const std::array<FaceState, 3> faces{{{CompareOp::Always, Keep, Replace, Replace, 1},
                                          {CompareOp::Always, Keep, IncrSat, IncrSat, 0},
                                          {CompareOp::Equal, Keep, Keep, Keep, 2}}};
    const std::array<Color, 3> colors{{{70, 110, 220, 255}, {70, 190, 110, 255}, kInk}};
    for (std::size_t i = 0; i < 3; ++i) {
        State state = twoSided(faces[i]);
        state.depthTest = true;
        scene.draw(state, {.quads = {{kThreeQuads[i], Winding::Clockwise,
                                      0.75F - 0.25F * static_cast<float>(i)}},
                           .color = colors[i],
                           .queryState = queriesFirst && i == 0});
    }
    return scene;
}

SceneBuilder threeQuads() { return threeQuadsOn(blankCanvas(), false); }

/// As the sample was written: on WebGL's canvas, which is antialiased by default.
SceneBuilder threeQuadsOnCanvas() {
    SceneBuilder scene(
        {.width = kCanvas.width, .height = kCanvas.height, .storage = Storage::Window},
        {.antialias = true});
    scene.add(BeginPass{.stencil = {.load = LoadOp::Clear},
                        .depth = {.load = LoadOp::Clear},
                        .clearColor = kBlack});
    return threeQuadsOn(scene, true);
}

SceneBuilder pathFill(bool nonZero) {
    State counting = twoSided({.pass = nonZero ? StencilOp::IncrWrap : StencilOp::Invert}, 0);
    counting.back.pass = nonZero ? StencilOp::DecrWrap : StencilOp::Invert;
    Draw fan;
    for (std::size_t i = 1; i + 1 < kStar.size(); ++i) {
        fan.triangles.push_back({kStar[0], kStar[i], kStar[i + 1]});
    }
    return blankCanvas()
        .draw({}, everywhere(kMarking))
        .draw(counting, fan)
        .draw(where(CompareOp::NotEqual, 0), everywhere(kInk));
}

SceneBuilder nestedClips() {
    SceneBuilder scene = blankCanvas();
    const std::array clips{roundedBox({8, 8, 104, 96}, 14), disc(80, 72, 46),
                           roundedBox({20, 56, 104, 28}, 8)};
    const std::array<Color, 3> colors{{{225, 230, 240, 255}, {90, 140, 220, 255}, kInk}};
    const auto step = [&](int level, StencilOp op, int clip) {
        scene.draw(twoSided({.compare = CompareOp::Equal, .pass = op, .reference = level}, 0),
                   paint(clips[clip], {}));
    };
    for (int level = 0; level < 3; ++level) {
        step(level, StencilOp::IncrSat, level);
        scene.draw(where(CompareOp::Equal, level + 1), everywhere(colors[level]));
    }
    for (int level = 3; level > 0; --level) {
        step(level, StencilOp::DecrSat, level - 1);
    }
    return scene;
}

} // namespace
} // namespace stencil::techniques

void stencil::addTechniqueCases(Catalog& catalog) {
    using namespace techniques;
    const auto add = [&](const std::string& name, std::string_view description,
                         const auto& parameters, auto build) {
        Family& family = catalog.add("techniques." + name, description, rules::kWholePipeline,
                                     parameters, build);
        family.exhibit = Exhibit::Picture;
        family.cost = 3;
    };
    const Dimension<int> frames{
        "frame", {{"frame0", 0}, {"frame1", 1}, {"frame2", 2}, {"frame3", kLastFrame}}};
    add("compositing", "Puts two pictures together through a mask.",
        product(eitherOf("picture", "mirror", "overlay")), compositing);
    add("clipping", "Clips a picture to a shape, with the mask written by the depth-fail op.",
        product(Dimension<int>{"side", {{"outside", 0}, {"inside", 1}}}), clipping);
    add("decal", "Paints markings on a road, and only where the road is visible.", product(),
        decal);
    add("dissolve", "Draws one frame of a dissolve between two pictures.",
        product(eitherOf("mask", "stepped", "uploaded"), frames),
        [](bool uploaded, int frame) { return dissolve(uploaded, frame, paintDay, paintNight); });
    add("fade", "Draws one frame of a fade to or from a plain colour.",
        product(eitherOf("direction", "in_from_black", "out_to_white"), frames),
        [](bool out, int frame) {
            return out ? dissolve(false, frame, paintDay, plain(kWhite))
                       : dissolve(false, frame, plain(kBlack), paintDay);
        });
    add("swipe", "Draws one frame of a picture that slides over another.", product(frames), swipe);
    add("outline", "Draws the outline of a shape.", product(eitherOf("style", "rim", "embossed")),
        outline);
    add("silhouette", "Draws the silhouette of a shape.", product(), silhouette);
    add("shadow_volume", "Casts a shadow by counting the faces of a shadow volume.",
        product(eitherOf("counting", "depth_pass", "depth_fail"),
                eitherOf("passes", "two_passes", "one_pass")),
        shadow);
    add("three_quads", "Draws a third quad only where two others overlap.", product(), threeQuads);
    add("three_quads_on_canvas",
        "Does the same on WebGL's canvas, and asks for its bits of stencil.", product(),
        threeQuadsOnCanvas);
    add("path_fill", "Fills a star by counting the windings of a fan of triangles.",
        product(eitherOf("fill_rule", "even_odd", "non_zero")), pathFill);
    add("nested_clips", "Nests three clips, and takes them off again.", product(), nestedClips);
}
