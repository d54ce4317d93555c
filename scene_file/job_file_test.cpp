#include "backends/plan.hpp"
#include "base/errors.hpp"
#include "scene_file/job_file.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

/// A device that can copy nothing, so that the plan adds all that it can.
Capabilities deviceWithoutCopies() {
    Capabilities device{.dialect = {Api::Gles}};
    for (const Format format : allOf<Format>()) {
        device.formats[format] = {kAllBits, kAllBits, kAllBits, kAllBits};
    }
    device.features.set(Feature::Blit);
    return device;
}

TEST(JobFile, EveryKindOfJobSurvivesSaving) {
    const Capabilities device = deviceWithoutCopies();
    for (const Family& family : Catalog::all().families()) {
        const std::vector<Case> cases = family.cases(Tier::Quick);
        if (!cases.empty()) {
            const Plan plan(withDeviceFormats(cases.front().build(), device), device, 1);
            ASSERT_TRUE(parseJob(jobText(plan.job()), "job") == plan.job()) << cases.front().name;
        }
    }
}

TEST(JobFile, RefusesAPlaceThatIsNotThere) {
    const Job job{.scene = {.targets = {{}}}, .reads = {{{.layer = 1}}}};
    EXPECT_THROW(parseJob(jobText(job), "job"), InputError);
}

TEST(JobFile, ItsOwnKeysAreUnknownInASceneFile) {
    EXPECT_THAT(
        [] { parseScene(R"({"commands": [{"begin_pass": {"ignores_route": true}}]})", "f"); },
        testing::ThrowsMessage<InputError>(testing::HasSubstr("unknown key")));
}

} // namespace
} // namespace stencil
