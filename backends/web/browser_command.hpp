#pragma once

#include "backends/device.hpp"
#include "base/files.hpp"

namespace stencil::web {

/// Throws `Unavailable` if there is no such browser.
Path findBrowser(const std::string& wanted);

/// The words that start it without a window, on that address. It may write to `profile` first.
std::vector<std::string> browserCommand(const Path& program, const Path& profile,
                                        const std::vector<std::string>& moreFlags,
                                        const std::string& address);

} // namespace stencil::web
