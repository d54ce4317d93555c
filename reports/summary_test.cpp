#include "reports/causes.hpp"
#include "reports/outputs.hpp"
#include "reports/results_file.hpp"
#include "reports/verdict.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

CaseRecord resultOf(const std::string& name, Status outcome,
                    std::vector<std::string> diagnoses = {}) {
    return {.name = name,
            .device = "gpu",
            .result = {outcome, outcome},
            .symptom = "wrong stencil",
            .diagnoses = std::move(diagnoses)};
}

Path storedRun(const std::string& name, const std::vector<CaseRecord>& results, RunRecord run = {},
               const std::string& tail = "") {
    run.devices = {{.name = "gpu"}};
    run.planned = run.planned.value_or(results.size());
    std::string text = toLine(run) + "\n";
    for (const CaseRecord& result : results) {
        text += toLine(result) + "\n";
    }
    Path path = Path(testing::TempDir()) / ("stencil-cts-" + name + ".jsonl");
    writeFile(path, text + tail);
    return path;
}

TEST(Summary, ARunThatLacksAShardDoesNotPass) {
    const Path first =
        storedRun("first", {resultOf("a.b", Status::Pass)}, {.shard = 1, .shards = 2});
    const Path second =
        storedRun("second", {resultOf("a.c", Status::Pass)}, {.shard = 2, .shards = 2});
    EXPECT_EQ(Summary::read({first, first}).exitStatus(), kExitUnexpected);
    EXPECT_EQ(Summary::read({first}).devices.at(0).missingShards, "1 of 2 shards are missing (2)");
    const Summary whole = Summary::read({first, second});
    EXPECT_EQ(whole.exitStatus(), kExitExpected);
    EXPECT_EQ(verdictOn(whole, whole.devices.at(0)).kind, VerdictKind::Conformant);
}

std::string verdictTextOf(const Summary& summary) {
    return textOf(verdictOn(summary, summary.devices.at(0)));
}

TEST(Summary, OnlyAWholeTierIsConformant) {
    const std::vector results{resultOf("a.b", Status::Pass), resultOf("a.c", Status::Skip)};
    EXPECT_EQ(verdictTextOf(Summary::read({storedRun("tier", results, {.tier = "full"})})),
              "conformant to the full tier of this suite");
    EXPECT_EQ(verdictTextOf(Summary::read(
                  {storedRun("part", results, {.tier = "full", .partial = "filter a.*"})})),
              "1 of 2 selected cases passed, and none failed (partial run: filter a.*)");
    Summary shard = Summary::read(
        {storedRun("shard", {results[0]}, {.tier = "full", .shard = 2, .shards = 4})});
    shard.isOneShard = true;
    EXPECT_EQ(verdictTextOf(shard), "shard 2 of 4: the selected case passed");
}

TEST(Summary, CopiesOfALineAreNoCases) {
    const std::vector copies(2, resultOf("a.b", Status::Pass));
    EXPECT_EQ(verdictTextOf(Summary::read({storedRun("copies", copies)})),
              "incomplete: the run stopped after 1 result of 2");
    EXPECT_EQ(Summary::read({storedRun("repeats", copies, {.repeat = 2})}).exitStatus(),
              kExitExpected);
}

TEST(Summary, StrictFailsAFlakeAndAWarningButNotAKnownFlake) {
    const auto strictStatusOf = [](Status status, const std::string& tail) {
        CaseRecord result = resultOf("a.b", Status::Crash);
        result.result.status = status;
        Summary summary = Summary::read({storedRun("strict", {result}, {}, tail)});
        EXPECT_EQ(summary.exitStatus(), kExitExpected);
        summary.strict = true;
        return summary.exitStatus();
    };
    EXPECT_EQ(strictStatusOf(Status::Flake, ""), kExitUnexpected);
    EXPECT_EQ(strictStatusOf(Status::KnownFlake, ""), kExitExpected);
    EXPECT_EQ(strictStatusOf(Status::KnownFlake, toLine(WarningRecord{"doubt"})), kExitUnexpected);
}

TEST(Summary, MissingFeaturesAreCountedApartFromBugs) {
    CaseRecord lack = resultOf("a.c", Status::Fail);
    lack.lacksFeature = true;
    const Summary summary =
        Summary::read({storedRun("lack", {resultOf("a.b", Status::Fail), lack})});
    EXPECT_EQ(failuresText(summary.devices.at(0)),
              "2 failing cases: 1 from bugs, 1 from missing features; 0 known");
}

TEST(Results, ThoseOfTheFirstReleaseGetTheFieldsThatTheyLack) {
    const Record run =
        parseRecord(R"({"type":"run","format":1,"settings":"repeat 3, validate false"})").value();
    EXPECT_EQ(std::get<RunRecord>(run).repeat, 3U);
    const Record done =
        parseRecord(
            R"({"type":"case","name":"fuzz.quick/1","api":"gles","device":"gpu","status":"Fail",)"
            R"("message":"the device lacks what OpenGL ES requires: 4 samples"})")
            .value();
    EXPECT_EQ(std::get<CaseRecord>(done).kind, CaseKind::Random);
    EXPECT_TRUE(std::get<CaseRecord>(done).lacksFeature);
}

TEST(Summary, ARunThatTestedNothingDoesNotPass) {
    EXPECT_EQ(Summary::read({storedRun("skips", {resultOf("a.b", Status::Skip)})}).exitStatus(),
              kExitUnusable);
}

