#include "base/text.hpp"
#include "reports/lists.hpp"

#include <fmt/format.h>

#include <algorithm>

// What a device's files are called in a folder of baselines.
namespace stencil {
namespace {

/// Drivers put the chip in brackets, and also versions that change with every update, as in
/// "Radeon (navi21, LLVM 15.0.7, DRM 3.49)". This leaves out the versions.
std::string gpuKey(std::string deviceName) {
    static const Regex version(R"([0-9]\.[0-9])", "gpuKey");
    std::replace_if(
        deviceName.begin(), deviceName.end(), [](char c) { return c == '(' || c == ')'; }, ',');
    std::string kept;
    for (const std::string_view part : split(deviceName, ',')) {
        if (kept.empty() || !version.isFoundIn(part)) {
            kept += fmt::format("{} ", part);
        }
    }
    return slug(kept, '_');
}

std::vector<std::string> fileNamesOf(const DeviceInfo& device, std::string_view ending) {
    std::vector<std::string> keys{driverKey(device)};
    if (!device.versionBeneath.empty()) {
        keys.insert(keys.begin(), keys.front() + "-on-" + slug(device.versionBeneath, '_', "."));
    }
    std::vector<std::string> names;
    for (const std::string& key : keys) {
        if (const std::string gpu = gpuKey(device.name); gpu != slug(device.driver, '_')) {
            names.push_back(fmt::format("{}-{}{}", key, gpu, ending));
        }
        names.push_back(fmt::format("{}{}", key, ending));
    }
    if (!device.formerVersion.empty()) {
        const DeviceInfo former{
            .api = device.api, .driver = device.driver, .version = device.formerVersion};
        names.push_back(fmt::format("{}{}", driverKey(former), ending));
    }

    return names;
}

} // namespace

std::string driverKey(const DeviceInfo& device) {
    return fmt::format("{}-{}-{}", nameOf(device.api), slug(device.driver, '_'),
                       slug(device.version, '_', "."));
}

std::vector<std::string> baselineNamesOf(const DeviceInfo& device) {
    return fileNamesOf(device, ".csv");
}

std::vector<std::string> flakesNamesOf(const DeviceInfo& device) {
    return fileNamesOf(device, "-flakes.txt");
}

} // namespace stencil
