#pragma once

#include <set>
#include <string>
#include <vector>

namespace stencil::vulkan {

/// The first statements of an exported program: they open a device with the extensions and features
/// that its text uses, and load those functions.
std::vector<std::string> openingFor(const std::string& text,
                                    const std::set<std::string>& functions);

/// The backend makes its buffers fit for conditions wherever the device has the extension.
void removeUnneededUsage(std::string& calls);

} // namespace stencil::vulkan
