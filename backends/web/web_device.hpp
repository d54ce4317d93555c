#pragma once

#include "backends/web/page.hpp"

namespace stencil::web {

/// A script on its way through the page.
class WebJob final : public Pending {
  public:
    using Decoder = std::function<Frame(const Answer&)>;

    WebJob(Page& page, const Script& script, Decoder decode)
        : page_(page), number_(page.send(script)), decode_(std::move(decode)) {}

    Frame collect() override { return decode_(page_.answerTo(number_)); }

  private:
    Page& page_;
    std::uint64_t number_;
    Decoder decode_;
};

/// What the devices in a browser have in common. The browser validates every call anyway.
class WebDevice : public Device {
  public:
    const DeviceInfo& info() const final { return info_; }
    const Capabilities& capabilities() const final { return capabilities_; }
    std::vector<std::string> takeMessages() final { return {}; }
    std::size_t bytesInOtherProcesses() final { return page_.browserBytes(); }

  protected:
    WebDevice(Api api, const DeviceOptions& options) : page_(options) {
        info_.api = api;
        capabilities_.dialect.api = api;
        capabilities_.features = capabilities_.profile().mandatory;
    }

    Page page_;
    DeviceInfo info_;
    Capabilities capabilities_;
};

/// A browser shows one device for each API.
inline int countOne(Api /*api*/, const DeviceOptions& /*options*/) { return 1; }

/// A limit that the page has named, within what a scene can use.
inline int limitOf(std::int64_t named) {
    return static_cast<int>(std::clamp<std::int64_t>(named, 1, 1 << 16));
}

} // namespace stencil::web
