#include "backends/web/browser_process.hpp"

#include "backends/web/browser_command.hpp"

#include <gmock/gmock.h>

#include <thread>

#include <unistd.h>

namespace stencil::web {
namespace {

TEST(BrowserProcess, CountsTheMemoryOfItsChildrenToo) {
    constexpr std::size_t kHeld = 50'000'000;
    BrowserProcess browser;
    // Nothing reads from dd, so it keeps its one block.
    browser.start({"/bin/sh", "-c", "dd if=/dev/zero bs=50000000 count=1 | sleep 600"});
    for (int looks = 0; looks < 600 && browser.heldBytes() < kHeld; ++looks) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    EXPECT_GE(browser.heldBytes(), kHeld);
}

bool turnsSandboxOff() {
    const std::vector<std::string> words = browserCommand("chromium", "profile", {}, "address");
    return std::count(words.begin(), words.end(), "--no-sandbox") > 0;
}

TEST(BrowserCommand, OnlyRootDoesWithoutTheSandbox) {
    const bool isRoot = geteuid() == 0;
    EXPECT_EQ(turnsSandboxOff(), isRoot);
    constexpr uid_t kNobody = 65534;
    if (isRoot && seteuid(kNobody) == 0) {
        EXPECT_FALSE(turnsSandboxOff());
        ASSERT_EQ(seteuid(0), 0);
    }
}

} // namespace
} // namespace stencil::web
