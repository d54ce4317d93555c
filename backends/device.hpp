#pragma once

#include "backends/job.hpp"
#include "backends/lack.hpp"
#include "reference/device_info.hpp"

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace stencil {

/// The API or the device cannot be used at all. The message says why, and what to install.
class Unavailable : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The driver refused a valid call. The device can go on.
class DriverError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The device lacks an optional capability that its API reveals only on use.
class Unsupported : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The device must not be used again.
class DeviceLost : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Some APIs leave a device's state undefined after this, so it counts as lost.
class OutOfMemory : public DeviceLost {
    using DeviceLost::DeviceLost;
};

/// Work that the device may still be doing. It must not outlive the device.
class Pending {
  public:
    virtual ~Pending() = default;
    /// Waits, and returns one surface for each read, which holds that aspect alone. Call it once.
    virtual Frame collect() = 0;
};

/// A backend translates a job literally: it sends state only where it changes, and adds no
/// clear, flush or rebind that the API does not require. Use a device from one thread. A second
/// job may be submitted before the first is collected.
class Device {
  public:
    virtual ~Device() = default;
    virtual const DeviceInfo& info() const = 0;
    virtual const Capabilities& capabilities() const = 0;
    virtual std::unique_ptr<Pending> submit(const Job& job) = 0;
    /// What validation has reported since the last call.
    virtual std::vector<std::string> takeMessages() = 0;
    /// How much memory the programs hold that the device has started.
    virtual std::size_t bytesInOtherProcesses() { return 0; }
};

struct DeviceOptions {
    bool validate = false;
    /// OpenGL uses a hidden GLFW window even where EGL works.
    bool window = false;
    /// The driver runs under a no-op shim: it takes commands, but its images mean nothing.
    bool drawsNothing = false;
    /// A name, a path, or `kWaitForBrowser`. If it is empty, the first that is found.
    std::string browser;
    std::vector<std::string> browserFlags;
    /// For `kWaitForBrowser`: the address that the user opens, which all workers share.
    std::string pageAddress;
};

constexpr std::string_view kWaitForBrowser = "wait";

/// On the loopback address, with a free port and a new secret.
std::string newPageAddress();

// Both load the driver, and throw `Unavailable`.
int countDevices(Api api, const DeviceOptions& options);
std::unique_ptr<Device> openDevice(Api api, int index, const DeviceOptions& options);

} // namespace stencil
