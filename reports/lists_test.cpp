#include "base/text.hpp"
#include "reports/lists.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::ThrowsMessage;

Path listFile(const std::string& bytes, const std::string& name = "list.txt") {
    Path path = Path(testing::TempDir()) / "stencil-cts-lists" / name;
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
          std::string("a.b/c,Fail,0.25\ra.d,Crash,1\r")}) {
        EXPECT_EQ(readBaseline(listFile(bytes)), clean) << printable(bytes);
    }
}

TEST(Baseline, ReadsWhatSpreadsheetsSave) {
    const Baseline clean{{"a.b/c", Status::Fail}, {"a.d", Status::Crash}};
    for (const char* text : {
             "name,status\na.b/c,Fail\nname,status\na.d,Crash",
             "Known failures;;\n;;\nNom;Statut;Remarque\na.b/c;Fail;d\xE9j\xE0 vu\na.d;Crash;",
             "Status,Bug,Name\nFail,12,a.b/c\nCrash,,a.d",
             "\"a.b/c\",\"Fail\"\n\"\",\"\"\n \"a.d\" , \"Crash\"",
             "a.b/c\tFail\na.d\t\tCrash\t",
             "sep=|\na.b/c|Fail\na.d|Crash",
             "sep=\t\na.b/c\tFail\na.d\tCrash",
             "a.b/c,Fail,,\n,,,\na.d,Crash,Crash",
             "\"# 22.3.6, the \"\"full\"\" tier\",\na.b/c,Fail # bug 1\na.d,Crash#2",
             "\"# a.x,Fail\"\n\"# a.y\",\"Fail\"\na.b/c,Fail\na.d,Crash,see notes.txt",
             "a.b/c,Fail,\"one, two\nthree\nfour\"\na.d,Crash",
             "a.b/c,Fail,\"never closed\na.d,Crash,5\" wide",
         }) {
        EXPECT_EQ(readBaseline(listFile(text)), clean) << printable(text);
    }
}

