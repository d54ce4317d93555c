#pragma once

#include "backends/device.hpp"

#include <string_view>

// What each backend's folder provides, and the helpers that all of them use to describe a device.
namespace stencil {

struct Backend {
    int (*count)(Api api, const DeviceOptions& options);
    std::unique_ptr<Device> (*open)(Api api, int index, const DeviceOptions& options);
};

Backend vulkanBackend();
Backend openGlBackend();
Backend d3d12Backend();
Backend d3d11Backend();
Backend d3d9Backend();
Backend webGlBackend();
Backend webGpuBackend();

/// Fills in the lists of formats and capabilities.
void describeCapabilities(const Capabilities& capabilities, DeviceInfo& info);

/// For APIs that cannot say whether a device is software. It decides the label, the default device
/// and `--require-hardware`, but no verdict.
bool namesSoftwareRenderer(std::string_view name);

/// Fills in the version from the driver's text. If that names none, a version already there stays.
void describeVersion(const std::string& text, DeviceInfo& info);

/// Drops bracketed build details, such as "(LLVM 15.0.6, 256 bits)", from a device's name.
std::string withoutBuildDetails(const std::string& name);

} // namespace stencil
