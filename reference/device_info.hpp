#pragma once

#include "reference/api.hpp"

#include <string>
#include <vector>

namespace stencil {

struct DeviceInfo {
    Api api = Api::Vulkan;
    /// Among the devices of its API.
    int index = 0;
    std::string name;
    std::string driver;
    std::string version;
    std::string apiVersion;
    bool software = false;
    std::vector<std::string> formats;
    /// The optional ones that it has.
    std::vector<std::string> capabilities;
};

} // namespace stencil
