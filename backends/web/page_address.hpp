#pragma once

#include <cstdint>
#include <string>

namespace stencil::web {

/// Where a browser finds the page. Any program on the machine can reach the port, so the path is a
/// secret.
struct PageAddress {
    static PageAddress withNewSecret(std::uint16_t port);
    static PageAddress onFreePort();
    /// The reverse of `text`.
    static PageAddress parse(const std::string& text);

    std::string host() const { return "127.0.0.1:" + std::to_string(port); }
    std::string origin() const { return "http://" + host(); }
    std::string path() const { return "/" + secret + "/"; }
    std::string text() const { return origin() + path(); }

    std::uint16_t port = 0;
    std::string secret;
};

} // namespace stencil::web
