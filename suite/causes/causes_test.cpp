#include "reference/validate.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/scene_builder.hpp"
#include "suite/causes/factor_builders.hpp"
#include "suite/causes/sorting.hpp"
#include "suite/check/imitating_device_test.hpp"

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <deque>

// The causes that are found on devices whose bugs are known.
namespace stencil {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

Change onDraws(const std::function<void(State&, const Draw&)>& edit) {
    return [edit](Scene& scene) {
        scene = withStateBeforeEachStep(scene);
        editSteps<Draw>(scene, edit);
    };
}

void indexedIgnoresWriteMask(State& state, const Draw& draw) {
    if (isIndexed(draw.call)) {
        state.front.writeMask = state.back.writeMask = kAllBits;
    }
}

/// No wrong model does this.
void scissorIsTooWide(State& state, const Draw& /*draw*/) {
    if (state.scissor) {
        state.scissor = state.scissor->grown(1);
    }
}

Scene drawing(StencilOp op, DrawCall call, std::optional<Rect> scissor) {
    const FaceState face{.pass = op, .reference = 0x59, .writeMask = 0x3C};
    return SceneBuilder({.format = Format::D24S8, .color = false})
        .fill()
        .draw({.stencilTest = true,
               .front = face,
               .back = face,
               .scissor = scissor,
               .blend = Blend::Add},
              {.quads = {{}}, .call = call})
        .build();
}

class Causes : public testing::Test {
  protected:
    Sorting sort(const Change& bug, const std::vector<Scene>& scenes,
                 Lab::Clock::time_point deadline = Lab::Clock::time_point::max()) {
        Renderer renderer(
            std::make_unique<ImitatingDevice>(Dialect{.exactOcclusionCounts = true}, bug));
        const auto run = [&](const Scene& scene, const ExecutionOptions& options) {
            return execute(
                renderer, {.name = std::to_string(records_.size()), .build = [&] { return scene; }},
                options);
        };
        std::vector<Failure> failures;
        std::vector<Scene> passing;
        for (const Scene& scene : scenes) {
            const CaseRecord& record = records_.emplace_back(run(scene, {}).record);
            if (isWrong(record.result.outcome)) {
                failures.push_back({&record, scene});
            } else {
                passing.push_back(scene);
            }
        }
        Lab lab(
            {.formats = {"d24s8"}},
            [&](const std::string& text, const Procedure& procedure) {
                const Execution done = run(parseScene(text, "experiment"), procedure.options);
                return Observation{done.record, done.effect,
                                   done.effect.empty()
                                       ? std::nullopt
                                       : std::optional(done.scene->expectations.at(0))};
            },
            deadline);
        return sortFailures(failures, lab, [&]() -> const std::vector<Scene>& { return passing; });
    }

    static std::vector<std::string> linesOf(const Sorting& sorting) {
        std::vector<std::string> lines;
        for (const SortedBug& each : sorting.bugs) {
            std::set<std::string> names;
            for (const CaseRecord* member : each.cases) {
                names.insert(member->name);
            }
            lines.push_back(fmt::format("{}: {}", fmt::join(names, " "), each.title));
        }
        return lines;
    }

