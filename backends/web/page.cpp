#include "backends/web/page.hpp"

#include "backends/backend.hpp"
#include "backends/web/browser_command.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil::web {
namespace {

std::optional<PageAddress> sharedAddressIn(const DeviceOptions& options) {
    if (options.browser != kWaitForBrowser) {
        return std::nullopt;
    }
    return PageAddress::parse(options.pageAddress);
}

/// The software renderer that a name such as "ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device
/// ...))" ends on, or else the name.
std::string shortNameOf(const std::string& renderer) {
    for (const std::string_view known : {"swiftshader", "llvmpipe", "softpipe"}) {
        if (lowerCase(renderer).find(known) != std::string::npos) {
            return std::string(known);
        }
    }
    return renderer;
}

} // namespace

Page::Page(const DeviceOptions& options) : server_(sharedAddressIn(options)) {
    if (options.browser == kWaitForBrowser) {
        server_.awaitPage([] {});
        Script script;
        script.call(services(), "serveMoreWorkers");
        run(script);
        return;
    }
    const Path program = findBrowser(options.browser);
    BrowserProcess& browser = browser_.emplace();
    browser.start(
        browserCommand(program, browser.profile(), options.browserFlags, server_.address().text()));
    server_.awaitPage([&] {
        if (browser.hasEnded()) {
            throw Unavailable(fmt::format("{} ended before it opened the page; run it to see why",
                                          oneLine(textOf(program))));
        }
    });
}

std::uint64_t Page::send(const Script& script) {
    server_.send(script.message());
    awaited_.push_back(script.mostAnswerBytes());
    return received_ + awaited_.size() - 1;
}

Answer Page::answerTo(std::uint64_t number) {
    while (received_ <= number) {
        uncollected_[received_] = server_.receive(awaited_.front());
        awaited_.pop_front();
        ++received_;
    }
    return Answer(std::move(uncollected_.extract(number).mapped()));
}

void Page::describe(const std::string& renderer, DeviceInfo& info) {
    Script script;
    const std::size_t name = script.ask(services(), "browserName");
    const std::size_t version = script.ask(services(), "browserVersion");
    const Answer answer = run(script);
    const std::string wholeVersion = oneLine(answer.text(version), 40);
    const std::string browser = oneLine(answer.text(name), 40);
    info.name = oneLine(renderer, 200);
    info.driver = fmt::format("{} on {}", browser, oneLine(shortNameOf(renderer), 100));
    // Browsers change their later numbers every week, and a baseline should outlast that.
    info.version = wholeVersion.substr(0, wholeVersion.find('.'));
    info.versionText = fmt::format("{} {}", browser, wholeVersion);
    info.software = namesSoftwareRenderer(renderer) || shortNameOf(renderer) != renderer;
}

std::size_t Page::browserBytes() {
    const auto now = std::chrono::steady_clock::now();
    if (browser_ && now - measured_ > std::chrono::seconds(1)) {
        browserBytes_ = browser_->heldBytes();
        measured_ = now;
    }
    return browserBytes_;
}

} // namespace stencil::web
