#include "suite/run/discovery.hpp"

#include "base/text.hpp"
#include "reports/lists.hpp"
#include "suite/run/threads.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

Inventory takeInventoryOf(Api api, const DeviceOptions& options, double timeoutSeconds) {
    Inventory found;
    for (int index = 0, count = 1; index < count; ++index) {
        std::optional<Reply> death;
        const Greeting greeting = Worker(api, index, options, timeoutSeconds).start(death);
        count = std::max(count, greeting.deviceCount);
        if (greeting.device) {
            found.devices.push_back(*greeting.device);
        } else {
            found.problems.push_back(
                {api, (count > 1 ? fmt::format("device {}: ", index) : "") + greeting.problem,
                 death});
        }
    }
    return found;
}

bool matches(const DeviceInfo& device, const std::string& wanted) {
    if (wanted.find_first_not_of("0123456789") == std::string::npos) {
        return wanted.empty() || wanted == std::to_string(device.index);
    }
    return wanted == "all" || lowerCase(device.name).find(lowerCase(wanted)) != std::string::npos;
}

std::vector<DeviceInfo> chooseOf(Api api, const std::string& wanted,
                                 const std::vector<DeviceInfo>& all) {
    std::vector<DeviceInfo> chosen;
    std::copy_if(all.begin(), all.end(), std::back_inserter(chosen), [&](const DeviceInfo& device) {
        return device.api == api && matches(device, wanted);
    });
    if (wanted != "all" && !chosen.empty()) {
        std::stable_partition(chosen.begin(), chosen.end(),
                              [](const DeviceInfo& device) { return !device.software; });
        chosen.resize(1);
    }
    return chosen;
}

void checkGuards(const DeviceChoice& choice, const DeviceInfo& device) {
    if (choice.requireHardware && device.software) {
        throw UnusableError(
            fmt::format("--require-hardware: {} is a software device", labelOf(device)));
    }
    const std::string description =
        fmt::format("{} {} {}", device.name, device.driver, device.version);
    for (const std::string& pattern : choice.expectedDevices) {
        const Regex expected(pattern, "--expect-device");
        if (!expected.isFoundIn(device.name) && !expected.isFoundIn(description)) {
            throw UnusableError(fmt::format("--expect-device: \"{}\" does not match {}",
                                            oneLine(pattern), labelOf(device)));
        }
    }
}

[[noreturn]] void refuseUnknownDevice(const DeviceChoice& choice, const Inventory& all) {
    std::string choices;
    for (const DeviceInfo& device : all.devices) {
        choices += "\n  " + labelOf(device);
    }
    throw UnusableError(
        fmt::format("no device matches --device {}; give an index or a part of a name from:{}",
                    oneLine(choice.device), choices));
}

} // namespace

bool Inventory::has(Api api) const {
    return std::any_of(devices.begin(), devices.end(),
                       [&](const DeviceInfo& device) { return device.api == api; });
}

std::string textOf(const DeviceProblem& problem) {
    return fmt::format("{} is unusable: {}", nameOf(problem.api), printable(problem.why));
}

std::string labelOf(const DeviceInfo& device) {
    return fmt::format("{} {}: {}", nameOf(device.api), device.index, oneLine(device.name));
}

std::vector<Api> DeviceChoice::candidateApis() const {
    std::vector<Api> candidates;
    for (const Api api : allOf<Api>()) {
        if (everyApi || names(api) || (apis.empty() && !profileOf(api).runsOnlyOnRequest)) {
            candidates.push_back(api);
        }
    }
    return candidates;
}

std::string DeviceChoice::mentionOfOtherApis() const {
    if (everyApi || !apis.empty()) {
        return {};
    }
    std::vector<std::string_view> others;
    for (const Api api : allOf<Api>()) {
        if (profileOf(api).runsOnlyOnRequest) {
            others.push_back(nameOf(api));
        }
    }
    return fmt::format("Left out unless --api names them, or is \"all\": {}\n",
                       fmt::join(others, ", "));
}

Inventory takeInventory(const std::vector<Api>& apis, const DeviceOptions& options,
                        double timeoutSeconds) {
    std::vector<Inventory> each(apis.size());
    forEachInParallel(apis.size(), apis.size(), [&](std::size_t i) {
        each[i] = takeInventoryOf(apis[i], options, timeoutSeconds);
    });
    Inventory all;
    for (const Inventory& one : each) {
        all.devices.insert(all.devices.end(), one.devices.begin(), one.devices.end());
        all.problems.insert(all.problems.end(), one.problems.begin(), one.problems.end());
    }
    return all;
}

Inventory chooseDevices(const DeviceChoice& choice, const Inventory& all) {
    Inventory chosen;
    for (const Api api : choice.candidateApis()) {
        const bool asked = choice.names(api);
        const std::vector<DeviceInfo> own = chooseOf(api, choice.device, all.devices);
        if (asked && own.empty() && !chooseOf(api, "", all.devices).empty()) {
            refuseUnknownDevice(choice, all);
        }
        chosen.devices.insert(chosen.devices.end(), own.begin(), own.end());
        for (const DeviceProblem& problem : all.problems) {
            if (problem.api == api) {
                fmt::print(stderr, "{}\n", textOf(problem));
                if (problem.death || (asked && own.empty())) {
                    chosen.problems.push_back(problem);
                }
            }
        }
    }
    if (chosen.devices.empty() && !all.devices.empty()) {
        refuseUnknownDevice(choice, all);
    }
    for (const DeviceInfo& device : chosen.devices) {
        checkGuards(choice, device);
    }
    return chosen;
}

} // namespace stencil