TEST(Baseline, RefusesAnythingElseWithItsLine) {
    for (const auto& [bytes, cause] :
         {std::pair<std::string, std::string>{"a.b,Fail\na.c\n", ":2: \"a.c\" is not name,Status"},
          {"\n\na.b,Broken", ":3: \"Broken\" is not a status"},
          {"a.b Fail", ":1: \"a.b Fail\" is not name,Status"},
          {"polygon_lines\na.b,Fail", ":1: \"polygon_lines\" is not name,Status"},
          {"a.b,Fail\nab,Fial", ":2: \"Fial\" is not a status"},
          {"a.b,Fail,\"open\na.c,Fial\na.d,Fail", ":2: \"Fial\" is not a status"},
          {",Fail", ":1: \",Fail\" is not name,Status"},
          {"caf\xE9.b,Fail", "not printable ASCII"},
          {"a.b,Fail\na.b,Crash", ":2: a.b is Crash here, but Fail"},
          {std::string("a.b,Fail\nab\0", 12), ":2: a zero byte"},
          {std::string(kListLineLimit + 1, 'a'), ":1: the line is longer"}}) {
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

TEST(Baseline, IsNamedForTheGpuWithoutItsVersionsAndThenForTheDriver) {
    DeviceInfo device{.api = Api::Vulkan, .driver = "radv", .version = "24.0.1"};
    device.name = "Radeon RX (navi21, LLVM 15.0.7, DRM 3.49, 6.1.0-13-amd64)";
    EXPECT_THAT(baselineNamesOf(device),
                ElementsAre("vulkan-radv-24.0.1-radeon_rx_navi21.csv", "vulkan-radv-24.0.1.csv"));
    device.name = "RADV";
    EXPECT_THAT(flakesNamesOf(device), ElementsAre("vulkan-radv-24.0.1-flakes.txt"));
}

TEST(List, IncludesOthersFromItsOwnFolderOnce) {
    listFile("b\nleaf.txt\n", "inner/part.txt");
    listFile("c\n", "inner/leaf.txt");
    std::vector<std::string> found;
    for (const ListLine& line :
         readList(listFile("a\n# see notes.txt\ninner/part.txt\ninner/leaf.txt\nd\n"))) {
        found.push_back(line.text + " " + textOf(pathOf(line.where).filename()));
    }
    EXPECT_THAT(found, ElementsAre("a list.txt:1", "b part.txt:1", "c leaf.txt:1", "d list.txt:5"));
}

TEST(List, RefusesAnIncludeThatIsAbsentCircularOrTooDeep) {
    listFile("../list.txt\n", "inner/back.txt");
    for (std::size_t depth = 0; depth <= kIncludeDepthLimit; ++depth) {
        listFile(std::to_string(depth + 1) + ".txt", std::to_string(depth) + ".txt");
    }
    listFile("a", std::to_string(kIncludeDepthLimit + 1) + ".txt");
    EXPECT_EQ(readList(listFile("2.txt")).size(), 1);
    for (const auto& [text, cause] : {std::pair{"absent.txt", "there is no file"},
                                      {"inner/back.txt", "back.txt:1: including"},
                                      {"1.txt", "deeper than the limit of 16"}}) {
        EXPECT_THAT([list = text] { readList(listFile(list)); },
                    ThrowsMessage<InputError>(HasSubstr(cause)));
    }
}

TEST(Patterns, MeanWhatTheyDoInDeqpRunner) {
    const Regex backtracksForEver("(a*)*b", "");
    EXPECT_FALSE(backtracksForEver.isFoundIn(std::string(100, 'a')));
    const std::string name = "ops.slot/zero/d24s8";
    for (const char* pattern :
         {"d24s8$", R"(\Aops\.slot/.*s8\z)", "(?i)ZERO", "(?i:SLOT)/zero", "(?P<n>zero)",
          "(?<n>zero)", R"(\p{Ll}{4}/d)", R"(\u007Aero)", R"(\x{7a}ero)", "ops.**zero", "ze+?ro",
          "d[[:digit:]]{1, 2}s", "[]z]ero", "one|zero", "^(?!calibration)", "(?i)^(?=OPS)"}) {
        EXPECT_TRUE(Regex(pattern, "").isFoundIn(name)) << pattern;
    }
    for (const char* pattern : {"^slot", R"(zero\z)", "ZERO", "(?i:SLOT)/ZERO", "zex+?ro",
                                "zex++ro", "d[0-9]{3}", "^(?!ops)", "zero # slow"}) {
        EXPECT_FALSE(Regex(pattern, "").isFoundIn(name)) << pattern;
    }
}

TEST(Patterns, AreRefusedInTheUsersTerms) {
    for (const auto& [line, cause] : {std::pair{"*lines*", "write .* for any text"},
                                      {"(a", "a ( is not closed"},
                                      {"a)", "a ) closes nothing"},
                                      {"[a", "a [ is not closed"},
                                      {"a\\", "ends in a \\"},
                                      {"a\\y", "\\y is not a known escape"},
                                      {"ops.{a,b}", "write (a|b) for a choice"},
                                      {"(a)\\1", "back-references"},
                                      {"[a-z&&[^b]]", "not supported inside [...]"},
                                      {"\\<a", "write \\b"},
                                      {"(?x) a", "the flags are"},
                                      {"a{2000}", "at most 1,000"},
                                      {"(?!a", "ECMAScript"},
                                      {"ops.slot/zero,Fail", "--baseline"},
                                      {"Crash", "ends in a status"}}) {
        EXPECT_THAT([text = line] { PatternList().read(listFile(std::string("pass\n") + text)); },
                    ThrowsMessage<InputError>(testing::AllOf(HasSubstr(":2: "), HasSubstr(cause))));
    }
}

TEST(Patterns, GiveTheFirstOfThousandsThatMatches) {
    std::string text = "^(?!.*bug)\n";
    for (int number = 2; number <= 10000; ++number) {
        text += ".*bug" + std::to_string(number) + "/.*\n";
    }
    PatternList patterns;
    patterns.read(listFile(text + "^.\n"));
    for (int number = 2; number <= 10000; ++number) {
        const std::string line = std::to_string(number);
        ASSERT_THAT(patterns.match("a.bug" + line + "/b").value_or(""), EndsWith(":" + line));
    }
    EXPECT_THAT(patterns.match("a.b").value_or(""), EndsWith(":1"));
    EXPECT_THAT(patterns.match("a.bug").value_or(""), EndsWith(":10001"));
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
