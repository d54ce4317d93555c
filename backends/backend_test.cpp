#include "backends/backend.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

DeviceInfo withVersionText(const std::string& text, const std::string& fromNumber = "") {
    DeviceInfo info{.version = fromNumber};
    describeVersion(text, info);
    return info;
}

TEST(DriverVersion, IsFoundInEachVendorsText) {
    const std::vector<std::pair<std::string, std::string>> versions{
        {"4.5 (Core Profile) Mesa 22.3.6", "22.3.6"},
        {"Mesa 22.3.6 (LLVM 15.0.6)", "22.3.6"},
        {"OpenGL ES 3.2 Mesa 24.1.0-devel (git-1a2b3c4d5e)", "24.1.0-devel"},
        {"4.6 (Core Profile) Mesa 23.2.1-1ubuntu3.1~22.04.2", "23.2.1"},
        {"3.3.0 NVIDIA 535.104.05", "535.104.05"},
        {"4.6.0 Core Profile Context 23.10.2.231013", "23.10.2.231013"},
        {"23.10.2 (AMD proprietary shader compiler)", "23.10.2"},
        {"2023.Q3.1 (LLPC)", "2023.Q3.1"},
        {"4.6.0 - Build 31.0.101.4502", "31.0.101.4502"},
        {"OpenGL ES 3.2 v1.r32p1-01eac0.54329dee8f160f288c27caaf67bbe3f0", "r32p1"},
        {"OpenGL ES 3.2 V@0502.0 (GIT@191610ae03, 1600323700) (Date:09/17/20)", "0502.0"},
        {"OpenGL ES 3.1.0 (ANGLE 2.1.21245 git hash: 5d4df51d1d7d)", "2.1.21245"},
        {"OpenGL ES 3.1 (ANGLE 2.1.1 git hash: unknown)", "2.1.1"}};
    for (const auto& [text, version] : versions) {
        EXPECT_EQ(withVersionText(text).version, version) << text;
        EXPECT_EQ(withVersionText(text).versionText, text);
    }
}

TEST(DriverVersion, StaysAsTheApiGaveItIfTheTextHasNone) {
    EXPECT_EQ(withVersionText("Intel driver", "0.402.124").version, "0.402.124");
    EXPECT_EQ(withVersionText("Driver Build: 1916\nCompiler Version: EV031.32.02.16", "512.502.0")
                  .version,
              "512.502.0");
}

TEST(DriverVersion, KeepsTheFirstReleasesReadingWhereThatDiffers) {
    EXPECT_EQ(withVersionText("OpenGL ES 3.1 (ANGLE 2.1.1 git hash: unknown)").formerVersion,
              "3.1");
    EXPECT_EQ(withVersionText("3.3.0 NVIDIA 535.104.05").formerVersion, "");
}

} // namespace
} // namespace stencil
