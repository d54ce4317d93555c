#pragma once

#include "backends/device.hpp"
#include "backends/web/answer.hpp"
#include "backends/web/browser_process.hpp"
#include "backends/web/page_server.hpp"
#include "backends/web/script.hpp"

#include <chrono>
#include <deque>
#include <map>

namespace stencil::web {

/// Our page in a browser, ready for scripts. Any number of them may be on their way.
class Page {
  public:
    explicit Page(const DeviceOptions& options);

    /// Returns the number by which `answerTo` knows the script.
    std::uint64_t send(const Script& script);
    Answer answerTo(std::uint64_t number);
    Answer run(const Script& script) { return answerTo(send(script)); }

    /// The browser is the driver, and `renderer` is what it draws with.
    void describe(const std::string& renderer, DeviceInfo& info);
    /// It is measured at most once a second.
    std::size_t browserBytes();

  private:
    std::optional<BrowserProcess> browser_;
    PageServer server_;
    /// For each script that has no answer yet, how long that may be.
    std::deque<std::size_t> awaited_;
    std::uint64_t received_ = 0;
    std::map<std::uint64_t, std::string> uncollected_;
    std::chrono::steady_clock::time_point measured_;
    std::size_t browserBytes_ = 0;
};

} // namespace stencil::web
