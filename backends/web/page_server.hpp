#pragma once

#include "backends/web/page_address.hpp"

#include <functional>
#include <memory>
#include <optional>

namespace stencil::web {

/// Serves the page on the loopback address, until the page has opened its WebSocket.
class PageServer {
  public:
    /// Workers that share an address take turns at its port. Without one, it takes a free port.
    explicit PageServer(const std::optional<PageAddress>& shared);
    ~PageServer();
    PageServer(const PageServer&) = delete;
    PageServer& operator=(const PageServer&) = delete;

    const PageAddress& address() const;
    /// Calls `meanwhile` again and again, which may throw to end the wait.
    void awaitPage(const std::function<void()>& meanwhile);

    // Both throw `DeviceLost` once the page has gone.
    void send(std::string_view message);
    std::string receive(std::size_t mostBytes);

  private:
    class Sockets;
    std::unique_ptr<Sockets> sockets_;
};

} // namespace stencil::web
