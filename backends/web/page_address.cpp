#include "backends/web/page_address.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <random>
#include <stdexcept>

namespace stencil::web {

PageAddress PageAddress::withNewSecret(std::uint16_t port) {
    std::random_device random;
    return {port, fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random())};
}

PageAddress PageAddress::parse(const std::string& text) {
    const std::vector<std::string_view> parts = split(text, '/');
    if (parts.size() < 4) {
        throw std::invalid_argument("that is no address of the page");
    }
    const std::string port(split(parts[2], ':').back());
    return {static_cast<std::uint16_t>(std::stoi(port)), std::string(parts[3])};
}

} // namespace stencil::web
