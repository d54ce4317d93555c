#include "scene_file/scene_file.hpp"
#include "suite/check/executor.hpp"
#include "suite/check/imitating_device_test.hpp"
#include "suite/check/judge.hpp"

#include <gmock/gmock.h>

// The verdicts on drivers that differ from the model in one chosen way.
namespace stencil {
namespace {

CaseRecord verdictOn(
    const std::string& text, const Dialect& dialect, const Change& change = [](Scene&) {}) {
    const auto file = std::make_shared<const SceneFile>(parseSceneFile(text, "f"));
    Renderer renderer(std::make_unique<ImitatingDevice>(dialect, change));
    return execute(renderer, {.build = [&] { return file->scene; }, .file = file},
                   {.diagnose = Diagnose::Never})
        .record;
}

template <class Kind> Change toEach(const std::function<void(Kind&)>& edit) {
    return [edit](Scene& scene) {
        for (Command& command : scene.commands) {
            if (auto* typed = std::get_if<Kind>(&command)) {
                edit(*typed);
            }
        }
    };
}

Change replacingReference(int old, int instead) {
    return toEach<SetState>([=](SetState& set) {
        set.state.front.reference =
            set.state.front.reference == old ? instead : set.state.front.reference;
    });
}

TEST(Verdict, AWideReferenceExcusesOnlyTheSamplesThatItReached) {
    const std::string scene = R"({"commands": ["upload", "begin_pass",
        {"state": {"stencil_test": true, "both": {"pass": "replace", "reference": 55}}},
        {"draw": {"quads": [[0, 0, 8, 8]]}},
        {"state": {"both": {"reference": 346}}}, {"draw": {"quads": [[15, 15, 1, 1]]}}]})";
    for (const Api api : {Api::OpenGl, Api::D3d12}) {
        const CaseRecord elsewhere = verdictOn(scene, {api}, replacingReference(55, 54));
        EXPECT_EQ(elsewhere.result.outcome, Status::Fail);
        EXPECT_EQ(elsewhere.mismatched, 64U);
        const CaseRecord there = verdictOn(scene, {api}, replacingReference(346, 7));
        EXPECT_EQ(there.result.outcome, Status::Warn);
        EXPECT_EQ(there.mismatched, 1U);
        EXPECT_EQ(verdictOn(scene, {api}).result.outcome, Status::Pass);
    }
}

TEST(Verdict, OpenGlMustClampAWideReferenceForTheTest) {
    const std::string scene = R"({"commands": ["upload", "begin_pass",
        {"state": {"stencil_test": true, "both": {"compare": "equal", "pass": "invert", "fail": "keep", "reference": 346}}}, "draw"]})";
    EXPECT_EQ(verdictOn(scene, {Api::OpenGl}, replacingReference(346, 90)).result.outcome,
              Status::Fail);
}

TEST(Verdict, PointsOutsideTheViewportAreJudgedByEachApisRule) {
    const std::string scene = R"({"route": {"read_back": "copy"},
        "commands": [{"upload": {"stencil": 0, "depth": 1}}, "begin_pass",
        {"state": {"stencil_test": true, "both": {"pass": "invert"}, "viewport": [0, 0, 8, 8]}},
        {"draw": {"primitive": "points", "quads": [[0, 0, 16, 16]]}}]})";
    const Change unclipped = toEach<SetState>([](SetState& set) { set.state.viewport.reset(); });
    const auto outcomeOn = [&](const Dialect& dialect) {
        return verdictOn(scene, dialect, unclipped).result.outcome;
    };
    EXPECT_EQ(outcomeOn({Api::Vulkan}), Status::Fail);
    EXPECT_EQ(outcomeOn({.api = Api::Vulkan, .keepsPointsOutsideViewport = true}), Status::Pass);
    EXPECT_EQ(outcomeOn({Api::OpenGl}), Status::Warn);
    EXPECT_EQ(outcomeOn({Api::Gles}), Status::Pass);
    EXPECT_EQ(outcomeOn({Api::D3d12}), Status::Fail);
    const Change noOp = toEach<SetState>([](SetState& set) { set.state.stencilTest = false; });
    EXPECT_EQ(verdictOn(scene, {Api::Gles}, noOp).mismatched, 64U);
}

TEST(Verdict, OnlyDirect3DMayCountNothingForADrawWithoutOutputs) {
    const auto outcomeOn = [](Api api, const std::string& state) {
        const Change dropped = toEach<Draw>([](Draw& draw) { draw.condition = false; });
        return verdictOn(
                   R"({"targets": [{"color": false}], "commands": ["upload", "begin_pass", {"state": )" +
                       state +
                       R"(}, {"draw": {"shader": {"effect": "absent"}, "occlusion_query": true}}]})",
                   {.api = api, .exactOcclusionCounts = true}, dropped)
            .result.outcome;
    };
    EXPECT_EQ(outcomeOn(Api::D3d12, "{}"), Status::Pass);
    EXPECT_EQ(outcomeOn(Api::D3d12, R"({"stencil_test": true})"), Status::Fail);
    EXPECT_EQ(outcomeOn(Api::Vulkan, "{}"), Status::Fail);
}

