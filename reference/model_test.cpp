#include "reference/model.hpp"
#include "reference/validate.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::HasSubstr;

/// Starts from stencil 0x0f and depth 0.5 everywhere.
Scene sceneOf(const std::vector<Command>& inPass, const BeginPass& pass = {},
              const Target& target = {}) {
    Scene scene{.targets = {target},
                .commands = {ClearImage{.stencil = 0x0F, .depth = 0.5F}, pass}};
    scene.commands.insert(scene.commands.end(), inPass.begin(), inPass.end());
    scene.commands.emplace_back(EndPass{});
    EXPECT_FALSE(findProblem(scene).has_value());
    return scene;
}

SetState stateOf(const FaceState& face, State rest = {}) {
    rest.stencilTest = true;
    rest.front = rest.back = face;
    return {rest};
}

Sample sampleAfter(const Scene& scene, Api api = Api::Vulkan, int x = 0, int sample = 0) {
    return evaluate(scene, {api}).surfaces.front().at(x, 0, sample);
}

Draw quadAt(float depth, const Shader& shader = {}) {
    return {.quads = {{.depth = depth}}, .shader = shader};
}

constexpr FaceState kThreeOps{CompareOp::Equal, StencilOp::Zero, StencilOp::Invert,
                              StencilOp::IncrSat, 0x0F};

TEST(Model, DepthIsWrittenOnlyWhereBothTestsPass) {
    const Sample passed =
        sampleAfter(sceneOf({stateOf(kThreeOps, {.depthTest = true}), quadAt(0.25F)}));
    EXPECT_EQ(passed, (Sample{0x10, Depth{0.25F}, Shade{{255, 255, 255, 255}, 1}}));
    const Sample behind =
        sampleAfter(sceneOf({stateOf(kThreeOps, {.depthTest = true}), quadAt(0.75F)}));
    EXPECT_EQ(behind, (Sample{0xF0, Depth{0.5F}, Shade{}}));
    const Sample rejected = sampleAfter(sceneOf(
        {stateOf({CompareOp::Never, StencilOp::Zero}, {.depthTest = true}), quadAt(0.25F)}));
    EXPECT_EQ(rejected, (Sample{0x00, Depth{0.5F}, Shade{}}));
}

TEST(Model, WithoutTheDepthTestThePassOpRunsAndDepthStays) {
    const Sample sample = sampleAfter(sceneOf({stateOf(kThreeOps), quadAt(0.75F)}));
    EXPECT_EQ(sample.stencil, 0x10);
    EXPECT_EQ(sample.depth, Depth{0.5F});
}

TEST(Model, ATieInDepthIsUndefinedUnlessBothOutcomesAgree) {
    EXPECT_EQ(sampleAfter(sceneOf({stateOf(kThreeOps, {.depthTest = true}), quadAt(0.5F)})).stencil,
              std::nullopt);
    const FaceState alike{.depthFail = StencilOp::Invert, .pass = StencilOp::Invert};
    EXPECT_EQ(sampleAfter(sceneOf({stateOf(alike, {.depthTest = true}), quadAt(0.5F)})).stencil,
              0xF0);
}

TEST(Model, WindingAndCullingPickTheFace) {
    State state{.stencilTest = true,
                .front = {.pass = StencilOp::Zero},
                .back = {.pass = StencilOp::Invert}};
    EXPECT_EQ(sampleAfter(sceneOf({SetState{state}, quadAt(0)})).stencil, 0x00);
    state.frontFace = Winding::CounterClockwise;
    EXPECT_EQ(sampleAfter(sceneOf({SetState{state}, quadAt(0)})).stencil, 0xF0);
    state.cull = CullMode::Back;
    EXPECT_EQ(sampleAfter(sceneOf({SetState{state}, quadAt(0)})).stencil, 0x0F);
    EXPECT_EQ(
        sampleAfter(sceneOf({SetState{state}, Draw{.quads = {{}}, .primitive = Primitive::Points}}))
            .stencil,
        0x00);
}