  private:
    std::deque<CaseRecord> records_;
};

constexpr Rect kBox{4, 4, 6, 6};

TEST_F(Causes, TheTitleHasTheEffectAndEveryValueOfTheTrigger) {
    const Sorting sorting = sort(onDraws(indexedIgnoresWriteMask),
                                 {drawing(StencilOp::Invert, DrawCall::Indexed, {}),
                                  drawing(StencilOp::Zero, DrawCall::IndexedIndirect, kBox)});
    ASSERT_THAT(
        linesOf(sorting),
        ElementsAre(
            "0 1: the write mask is ignored, when the draw is indexed or indexed and indirect"));
    EXPECT_EQ(sorting.bugs[0].bug.needs.back().text(), "the op is any that writes");
    const SmallestScene& smallest = sorting.bugs[0].smallest;
    EXPECT_EQ(countWrittenCommands(smallest.failing), 3U) << sceneText(smallest.failing);
    EXPECT_EQ(smallest.failing.expectations.size(), 1U);
    EXPECT_EQ(std::get<Draw>(smallest.passing.value().commands.at(2)).call, DrawCall::Direct);
}

TEST_F(Causes, WithoutAWrongModelTheEffectIsWhatCanBeSeen) {
    const Sorting sorting =
        sort(onDraws(scissorIsTooWide), {drawing(StencilOp::Invert, DrawCall::Direct, kBox)});
    ASSERT_THAT(
        linesOf(sorting),
        ElementsAre("0: a draw writes samples outside the scissor, when there is a scissor"));
    EXPECT_EQ(&sorting.bugs[0].bug.rule(), &rules::kTarget);
}

TEST_F(Causes, ACaseWithTwoBugsIsUnderBoth) {
    const Change both = onDraws([](State& state, const Draw& draw) {
        indexedIgnoresWriteMask(state, draw);
        scissorIsTooWide(state, draw);
    });
    const Sorting sorting = sort(both, {drawing(StencilOp::Invert, DrawCall::Indexed, {}),
                                        drawing(StencilOp::Invert, DrawCall::Direct, kBox),
                                        drawing(StencilOp::Invert, DrawCall::Indexed, kBox),
                                        drawing(StencilOp::Invert, DrawCall::Direct, {})});
    EXPECT_THAT(linesOf(sorting),
                UnorderedElementsAre(testing::StartsWith("0 2: the write mask is ignored"),
                                     testing::StartsWith("1 2: a draw writes samples outside")));
}

TEST_F(Causes, AWrongCountAndAWrongImageCanBeOneBug) {
    const Scene counted = SceneBuilder({.format = Format::D24S8, .color = false})
                              .fill()
                              .draw({.scissor = kBox}, {.quads = {{}}, .occlusionQuery = true})
                              .build();
    EXPECT_THAT(
        linesOf(sort(onDraws(scissorIsTooWide),
                     {counted, drawing(StencilOp::Invert, DrawCall::Direct, kBox)})),
        ElementsAre("0 1: a draw writes samples outside the scissor, when there is a scissor"));
}

TEST_F(Causes, OneBugThatTwoFeaturesReachIsOneCause) {
    const Change pointsUseBack = onDraws([](State& state, const Draw& draw) {
        if (draw.primitive == Primitive::Points || state.polygonMode == PolygonMode::Point) {
            state.front = state.back;
        }
    });
    const auto asPoints = [](Primitive primitive, PolygonMode mode) {
        const State state{.stencilTest = true,
                          .front = {.pass = StencilOp::Replace, .reference = 0x59},
                          .back = {.pass = StencilOp::Zero},
                          .polygonMode = mode};
        return SceneBuilder({.format = Format::D24S8, .color = false})
            .fill()
            .draw(state, {.quads = {{}}, .primitive = primitive})
            .build();
    };
    EXPECT_THAT(linesOf(sort(pointsUseBack, {asPoints(Primitive::Points, PolygonMode::Fill),
                                             asPoints(Primitive::Triangles, PolygonMode::Point)})),
                ElementsAre(testing::StartsWith("0 1: ")));
}

TEST_F(Causes, ALargeSceneGetsItsFillsOnceItIsSmall) {
    Scene large = drawing(StencilOp::Invert, DrawCall::Indexed, {});
    large.targets[0].width = large.targets[0].height = 256;
    const Sorting sorting = sort(onDraws(indexedIgnoresWriteMask), {large});
    const Scene& shrunk = sorting.bugs.at(0).bug.scene;
    EXPECT_LT(shrunk.countSamples(), large.countSamples());
    EXPECT_TRUE(std::get<Upload>(shrunk.commands.at(0)).depth) << sceneText(shrunk);
}

TEST_F(Causes, ADrawThatIsFarOutDoesNotMakeABugNeedALargeTarget) {
    // The loss shows only while the second quad is away from the first.
    const Change secondQuadIsLost = [](Scene& scene) {
        for (Command& command : scene.commands) {
            if (auto* draw = std::get_if<Draw>(&command);
                draw != nullptr && draw->quads.size() > 1) {
                draw->quads.pop_back();
            }
        }
    };
    const FaceState face{.pass = StencilOp::Replace, .reference = 0x59};
    const Scene farOut = SceneBuilder({.format = Format::D24S8, .height = 80, .color = false})
                             .fill()
                             .draw({.stencilTest = true, .front = face, .back = face},
                                   {.quads = {{}, {.rect = {0, 58, 4, 2}}}})
                             .build();
    EXPECT_THAT(linesOf(sort(secondQuadIsLost, {farOut})),
                ElementsAre(testing::Not(testing::HasSubstr("larger than"))));
}

TEST_F(Causes, ABugOfLongScenesIsNamedByTheLengthAlone) {
    constexpr int kDraws = 120;
    const Change lastDrawIsLost = [](Scene& scene) {
        int count = 0;
        replaceEach<Draw>(scene, [&](const Draw& draw) {
            return ++count == kDraws ? std::vector<Command>{} : std::vector<Command>{draw};
        });
    };
    const FaceState face{.pass = StencilOp::Invert};
    SceneBuilder scene({.format = Format::D24S8, .color = false});
    scene.fill();
    for (int i = 0; i < kDraws; ++i) {
        scene.draw({.stencilTest = true, .front = face, .back = face}, {.quads = {{}}});
    }
    const Sorting sorting = sort(lastDrawIsLost, {scene.build()});
    const std::vector<Condition>& needs = sorting.bugs.at(0).bug.needs;
    ASSERT_EQ(needs.size(), 1U);
    EXPECT_EQ(needs[0].text(), "there are more than 16 passes, draws or clears");
}

TEST_F(Causes, TheWaysToSecondaryBuffersLeadToOneCause) {
    const Change inSecondaries = [](Scene& scene) {
        if (scene.route.recording == Recording::Secondary || scene.route.alternateSecondary) {
            onDraws([](State& state, const Draw&) { state.stencilTest = false; })(scene);
        }
    };
    std::vector scenes(2, drawing(StencilOp::Invert, DrawCall::Direct, {}));
    scenes[0].route.recording = Recording::Secondary;
    scenes[1].route.alternateSecondary = true;
    EXPECT_THAT(linesOf(sort(inSecondaries, scenes)), ElementsAre(testing::StartsWith("0 1: ")));
}

TEST_F(Causes, AnOptionThatHidesABugDoesNotSplitIt) {
    const Change unlessEventsAlone = [](Scene& scene) {
        if (!scene.route.events || scene.route.generalLayout) {
            onDraws([](State& state, const Draw&) { state.stencilTest = false; })(scene);
        }
    };
    const auto routed = [](const Route& route) {
        Scene scene = drawing(StencilOp::Invert, DrawCall::Direct, {});
        scene.route = route;
        return scene;
    };
    EXPECT_THAT(linesOf(sort(unlessEventsAlone, {routed({}), routed({.events = true}),
                                                 routed({.generalLayout = true, .events = true})})),
                ElementsAre(testing::AllOf(testing::StartsWith("0 2: "),
                                           testing::Not(testing::HasSubstr("when")))));
}

TEST_F(Causes, TheIdDoesNotDependOnTheCaseThatWasShrunk) {
    const auto idFrom = [&](const Scene& scene) {
        return sort(onDraws(indexedIgnoresWriteMask), {scene}).bugs.at(0).id;
    };
    const std::string id = idFrom(drawing(StencilOp::Invert, DrawCall::Indexed, {}));
    EXPECT_EQ(id, idFrom(drawing(StencilOp::Replace, DrawCall::IndexedIndirect, kBox)));
    EXPECT_NE(id,
              sort(onDraws(scissorIsTooWide), {drawing(StencilOp::Invert, DrawCall::Direct, kBox)})
                  .bugs.at(0)
                  .id);
}

TEST_F(Causes, NothingIsClaimedOnceTheTimeIsOver) {
    EXPECT_THAT(sort(onDraws(scissorIsTooWide),
                     {drawing(StencilOp::Invert, DrawCall::Direct, kBox)}, Lab::Clock::now())
                    .bugs,
                testing::IsEmpty());
}

TEST(Factors, PartialUploadsCanBeMadeWholeOnALargeTarget) {
    const Upload part{.area = kBox, .stencil = Pattern{Pattern::Kind::Noise, 1}};
    const Scene scene{.targets = {{.width = 1920, .height = 1080}}, .commands = {part}};
    const Factor& factor = *std::ranges::find(factors(), "upload_part", &Factor::name);
    const Scene whole = withValue(scene, factor, only(1), 0);
    EXPECT_EQ(factor.valuesIn(whole), only(0));
    EXPECT_FALSE(findProblem(whole));
}

TEST(Factors, EachIsInSomeCaseAndCanBeTakenOutOfIt) {
    std::vector<Scene> scenes;
    for (const Case& each : Catalog::all().cases(Tier::Quick)) {
        scenes.push_back(canonical(each.build()));
    }
    // Only the sweep has this.
    scenes.push_back({.targets = {{}}, .route = {.reuseTargets = true}});
    std::set<std::string_view> names;
    for (const Factor& factor : factors()) {
        EXPECT_TRUE(names.insert(factor.name).second) << factor.name;
        const auto canBeTakenOut = [&](const Scene& scene) {
            if ((factor.valuesIn(scene) & ~only(0)) == 0) {
                return false;
            }
            const Scene without = withValue(scene, factor, ~only(0), 0);
            return !findProblem(without) && (factor.valuesIn(without) & ~only(0)) == 0;
        };
        EXPECT_TRUE(std::any_of(scenes.begin(), scenes.end(), canBeTakenOut)) << factor.name;
    }
}

} // namespace
} // namespace stencil