TEST(Summary, AKnownFailureIsExpectedButNotConformant) {
    CaseRecord known = resultOf("a.b", Status::Crash);
    known.result.status = Status::ExpectedFail;
    const Summary summary = Summary::read({storedRun("known", {known})});
    EXPECT_EQ(summary.exitStatus(), kExitExpected);
    EXPECT_EQ(verdictOn(summary, summary.devices.at(0)).kind, VerdictKind::NotConformant);
    EXPECT_EQ(failuresCsvOf(summary, summary.devices.at(0)), "a.b,Crash\n");
}

TEST(Summary, OnePassAmongKnownFailuresIsNoFix) {
    CaseRecord known = resultOf("a.b", Status::Fail);
    known.result.status = Status::ExpectedFail;
    CaseRecord lucky = resultOf("a.b", Status::Pass);
    lucky.result.status = Status::UnexpectedImprovement;
    for (const auto& results : {std::vector{known, lucky}, std::vector{lucky, known}}) {
        const Summary summary = Summary::read({storedRun("lucky", results, {.repeat = 2})});
        EXPECT_EQ(verdictOn(summary, summary.devices.at(0)).kind, VerdictKind::NotConformant);
        EXPECT_EQ(failuresCsvOf(summary, summary.devices.at(0)), "a.b,Fail\n");
    }
}

TEST(Results, ToleratesOnlyACutOffLastLine) {
    const std::vector results{resultOf("a.b", Status::Pass)};
    const Summary cut =
        Summary::read({storedRun("cut", results, {.planned = 2}, R"({"type":"ca)")});
    EXPECT_EQ(cut.devices.at(0).incomplete, "the run stopped after 1 result of 2");
    EXPECT_THAT([&] { Summary::read({storedRun("damaged", results, {}, "{\"type\":\"ca\n")}); },
                ThrowsMessage<InputError>(HasSubstr(".jsonl:3: the record is damaged")));
    EXPECT_THAT([&] { Summary::read({storedRun("newer", results, {.format = 2})}); },
                ThrowsMessage<InputError>(HasSubstr("use a newer stencil-cts")));
    EXPECT_EQ(
        Summary::read({storedRun("later", results, {}, "{\"type\":\"novelty\"}\n")}).exitStatus(),
        kExitExpected);
}

CaseRecord failureOf(const std::string& name, std::vector<std::string> causes) {
    CaseRecord record = resultOf(name, Status::Fail);
    record.causes = std::move(causes);
    return record;
}

std::string causeLine(const std::string& id, const std::string& title) {
    return toLine(CauseRecord{.device = "gpu", .title = title, .id = id, .examined = true}) + "\n";
}

TEST(Causes, AnIdJoinsShardsAndTheRestIsNotExamined) {
    const Path first =
        storedRun("causes1", {failureOf("a.b", {"1"}), failureOf("a.c", {"1", "2"})},
                  {.shard = 1, .shards = 2}, causeLine("1", "one bug") + causeLine("2", "another"));
    const Path second = storedRun(
        "causes2", {failureOf("a.d", {"1"}), resultOf("a.e", Status::Fail, {"by chance"})},
        {.shard = 2, .shards = 2}, causeLine("1", "one bug"));
    const Summary summary = Summary::read({first, second});
    std::map<std::string, std::string> facts;
    for (const Cause& cause : summary.devices.at(0).causes) {
        facts[headline(cause)] = cause.record.facts;
    }
    EXPECT_THAT(facts, testing::ElementsAre(
                           testing::Pair("1 case: another", ""),
                           testing::Pair("1 case: wrong stencil", HasSubstr("Not examined")),
                           testing::Pair("3 cases: one bug", "")));
}

TEST(Causes, OneOfWarningsAloneIsNotNew) {
    CaseRecord known = resultOf("a.known", Status::Fail);
    known.result.status = Status::ExpectedFail;
    const CaseRecord warning = resultOf("a.warning", Status::Warn);
    const auto standingWith = [](const std::vector<CaseRecord>& results) {
        const Summary summary = Summary::read({storedRun("standing", results)});
        return sharedCausesOf(summary).at(0).standing;
    };
    EXPECT_EQ(standingWith({known}), Standing::Known);
    EXPECT_EQ(standingWith({known, warning}), Standing::Warning);
    EXPECT_EQ(standingWith({known, warning, resultOf("a.new", Status::Fail)}), Standing::New);
}

TEST(Comparison, NamesTheBugBehindFixes) {
    const Summary before = Summary::read({storedRun(
        "bug", {failureOf("a.b", {"1"}), failureOf("a.c", {"1"})}, {}, causeLine("1", "one bug"))});
    const Summary after = Summary::read(
        {storedRun("nobug", {resultOf("a.b", Status::Pass), resultOf("a.c", Status::Pass)})});
    EXPECT_EQ(textOf(changedCausesOf(compareRuns(before, after).changes).at(0)),
              "Fixed in 2 cases on Vulkan, gpu: one bug [1]");
}

TEST(Comparison, SortsChangesByKind) {
    using enum Status;
    const Summary before = Summary::read(
        {storedRun("before", {resultOf("a.broken", Pass), resultOf("a.fixed", Fail),
                              resultOf("a.gone", Pass), resultOf("a.worse", Fail),
                              resultOf("a.same", Fail), resultOf("a.hidden", Fail)})});
    const Summary after =
        Summary::read({storedRun("after", {resultOf("a.broken", Fail), resultOf("a.fixed", Pass),
                                           resultOf("a.new", Pass), resultOf("a.worse", Crash),
                                           resultOf("a.same", Fail), resultOf("a.hidden", Skip)})});
    EXPECT_EQ(changesText(compareRuns(before, after).changes),
              "2 regressions, 1 fix, 1 added, 2 missing");
    EXPECT_THAT(
        compareRuns(before, after).warnings,
        testing::ElementsAre("Vulkan, gpu: 1 case went from Pass to absent, such as a.gone"));
}

} // namespace
} // namespace stencil