TEST(Model, AWideReferenceFollowsItsApi) {
    const Scene scene =
        sceneOf({stateOf({.pass = StencilOp::Replace, .reference = 0x15A}), quadAt(0)});
    EXPECT_EQ(sampleAfter(scene, Api::OpenGl).stencil, 0xFF);
    EXPECT_EQ(sampleAfter(scene, Api::D3d12).stencil, 0x5A);
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan).stencil, std::nullopt);
    EXPECT_TRUE(evaluate(scene, {Api::OpenGl}).advisory);
    EXPECT_FALSE(
        evaluate(sceneOf({stateOf({.compare = CompareOp::Less, .reference = -1}), quadAt(0)}),
                 {Api::OpenGl})
            .advisory);
}

TEST(Model, OnlyOpenGlClearsObeyTheState) {
    const Scene masked = sceneOf({stateOf({.writeMask = 0xF0}), Clear{.stencil = 0x1A0}});
    EXPECT_EQ(sampleAfter(masked, Api::Gles).stencil, 0xAF);
    EXPECT_EQ(sampleAfter(masked, Api::Vulkan).stencil, 0xA0);
    const Scene scissored =
        sceneOf({SetState{{.scissor = Rect{1, 0, 4, 4}}}, Clear{.stencil = 0xA0}});
    EXPECT_EQ(sampleAfter(scissored, Api::OpenGl).stencil, 0x0F);
    EXPECT_EQ(sampleAfter(scissored, Api::OpenGl, 1).stencil, 0xA0);
    EXPECT_EQ(sampleAfter(scissored, Api::D3d12).stencil, 0xA0);
}

TEST(Model, ADiscardedSampleRunsNoOpUnlessTestsAreEarly) {
    const SetState state = stateOf({CompareOp::Never, StencilOp::Invert});
    EXPECT_EQ(sampleAfter(sceneOf({state, quadAt(0, {.discard = true})}), Api::Vulkan, 2).stencil,
              0x0F);
    EXPECT_EQ(sampleAfter(sceneOf({state, quadAt(0, {.discard = true})}), Api::Vulkan, 0).stencil,
              0xF0);
    EXPECT_EQ(sampleAfter(sceneOf({state, quadAt(0, {.discard = true, .earlyTests = true})}),
                          Api::Vulkan, 2)
                  .stencil,
              0xF0);
}

TEST(Model, DontCareUndefinesOneAspectWithinTheArea) {
    const Scene scene =
        sceneOf({}, {.area = Rect{1, 0, 4, 4}, .stencil = {.store = StoreOp::DontCare}});
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan, 0).stencil, 0x0F);
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan, 1).stencil, std::nullopt);
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan, 1).depth, Depth{0.5F});
}

TEST(Model, OnlyAWholeOverwriteDefinesAnUndefinedSample) {
    const BeginPass pass{.stencil = {.load = LoadOp::DontCare}};
    EXPECT_EQ(sampleAfter(
                  sceneOf({stateOf({.pass = StencilOp::Replace, .reference = 7}), quadAt(0)}, pass))
                  .stencil,
              7);
    EXPECT_EQ(sampleAfter(
                  sceneOf({stateOf({.pass = StencilOp::Zero, .writeMask = 0x7F}), quadAt(0)}, pass))
                  .stencil,
              std::nullopt);
}

TEST(Model, EachSampleHasItsOwnValueAndModesResolveThem) {
    Scene scene = sceneOf({stateOf({.pass = StencilOp::Invert}, {.sampleMask = 0b0100}), quadAt(0)},
                          {}, {.samples = 4});
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan, 0, 2).stencil, 0xF0);
    EXPECT_EQ(sampleAfter(scene, Api::Vulkan, 0, 3).stencil, 0x0F);
    scene.targets.emplace_back();
    for (const auto& [mode, value] :
         {std::pair<ResolveMode, std::optional<StencilValue>>{ResolveMode::Max, 0xF0},
          {ResolveMode::Min, 0x0F},
          {ResolveMode::SampleZero, 0x0F},
          {ResolveMode::Any, std::nullopt}}) {
        scene.commands[1] = BeginPass{.stencil = {.resolve = mode}, .resolveTo = Place{1}};
        EXPECT_EQ(evaluate(scene).surfaces[1].at(0, 0).stencil, value) << nameOf(mode);
    }
}

