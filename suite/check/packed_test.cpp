#include "reference/validate.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/random.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/check/executor.hpp"
#include "suite/check/imitating_device_test.hpp"
#include "suite/check/judge.hpp"

#include <gmock/gmock.h>

// The model and the judge over spans say what the plain ones say.
namespace stencil {
namespace {

auto fieldsIn(const Expected& expected) {
    std::vector<std::tuple<std::string, std::uint64_t, std::uint64_t>> measurements;
    measurements.reserve(expected.measurements.size());
    for (const ExpectedMeasurement& each : expected.measurements) {
        measurements.emplace_back(each.what, each.min, each.max);
    }
    return std::tuple(measurements, expected.advisory, expected.uploadsUndefinedDepth);
}

bool areIdentical(const Expected& one, const Expected& other) {
    const auto sameSamples = [](const ExpectedSurface& a, const ExpectedSurface& b) {
        return std::equal(a.samples.begin(), a.samples.end(), b.samples.begin(), b.samples.end(),
                          [](const Sample& x, const Sample& y) {
                              return x == y && areIdentical(x.depth, y.depth);
                          });
    };
    return fieldsIn(one) == fieldsIn(other) &&
           std::equal(one.surfaces.begin(), one.surfaces.end(), other.surfaces.begin(),
                      other.surfaces.end(), sameSamples);
}

/// What the model expects, with some samples a little or a lot off, and the samples in any order.
Frame noisyFrameOf(const Expected& expected, Random& random) {
    Frame frame;
    for (const ExpectedSurface& surface : expected.surfaces) {
        Surface& made = frame.surfaces.emplace_back(Surface{surface.place, surface.grid});
        const int rarity = random.among({50, 5000, 500000});
        const std::size_t shift = surface.grid.index(0, 0, random.below(surface.grid.samples));
        for (std::size_t i = 0; i < surface.samples.size(); ++i) {
            const Sample& sample = surface.samples[(i + shift) % surface.samples.size()];
            const auto error = [&] { return random.oneIn(rarity) ? random.among({1, 90}) : 0; };
            made.stencil.push_back(sample.stencil.value_or(0) ^ error());
            made.depth.push_back(sample.depth.value_or(Depth{}).value +
                                 static_cast<float>(error()) / 200000);
            made.color.push_back(sample.color.value_or(Shade{}).value);
            made.color.back()[1] ^= error();
        }
    }
    return frame;
}

auto fieldsIn(const Judgement& judgement) {
    const WrongSample first = judgement.first.value_or(WrongSample{});
    return std::tuple(judgement.checked, judgement.wrong, judgement.wrongMeasurement, first.surface,
                      first.aspect, first.position.x, first.position.y, first.position.sample);
}

TEST(PackedModel, EqualsThePlainOneOnRandomScenes) {
    Random random(5);
    int compared = 0;
    for (std::uint64_t index = 0; index < 800; ++index) {
        const Scene scene = randomScene({17, index, random.between(1, kRandomGenerators)});
        const Dialect dialect{.api = random.any<Api>(),
                              .standardSamplePositions = random.oneIn(2),
                              .exactOcclusionCounts = true,
                              .statedRulesOnly = random.oneIn(4)};
        const std::optional<PackedExpected> packed = evaluatePacked(scene, dialect);
        ASSERT_EQ(packed.has_value(), !needsPlainModel(scene));
        if (!packed) {
            continue;
        }
        ++compared;
        const Expected plain = evaluate(scene, dialect);
        ASSERT_TRUE(areIdentical(packed->unpacked(), plain)) << sceneText(scene);

        Frame forPlain = noisyFrameOf(plain, random);
        Frame forPacked = forPlain;
        matchSampleOrder(scene, plain, forPlain);
        matchSampleOrder(scene, *packed, forPacked);
        ASSERT_EQ(fieldsIn(judge(scene, *packed, forPacked)),
                  fieldsIn(judge(scene, plain, forPlain)))
            << sceneText(scene);
    }
    EXPECT_GT(compared, 500);
}

TEST(PackedModel, EqualsThePlainOneOnTheCasesThatUseIt) {
    int compared = 0;
    for (const Case& each : Catalog::all().cases(Tier::Quick)) {
        const Scene scene = each.build();
        if (isWorthPacking(scene) && scene.countSamples() < limits::kPlainSamples / 2) {
            ++compared;
            ASSERT_TRUE(areIdentical(evaluateQuickly(scene), evaluate(scene))) << each.name;
        }
    }
    EXPECT_GT(compared, 50);
}

TEST(PackedModel, AWrongSampleIsFoundInASceneTooLargeToUnpack) {
    Scene scene{
        .targets = {{.format = Format::D24S8, .width = 2100, .height = 2048, .color = false}},
        .commands = {ClearImage{.stencil = 7}},
        .stencilOnly = true};
    ASSERT_GT(scene.countSamples(), limits::kPlainSamples);
    Renderer renderer(std::make_unique<ImitatingDevice>(Dialect{}, [](Scene& job) {
        job.commands.emplace_back(Upload{.area = Rect{2099, 2047, 1, 1}, .stencil = Pattern{}});
    }));
    const CaseRecord record = execute(renderer, {.build = [&] { return scene; }}).record;
    EXPECT_EQ(record.result.outcome, Status::Fail);
    EXPECT_THAT(record.message,
                testing::StartsWith("stencil at (2099, 2047) is 0x00, expected 0x07; 1 of"));
}

} // namespace
} // namespace stencil
