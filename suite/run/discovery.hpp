#pragma once

#include "suite/run/worker.hpp"

namespace stencil {

/// A device, or a whole API, that cannot be used.
struct DeviceProblem {
    Api api = Api::Vulkan;
    std::string why;
    /// If the driver crashed or hung, rather than being absent.
    std::optional<Reply> death;
};

struct Inventory {
    std::vector<DeviceInfo> devices;
    std::vector<DeviceProblem> problems;

    bool has(Api api) const;
};

/// Opens every device of the APIs, each in a worker.
Inventory takeInventory(const std::vector<Api>& apis, const DeviceOptions& options,
                        double timeoutSeconds);

struct DeviceChoice {
    /// Those that were named, and so must work.
    std::vector<Api> apis;
    /// Also every other API that works.
    bool everyApi = false;
    /// An index, a part of a name, "all", or empty for the best of each API.
    std::string device;
    /// Regular expressions, each of which every chosen device must match.
    std::vector<std::string> expectedDevices;
    bool requireHardware = false;
    DeviceOptions options;

    bool names(Api api) const { return std::count(apis.begin(), apis.end(), api) > 0; }
    std::vector<Api> candidateApis() const;
    /// A line on the APIs that are left out since none was chosen. Otherwise it is empty.
    std::string mentionOfOtherApis() const;
};

/// The devices to test, and the problems that count against the run: those of an API that was
/// asked for, and crashes. Says on standard error what is left out. Throws `UnusableError` if the
/// choice cannot be met.
Inventory chooseDevices(const DeviceChoice& choice, const Inventory& all);

/// Such as "vulkan is unusable: ...".
std::string textOf(const DeviceProblem& problem);

/// Such as "vulkan 0: llvmpipe".
std::string labelOf(const DeviceInfo& device);

} // namespace stencil
