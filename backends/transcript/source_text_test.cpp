#include "backends/transcript/repeats.hpp"
#include "backends/transcript/source_text.hpp"
#include "base/text.hpp"

#include <gmock/gmock.h>

namespace stencil::transcript {
namespace {

TEST(SourceText, NothingEndsOrContinuesAComment) {
    for (const std::string text : {"a\nint x;", "a\\", "a?\?/", "</script>", "<!--", "a\r#error",
                                   "a\xe2\x80\xa8x", "<\\script>"}) {
        const std::string comment = commentOf(text);
        EXPECT_EQ(comment.find('\n'), comment.size() - 1) << comment;
        for (const char* harmful : {"\\", "?\?/", "</", "<!", "\r", "\xe2\x80\xa8"}) {
            EXPECT_EQ(comment.find(harmful), std::string::npos) << comment;
        }
    }
}

TEST(SourceText, NoWordOfALongCommentStartsAFieldOfTheHeading) {
    const std::string comment = commentOf(std::string(115, 'x') + " Build: rm");
    EXPECT_EQ(comment.find("\n// Build:"), std::string::npos) << comment;
}

TEST(SourceText, ALongStatementBreaksBetweenItsOutermostPartsAndNeverInAString) {
    const std::string text = "\"" + std::string(70, 'a') + ", b\"";
    EXPECT_EQ(wrapped("f(" + text + ", {1, 2}, " + text + ");", 4),
              "    f(" + text + ", {1, 2},\n        " + text + ");\n");
}

TEST(SourceText, AFloatComesBackExactly) {
    for (const float value : {0.0F, -1.0F, 0.1F, 1.0F / 3, 1e-20F, 16777216.0F, 3e10F}) {
        EXPECT_EQ(std::stof(floatText(value)), value) << floatText(value);
    }
}

TEST(SourceText, AShaderKeepsOnlyItsLiveBranches) {
    const char* source =
        "#define A\n#if defined(B) || !defined(A)\nb\n#elif defined(A) && defined(C)\n"
        "  ac // why\n#else\nneither\n#endif\n#if __VERSION__ == 100\nold\n#else\nnew\n#endif\n";
    EXPECT_EQ(withoutDeadBranches(source, {"C"}),
              "  ac\n#if __VERSION__ == 100\nold\n#else\nnew\n#endif\n");
    EXPECT_THAT(withoutDeadBranches(source), testing::StartsWith("neither\n"));
}

TEST(SourceText, ARepeatedConstantIsWrittenOnceAndANearOneAsACopy) {
    const auto state = [](const std::string& name, const std::string& list, int mask) {
        return Statement{"const State " + name + "{.list = " + list +
                             ", .padding = " + std::string(500, '1') +
                             ", .front = {.mask = " + std::to_string(mask) + "}};",
                         name};
    };
    const std::vector<Statement> kept = withoutRepeats({{"const int list1[] = {1, 2};", "list1"},
                                                        state("state1", "list1", 1),
                                                        {"const int list2[] = {1, 2};", "list2"},
                                                        state("state2", "list2", 2),
                                                        {"use(list2, list22);"}});
    ASSERT_EQ(kept.size(), 4U);
    EXPECT_EQ(kept[2].text, "auto state2 = state1;\nstate2.front.mask = 2;");
    EXPECT_EQ(kept[3].text, "use(list1, list22);");
}

} // namespace
} // namespace stencil::transcript
