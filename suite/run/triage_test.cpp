#include "suite/run/triage.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Lists : public testing::Test {
  protected:
    Lists() { std::filesystem::remove_all(folder); }

    Path write(const std::string& name, const std::string& text) const {
        writeFile(folder / name, text);
        return folder / name;
    }

    static DeviceInfo radeon(const std::string& name) {
        return {.api = Api::Vulkan, .name = name, .driver = "radv", .version = "24.0.1"};
    }

    static Status statusOf(const KnownFailures& known, const std::string& name, Status outcome) {
        CaseRecord record;
        record.name = name;
        record.result = {outcome, outcome};
        known.classify(record);
        return record.result.status;
    }

    const Path folder = Path(testing::TempDir()) / "stencil-cts-triage";
    const DeviceInfo navi = radeon("Radeon (RADV NAVI21)");
    const DeviceInfo renoir = radeon("Radeon (RADV RENOIR)");
};

TEST_F(Lists, AGpusOwnFilesReplaceItsDrivers) {
    write("vulkan-radv-24.0.1.csv", "a.old,Fail\n");
    write("vulkan-radv-24.0.1-flakes.txt", "a.shaky\n");
    write("vulkan-radv-24.0.1-radeon_radv_navi21.csv", "a.new,Fail\n");
    write("vulkan-radv-24.0.1-radeon_radv_renoir-flakes.txt", "a.loose\n");
    write("~$vulkan-radv-24.0.1.csv", "a spreadsheet's lock");
    const Triage triage({.baselines = {folder}});
    const KnownFailures ofNavi = triage.knownFailuresOf(navi);
    const KnownFailures ofRenoir = triage.knownFailuresOf(renoir);
    EXPECT_EQ(ofNavi.baseline, (Baseline{{"a.new", Status::Fail}}));
    EXPECT_EQ(ofRenoir.baseline, (Baseline{{"a.old", Status::Fail}}));
    EXPECT_EQ(statusOf(ofNavi, "a.shaky", Status::Fail), Status::KnownFlake);
    EXPECT_EQ(statusOf(ofNavi, "a.loose", Status::Fail), Status::Fail);
    EXPECT_EQ(statusOf(ofRenoir, "a.shaky", Status::Fail), Status::Fail);
    EXPECT_EQ(statusOf(ofRenoir, "a.loose", Status::Fail), Status::KnownFlake);
}

TEST_F(Lists, AFileNamedAfterTheFirstReleasesReadingOfTheVersionStillApplies) {
    write("vulkan-radv-22.04.2.csv", "a.old,Fail\n");
    DeviceInfo device = navi;
    device.formerVersion = "22.04.2";
    EXPECT_EQ(Triage({.baselines = {folder}}).knownFailuresOf(device).baseline,
              (Baseline{{"a.old", Status::Fail}}));
}

TEST_F(Lists, AResultsFileServesAsABaseline) {
    const Path results = write("results.csv", "a.known,ExpectedFail,1\na.shaky,Flake,1\n");
    const KnownFailures known = Triage({.baselines = {results}}).knownFailuresOf(navi);
    EXPECT_EQ(statusOf(known, "a.known", Status::Fail), Status::ExpectedFail);
    EXPECT_EQ(statusOf(known, "a.known", Status::Crash), Status::ExpectedFail);
    EXPECT_EQ(statusOf(known, "a.known", Status::Timeout), Status::Timeout);
    EXPECT_EQ(statusOf(known, "a.known", Status::Pass), Status::UnexpectedImprovement);
    EXPECT_EQ(statusOf(known, "a.shaky", Status::Pass), Status::Pass);
    EXPECT_EQ(statusOf(known, "a.shaky", Status::Crash), Status::Crash);
}

TEST_F(Lists, AFolderWithoutTheDevicesFileNamesItAndTheNearest) {
    write("vulkan-radv-23.3.0.csv", "not.checked,Fail\n");
    write("vulkan-radv-24.0.0.csv", "");
    write("vulkan-turnip-24.0.1.csv", "");
    EXPECT_THAT(Triage({.baselines = {folder}}).warningsFor({navi}),
                ElementsAre(AllOf(HasSubstr("navi21.csv and vulkan-radv-24.0.1.csv"),
                                  HasSubstr("nearest is vulkan-radv-24.0.0.csv"))));
    write("vulkan-radv-24.0.1.csv", "");
    EXPECT_THAT(Triage({.baselines = {folder}}).warningsFor({navi}), IsEmpty());
}

TEST_F(Lists, AWrongBaselineGetsOneWarningOfEachKind) {
    std::string text = "calibration.facing,Fail\nfuzz.full/200,Fail\nreplay.mine,Fail\n";
    for (int number = 0; number < 2000; ++number) {
        text += "dEQP-VK.case" + std::to_string(number) + ",Fail\n";
    }
    const Triage triage({.baselines = {write("b.csv", text + "calibration.facing,Fail\n")}});
    EXPECT_THAT(triage.warningsFor({navi, renoir}, {"replay.mine"}),
                ElementsAre(AllOf(HasSubstr("b.csv:4: \"dEQP-VK.case0\" names no case"),
                                  HasSubstr("1,999 more lines")),
                            HasSubstr("b.csv:2004: \"calibration.facing\" repeats")));
}

TEST_F(Lists, PatternsThatMatchNothingOrEverythingGetAWarning) {
    const Triage triage(
        {.skips = {write("s.txt", "^sweep\\.\n^fuzz\\.seed/7/3$\nmine\nprimitiv\\.\nops # slow\n")},
         .flakes = {write("f.txt", ".*\npolygon_lines|\n")}});
    EXPECT_THAT(triage.warningsFor({navi}, {"replay.mine"}),
                ElementsAre(testing::EndsWith("s.txt:4: \"primitiv\\.\" matches no case"),
                            AllOf(HasSubstr("s.txt:5"), HasSubstr("a line of its own")),
                            HasSubstr("f.txt:2: \"polygon_lines|\" matches every case")));
}

TEST_F(Lists, TheShippedOnesGetNoWarning) {
    for (const auto& entry :
         std::filesystem::directory_iterator(Path(STENCIL_SOURCE_DIR) / "baselines")) {
        const Path& path = entry.path();
        const TriageFiles files = path.extension() == ".csv" ? TriageFiles{.baselines = {path}}
                                                             : TriageFiles{.flakes = {path}};
        EXPECT_THAT(Triage(files).warningsFor({navi}), IsEmpty());
    }
}

} // namespace
} // namespace stencil