TEST(Model, BlendsAndMasksColour) {
    Draw draw = quadAt(0);
    draw.color = {200, 100, 0, 51};
    const BeginPass pass{.clearColor = Color{100, 200, 50, 255}};
    EXPECT_EQ(sampleAfter(sceneOf({SetState{{.blend = Blend::Add}}, draw}, pass)).color->value,
              (Color{255, 255, 50, 255}));
    EXPECT_EQ(sampleAfter(sceneOf({SetState{{.colorMask = 3, .blend = Blend::Alpha}}, draw}, pass))
                  .color->value,
              (Color{120, 180, 50, 255}));
}

TEST(Model, CountsSamplesThatPassBothTests) {
    Draw draw = quadAt(0, {.discard = true});
    draw.occlusionQuery = true;
    const ExpectedMeasurement count =
        evaluate(sceneOf({draw}), {.exactOcclusionCounts = true}).measurements.at(0);
    EXPECT_EQ(count.min, 128U);
    EXPECT_EQ(count.max, 128U);
}

TEST(Model, PutsNoLimitOnHowOftenOutlinesCoverAPixel) {
    Draw draw = quadAt(0);
    draw.occlusionQuery = true;
    const Scene scene = sceneOf({SetState{{.polygonMode = PolygonMode::Point}}, draw});
    EXPECT_EQ(evaluate(scene, {.exactOcclusionCounts = true}).measurements.at(0).max, UINT64_MAX);
}

TEST(Model, EachQuadOfAStripHasAllItsInstancesFirst) {
    const State state{.stencilTest = true,
                      .front = {.pass = StencilOp::IncrWrap},
                      .back = {.pass = StencilOp::Invert}};
    Draw draw{.quads = {{}, {.winding = Winding::CounterClockwise}}, .instances = 2};
    EXPECT_EQ(sampleAfter(sceneOf({SetState{state}, draw})).stencil, 0x0F);
    draw.primitive = Primitive::Strip;
    EXPECT_EQ(sampleAfter(sceneOf({SetState{state}, draw})).stencil, 0x11);
}

TEST(Model, TakesTheDevicesRealWidth) {
    const Scene scene =
        sceneOf({stateOf({.pass = StencilOp::IncrWrap}), quadAt(0)}, {}, {Format::D24S8});
    EXPECT_EQ(
        evaluate(scene, {.stencilWidths = {{Format::D24S8, 4}}}).surfaces.front().at(0, 0).stencil,
        0);
}

TEST(Model, TellsASamplesHistory) {
    const auto history =
        historyOf(sceneOf({stateOf(kThreeOps, {.depthTest = true}), quadAt(0.75F)}), {}, {});
    ASSERT_EQ(history.size(), 2U);
    EXPECT_EQ(history[1].command, 3U);
    EXPECT_EQ(
        history[1].text,
        "draw, front face: (ref 0x0f & 0xff) equal (stored 0x0f & 0xff) passes; depth less fails; "
        "depth_fail op invert under write mask 0xff");
}

TEST(Model, TellsOfLinesThatMayCoverASampleAndLeaveItAsItWas) {
    const Draw lines{.quads = {{}}, .primitive = Primitive::Lines};
    const auto history = historyOf(
        sceneOf({stateOf({.pass = StencilOp::Replace, .reference = 0x0F}), lines}), {}, {});
    ASSERT_EQ(history.size(), 2U);
    EXPECT_THAT(history[1].text, HasSubstr("if the sample is tested"));
}

TEST(Validation, NamesTheCommandAndTheCure) {
    const std::vector<std::pair<std::vector<Command>, std::string>> refused{
        {{quadAt(0)}, "needs a pass"},
        {{BeginPass{}, Upload{.stencil = Pattern{}}}, "not allowed inside a pass"},
        {{BeginPass{.at = {.layer = 1}}}, "no such level or layer"},
        {{BeginPass{}, Clear{.stencil = 1, .rects = {{8, 8, 9, 1}}}}, "leaves the target"},
        {{Copy{}}, "two different places"}};
    for (const auto& [commands, advice] : refused) {
        const std::optional<Problem> problem = findProblem({.targets = {{}}, .commands = commands});
        ASSERT_TRUE(problem.has_value()) << advice;
        EXPECT_EQ(problem->where, "commands[" + std::to_string(commands.size() - 1) + "]");
        EXPECT_THAT(problem->what, HasSubstr(advice));
    }
}

} // namespace
} // namespace stencil