TEST(Verdict, Direct3DIsOnlyWarnedForCountingEarlyBeforeTheSampleMask) {
    const auto outcomeWith = [](const std::string& op) {
        return verdictOn(R"({"targets": [{"color": false}], "commands": ["upload", "begin_pass",
            {"state": {"stencil_test": true, "sample_mask": 0, "both": {"pass": ")" +
                             op + R"("}}},
            {"draw": {"shader": {"early_tests": true}, "occlusion_query": true}}]})",
                         {.api = Api::D3d12, .exactOcclusionCounts = true},
                         toEach<SetState>([](SetState& set) { set.state.sampleMask = kAllBits; }))
            .result.outcome;
    };
    EXPECT_EQ(outcomeWith("keep"), Status::Warn);
    EXPECT_EQ(outcomeWith("invert"), Status::Fail);
}

TEST(Verdict, LosingKeptStencilUnderStoreOpNoneIsAWarningUnlessTheMaskIsZero) {
    const auto outcomeWith = [](const std::string& mask) {
        return verdictOn(R"({"commands": ["upload", {"begin_pass": {"stencil": {"store": "none"}}},
            {"state": {"stencil_test": true, "both": {"write_mask": )" +
                             mask + R"(}}}, "draw"]})",
                         {Api::Vulkan}, toEach<BeginPass>([](BeginPass& pass) {
                             pass.stencil.store = pass.stencil.store == StoreOp::None
                                                      ? StoreOp::DontCare
                                                      : pass.stencil.store;
                         }))
            .result.outcome;
    };
    EXPECT_EQ(outcomeWith("255"), Status::Warn);
    EXPECT_EQ(outcomeWith("0"), Status::Fail);
}

TEST(Verdict, DrawnDepthMayErrByOnePartIn100000AndClearedDepthMayNot) {
    const std::string scene =
        R"({"commands": [{"clear_image": {"stencil": 0, "depth": 0.75}}, "begin_pass",
        {"state": {"depth_test": true}}, {"draw": {"quads": [[0, 0, 8, 8]]}}]})";
    const auto drawnOffBy = [](float error) {
        return toEach<Draw>([error](Draw& draw) { draw.quads.front().depth += error; });
    };
    EXPECT_EQ(verdictOn(scene, {}, drawnOffBy(0.9e-5F)).result.outcome, Status::Pass);
    EXPECT_EQ(verdictOn(scene, {}, drawnOffBy(1.1e-5F)).result.outcome, Status::Fail);
    const Change cleared = toEach<ClearImage>([](ClearImage& clear) { clear.depth = 0.750001F; });
    EXPECT_EQ(verdictOn(scene, {}, cleared).result.outcome, Status::Fail);
}

TEST(Verdict, AWrongExpectNeitherBlamesNorExcusesTheDriver) {
    const std::string scene = R"({"commands": ["upload", "begin_pass",
        {"state": {"stencil_test": true, "both": {"pass": "replace", "reference": 5}}}, "draw"], "expect": [{"stencil": 6}]})";
    const CaseRecord right = verdictOn(scene, {});
    EXPECT_EQ(right.result.outcome, Status::Pass);
    EXPECT_EQ(right.sceneErrors.size(), 1U);
    EXPECT_EQ(verdictOn(scene, {}, replacingReference(5, 6)).result.outcome, Status::Fail);
}

TEST(Verdict, AFileThatChecksNoStencilDoesNotPass) {
    for (const char* scene : {"{}", R"({"targets": [{"color": false}]})"}) {
        const CaseRecord record = verdictOn(scene, {});
        EXPECT_EQ(record.result.outcome, Status::Warn) << scene;
        EXPECT_EQ(record.sceneErrors.size(), 1U) << scene;
    }
}

TEST(Verdict, ASceneIsSkippedWhereItIsNotMeantOrNotValid) {
    EXPECT_EQ(
        verdictOn(R"({"apis": ["gles"], "commands": ["upload"]})", {Api::OpenGl}).result.outcome,
        Status::Skip);
    const std::string wildDepth =
        R"({"targets": [{"format": "d32s8"}, {"format": "d32s8"}], "commands": [
        {"clear_image": {"stencil": 1}}, {"copy": {"to": {"target": 1}, "method": "buffer"}}]})";
    EXPECT_EQ(verdictOn(wildDepth, {Api::Vulkan}).result.outcome, Status::Skip);
    EXPECT_EQ(verdictOn(wildDepth, {Api::OpenGl}).result.outcome, Status::Pass);
}

} // namespace
} // namespace stencil
