#include "backends/lack.hpp"
#include "backends/lowering.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/check/diagnosis.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace stencil {
namespace {

/// What a driver that did exactly this would return.
Frame frameLike(const Expected& expected) {
    Frame frame;
    for (const ExpectedSurface& surface : expected.surfaces) {
        Surface& actual = frame.surfaces.emplace_back(Surface{surface.place, surface.grid});
        for (const Sample& sample : surface.samples) {
            actual.stencil.push_back(sample.stencil.value_or(0xCD));
            actual.depth.push_back(sample.depth.value_or(Depth{-1}).value);
            actual.color.push_back(sample.color.value_or(Shade{{1, 2, 3, 4}}).value);
        }
    }
    for (const ExpectedMeasurement& measurement : expected.measurements) {
        frame.measurements.push_back(measurement.min);
    }
    return frame;
}

Scene caseScene(std::string_view name) { return Catalog::all().find(name).value().build(); }

TEST(Judge, AllowsDepthOneStepAndStencilNone) {
    const Scene scene = caseScene("calibration.round_trip/d16s8");
    const Expected expected = evaluate(scene);
    const auto passesAfter = [&](const std::function<void(Surface&)>& change) {
        Frame frame = frameLike(expected);
        change(frame.surfaces.front());
        return judge(scene, expected, frame).passed();
    };
    EXPECT_TRUE(passesAfter([](Surface& s) { s.depth[9] += 1.0F / 0xFFFF; }));
    EXPECT_FALSE(passesAfter([](Surface& s) { s.depth[9] += 2.0F / 0xFFFF; }));
    EXPECT_FALSE(passesAfter([](Surface& s) { s.depth[9] = NAN; }));
    EXPECT_FALSE(passesAfter([](Surface& s) { s.stencil.back() ^= 1U; }));
    EXPECT_FALSE(passesAfter([](Surface& s) { s.color[9][3] = 1; }));
}

TEST(Judge, NamesTheFirstWrongSample) {
    const Scene scene = caseScene("multisample.read_back/x4/test_draws/s8");
    const Expected expected = evaluate(scene);
    Frame frame = frameLike(expected);
    ++frame.surfaces[0].stencil[frame.surfaces[0].grid.index(5, 7, 2)];
    const Judgement judgement = judge(scene, expected, frame);
    const SamplePosition at = judgement.first.value().position;
    EXPECT_EQ((std::array{at.x, at.y, at.sample}), (std::array{5, 7, 2}));
    EXPECT_EQ(judgement.checked[0], 2048U);
    EXPECT_EQ(judgement.wrong[0], 1U);
}

TEST(Judge, AcceptsAnotherSampleOrderOnlyIfAllPixelsShareIt) {
    const Scene scene = caseScene("multisample.read_back/x4/test_draws/s8");
    const Expected expected = evaluate(scene);
    for (const std::ptrdiff_t shift : {512, 511}) {
        Frame frame = frameLike(expected);
        std::vector<StencilValue>& values = frame.surfaces[0].stencil;
        std::rotate(values.begin(), values.begin() + shift, values.end());
        matchSampleOrder(scene, expected, frame);
        EXPECT_EQ(judge(scene, expected, frame).passed(), shift == 512);
    }
}

Scene withSaturatingDecrement(Scene scene) {
    for (Command& command : scene.commands) {
        if (auto* set = std::get_if<SetState>(&command);
            set != nullptr && set->state.front.pass == StencilOp::DecrWrap) {
            set->state.front.pass = StencilOp::DecrSat;
        }
    }
    return scene;
}

TEST(Diagnosis, NamesOnlyAModelThatFitsExactly) {
    const Scene scene = caseScene("ops.slot/decr_wrap/on_pass/front/d24s8");
    Frame frame = frameLike(evaluate(withSaturatingDecrement(scene)));
    EXPECT_THAT(diagnose(scene, {}, frame, judge(scene, evaluate(scene), frame)).fitting,
                testing::ElementsAre("DECR_WRAP saturates at 0", "the wrapping ops saturate"));
    ++frame.surfaces[0].stencil[100];
    EXPECT_THAT(diagnose(scene, {}, frame, judge(scene, evaluate(scene), frame)).fitting,
                testing::IsEmpty());
}

TEST(Lowering, NeverChangesWhatTheModelExpects) {
    // A device with no copies, one reference for both faces, and no known sample position.
    Capabilities bare{.dialect = {Api::OpenGl}, .features = {Feature::SampleMask}};
    for (std::uint64_t index = 0; index < 300; ++index) {
        const Scene scene = randomScene({11, index});
        bare.features.set(Feature::SeparateFaceValues,
                          featuresOf(scene).has(Feature::SeparateFaceValues));
        Lowering lowering(scene, bare, 1);
        for (const Command& command : scene.commands) {
            lowering.add(command);
        }
        const Frame lowered = frameLike(evaluate(std::move(lowering).finish(), bare.dialect));
        const std::optional<WrongSample> wrong =
            judge(scene, evaluate(scene, bare.dialect), lowered).first;
        ASSERT_FALSE(wrong.has_value()) << nameOf(wrong->aspect) << " at " << wrong->position.x
                                        << ", " << wrong->position.y << " of " << sceneText(scene);
    }
}

TEST(Capabilities, AnOptionalLackSkipsAndAMandatoryOneFails) {
    Capabilities device{.dialect = {Api::D3d12},
                        .features = profileOf(Api::D3d12).mandatory,
                        .formats = {{Format::D24S8, {1}}, {Format::None, {1}}}};
    device.deriveFormatFeatures();
    const auto lackOf = [&](std::string_view name) {
        return findLack(withDeviceFormats(caseScene(name), device), device);
    };
    EXPECT_FALSE(lackOf("calibration.round_trip/d24s8").has_value());
    EXPECT_EQ(lackOf("calibration.round_trip/s8")->message, "not in Direct3D 12: format s8");
    EXPECT_FALSE(lackOf("multisample.read_back/x2/test_draws/d24s8")->mandatory);
    EXPECT_TRUE(lackOf("multisample.read_back/x4/test_draws/d24s8")->mandatory);
    EXPECT_TRUE(lackOf("calibration.round_trip/d32s8")->mandatory);
}

} // namespace
} // namespace stencil
