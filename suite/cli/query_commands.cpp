#include "base/text.hpp"
#include "reports/outputs.hpp"
#include "suite/catalog/description.hpp"
#include "suite/cli/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

// The commands that only print what there is.
namespace stencil {

int listDevices(const Options& options) {
    catchInterrupts();
    const Inventory all = takeInventory(options.choice.candidateApis(), options.choice.options,
                                        options.supervisor.timeoutSeconds);
    for (const DeviceInfo& device : all.devices) {
        fmt::print("{}\n  kind          {}\n  driver        {}\n  version       {} ({})\n  "
                   "formats       {}\n"
                   "  capabilities  {}\n  baseline      {}\n",
                   labelOf(device), device.software ? "software" : "hardware",
                   oneLine(device.driver), oneLine(device.version), oneLine(device.apiTitle()),
                   fmt::join(device.formats, ", "),
                   device.capabilities.empty()
                       ? "only the mandatory ones"
                       : fmt::format("{}", fmt::join(device.capabilities, "\n                ")),
                   fmt::join(baselineNamesOf(device), "\n                or else "));
    }
    for (const DeviceProblem& problem : all.problems) {
        fmt::print("{}\n", textOf(problem));
    }
    fmt::print("{}", options.choice.mentionOfOtherApis());
    const std::vector<Api>& asked = options.choice.apis;
    const bool lacksAskedApi =
        !std::all_of(asked.begin(), asked.end(), [&](Api api) { return all.has(api); });
    return all.devices.empty() || lacksAskedApi ? kExitUnusable : kExitExpected;
}

int listCases(const Options& options) {
    SelectedCases selected = options.selection.select();
    fmt::print(stderr, "{}", labelledLines("Warning", selected.warnings));
    for (const Case& each : shardOf(std::move(selected.cases), options.shard)) {
        fmt::print("{}\n{}", each.name, options.describe ? descriptionOf(each) : "");
    }
    return kExitExpected;
}

int printScene(const Options& options) {
    if (!Catalog::all().find(options.caseName)) {
        throw InputError(fmt::format("there is no case \"{}\"; `stencil-cts list` prints the names",
                                     oneLine(options.caseName)));
    }
    fmt::print("{}", sceneTextOf({options.caseName}));
    return kExitExpected;
}

} // namespace stencil
