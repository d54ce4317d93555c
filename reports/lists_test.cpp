#include "base/text.hpp"
#include "reports/lists.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Path listFile(const std::string& bytes) {
    Path path = Path(testing::TempDir()) / "stencil-cts-list.txt";
    writeFile(path, bytes);
    return path;
}

std::string asUtf16(std::string_view ascii, bool bigEndian) {
    std::string wide;
    for (const char c : ascii) {
        wide += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
    }
    return wide;
}

TEST(Baseline, ReadsWhatEditorsSave) {
    const Baseline clean{{"a.b/c", Status::Fail}, {"a.d", Status::Crash}};
    const std::string windows = "# note\r\na.b/c,Fail\r\na.d,Crash\r\n";
    for (const std::string& bytes :
         {windows, "\xEF\xBB\xBF" + windows, "\xFF\xFE" + asUtf16(windows, false),
          "\xFE\xFF" + asUtf16(windows, true), asUtf16(windows, false),
          std::string("\n  a.b/c , FAIL \t\n\n # caf\xE9\na.d,crash"),
          std::string("a.b/c,ExpectedFail,0.25\ra.d,Crash,1\r")}) {
        EXPECT_EQ(readBaseline(listFile(bytes)), clean) << printable(bytes);
    }
}

TEST(Baseline, RefusesAnythingElseWithItsLine) {
    for (const auto& [bytes, cause] :
         {std::pair<std::string, std::string>{"a.b,Fail\na.c\n", ":2: \"a.c\" is not name,Status"},
          {"\n\na.b,Broken", ":3: \"Broken\" is not a status"},
          {"a.b;Fail", ":1: \"a.b;Fail\" is not name,Status"},
          {"a.b,Fail\na.b,Crash", ":2: a.b is Crash here, but Fail"},
          {std::string("a.b,Fail\nab\0", 12), ":2: a zero byte"},
          {std::string(2000, 'a'), ":1: the line is longer"}}) {
        EXPECT_THAT([text = bytes] { readBaseline(listFile(text)); },
                    ThrowsMessage<InputError>(HasSubstr(cause)));
    }
}

TEST(Baseline, TurnsOutcomesIntoDeqpRunnersStatuses) {
    using enum Status;
    EXPECT_EQ(textOf(underBaseline(Fail, std::nullopt)), "Fail");
    EXPECT_EQ(textOf(underBaseline(Fail, Pass)), "Fail");
    EXPECT_EQ(textOf(underBaseline(Fail, Fail)), "ExpectedFail");
    EXPECT_EQ(textOf(underBaseline(Crash, Crash)), "ExpectedFail");
    EXPECT_EQ(textOf(underBaseline(Crash, Fail)), "Crash");
    EXPECT_EQ(textOf(underBaseline(Pass, Fail)), "UnexpectedImprovement(Pass)");
    EXPECT_EQ(textOf(underBaseline(Skip, Fail)), "UnexpectedImprovement(Skip)");
    EXPECT_EQ(textOf(underBaseline(Fail, Crash)), "UnexpectedImprovement(Fail)");
}

TEST(Patterns, MatchAnywhereAndCannotHang) {
    PatternList patterns;
    patterns.read(listFile("d24s8$\n(a*)*b\n"));
    EXPECT_THAT(patterns.match("ops.slot/d24s8").value_or(""), HasSubstr(":1"));
    EXPECT_EQ(patterns.match("ops.d24s8/x"), std::nullopt);
    EXPECT_EQ(patterns.match(std::string(100, 'a')), std::nullopt);
    EXPECT_THAT([&] { patterns.read(listFile("ok\n*(")); },
                ThrowsMessage<InputError>(HasSubstr(":2: \"*(\" is not a regular")));
}

TEST(Text, StaysTextWhereverItGoes) {
    EXPECT_EQ(escapeMarkup("</script>\"\x01\xFF"), "&#60;/script&#62;&#34;\\x01\xEF\xBF\xBD");
    EXPECT_EQ(escapeCsv("=1,\"2\"\n"), "\"'=1,\"\"2\"\" \"");
    EXPECT_EQ(escapeMarkdown("a|[b]"), "a\\|\\[b\\]");
    EXPECT_EQ(quoteArgument("it's $(here)"), "'it'\\''s $(here)'");
    EXPECT_EQ(slug("../A b\\c:", '_', "."), "a_b_c");
    EXPECT_EQ(validUtf8("\xC0\xAF\xE2\x9C\x93"), "\xEF\xBF\xBD\xEF\xBF\xBD\xE2\x9C\x93");
    EXPECT_EQ(base64("fooba"), "Zm9vYmE=");
}

} // namespace
} // namespace stencil
