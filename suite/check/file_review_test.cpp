#include "scene_file/idle_keys.hpp"
#include "suite/check/file_review.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

FileReview reviewOf(const std::string& text, Api api = Api::Vulkan) {
    return reviewSceneFile(parseSceneFile(text, "f"), {api});
}

/// Leaves stencil 2, depth 0.25 and red.
std::string incrementing(const std::string& claim) {
    return R"({"commands": [{"upload": {"stencil": 1, "depth": 0.5}}, "begin_pass",
        {"state": {"stencil_test": true, "depth_test": true, "both": {"pass": "incr_wrap"}}},
        {"draw": {"quads": [{"depth": 0.25}], "color": [255, 0, 0, 255]}}],
        "expect": [)" +
           claim + "]}";
}

/// OpenGL leaves 0xaf, and the others 0xa0.
std::string maskedClear(const std::string& claim) {
    return R"({"commands": [{"upload": {"stencil": 0x0f}}, "begin_pass",
        {"state": {"front": {"write_mask": 0xf0}}}, {"clear": {"stencil": 0xa0}}], "expect": [)" +
           claim + "]}";
}

TEST(FileReview, AWrongExpectIsAnErrorWithItsLineAndHistory) {
    const FileReview review = reviewOf(incrementing(R"({"stencil": 7})"));
    EXPECT_THAT(
        review.errors,
        ElementsAre(AllOf(HasSubstr("f:4: expect[0]: the file expects stencil 0x07 at (0, 0)"),
                          HasSubstr("it is 0x02"), HasSubstr("pass op incr_wrap"))));
    EXPECT_EQ(reviewOf(incrementing(R"({"stencil": 7})"), Api::Gles).errors, review.errors);
}

TEST(FileReview, AnExpectCanStateDepthAndColour) {
    const FileReview right =
        reviewOf(incrementing(R"({"depth": 0.25}, {"color": [255, 0, 0, 255], "stencil": 2})"));
    EXPECT_THAT(right.errors, IsEmpty());
    EXPECT_THAT(right.notes, IsEmpty());
    EXPECT_THAT(
        reviewOf(
            incrementing(
                R"({"depth": 0.5}, {"color": [0, 255, 0, 255]}, {"depth": 0.25, "stencil": 0}, {})"))
            .errors,
        ElementsAre(HasSubstr("depth 0.5"), HasSubstr("it is [255, 0, 0, 255]"),
                    HasSubstr("stencil 0x00"), HasSubstr("stencil 0x00")));
}

TEST(FileReview, AnExpectThatHoldsOnSomeApiIsOnlyNotedOnTheOthers) {
    const std::string text = maskedClear(R"({"stencil": 0xaf})");
    EXPECT_THAT(reviewOf(text, Api::OpenGl).notes, IsEmpty());
    const FileReview elsewhere = reviewOf(text, Api::Vulkan);
    EXPECT_THAT(elsewhere.errors, IsEmpty());
    EXPECT_THAT(elsewhere.notes,
                ElementsAre(HasSubstr("holds on OpenGL, OpenGL ES, but on Vulkan it is 0xa0")));
}

TEST(FileReview, AnExpectMustHoldOnEveryApiThatItNames) {
    const FileReview right = reviewOf(maskedClear(R"({"stencil": 0xaf, "apis": ["opengl"]})"));
    EXPECT_THAT(right.errors, IsEmpty());
    EXPECT_THAT(right.notes, IsEmpty());
    EXPECT_THAT(reviewOf(maskedClear(R"({"stencil": 0xaf, "apis": ["opengl", "d3d12"]})")).errors,
                ElementsAre(HasSubstr("0xa0 on Direct3D 12")));
    const std::string onlyVulkan =
        R"({"apis": ["vulkan"], )" + maskedClear(R"({"stencil": 0xaf})").substr(1);
    EXPECT_THAT(reviewOf(onlyVulkan).errors, ElementsAre(HasSubstr("it is 0xa0")));
}

TEST(FileReview, ASceneThatLeavesNoStencilDefinedIsAnError) {
    EXPECT_THAT(reviewOf("{}").errors, ElementsAre(HasSubstr("Upload or clear it")));
    EXPECT_THAT(reviewOf(R"({"commands": [{"upload": {"stencil": 1}}, "begin_pass",
        {"state": {"stencil_test": true, "depth_test": true, "both": {"pass": "zero"}}}, "draw"]})")
                    .errors,
                ElementsAre(HasSubstr("depth less is undefined")));
    EXPECT_THAT(reviewOf(R"({"targets": [{"format": "d16"}], "commands": ["upload"]})").errors,
                IsEmpty());
}

TEST(FileReview, ASceneForABrowserNeedsNoClear) {
    EXPECT_THAT(reviewOf(R"({"apis": ["webgpu"]})").errors, IsEmpty());
}

TEST(FileReview, ThousandsOfWrongExpectsGiveAFewMessages) {
    std::string claims;
    for (int i = 0; i < 5000; ++i) {
        claims += R"({"stencil": 7},)";
    }
    const FileReview review = reviewOf(incrementing(claims));
    ASSERT_EQ(review.errors.size(), 11U);
    EXPECT_THAT(review.errors.back(), HasSubstr("expect[10]: there are more"));
}

TEST(FileReview, NotesEachKeyThatHasNoEffect) {
    const SceneFile file = parseSceneFile(R"({"commands": [
        {"upload": {"stencil": {"value": 51}, "depth": {"value": 1, "seed": 2}}},
        {"begin_pass": {"clear_stencil": 0, "clear_depth": 1, "depth": {"load": "clear"}}},
        {"state": {"both": {"pass": "zero"}, "depth_compare": "never"}},
        {"draw": {"shader": {"depth": 0.25, "value": 1}}},
        {"state": {"stencil_test": true}}]})",
                                          "f");
    std::vector<std::string> paths;
    for (const IdleKey& key : findIdleKeys(file)) {
        paths.push_back(key.path);
    }
    EXPECT_THAT(paths,
                ElementsAre("commands[0].upload.depth.value", "commands[0].upload.stencil.value",
                            "commands[1].begin_pass.clear_stencil", "commands[2].state.both",
                            "commands[2].state.depth_compare", "commands[3].draw.shader.value",
                            "commands[3].draw.shader.depth", "commands[4].state"));
    EXPECT_THAT(reviewSceneFile(file, {}).notes.at(2),
                HasSubstr("f:3: commands[1].begin_pass.clear_stencil: it has no effect"));
}

} // namespace
} // namespace stencil
