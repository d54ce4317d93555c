#include "base/text.hpp"
#include "reports/outputs.hpp"

#include <fmt/format.h>

namespace stencil {

std::string resultsCsvOf(const Summary& summary, const DeviceSummary& device) {
    std::string csv;
    for (std::size_t name = 0; name < device.cells.size(); ++name) {
        if (const Cell& cell = device.cells[name]; cell.present) {
            csv += fmt::format("{},{},{:.4f}\n", escapeCsv(summary.names[name]),
                               textOf(cell.result), cell.seconds);
        }
    }
    return csv;
}

std::string failuresCsvOf(const Summary& summary, const DeviceSummary& device) {
    std::map<std::string_view, Status> sorted;
    for (std::size_t name = 0; name < device.cells.size(); ++name) {
        const Result& result = device.cells[name].result;
        // In a baseline, a flake would be an unexpected improvement whenever it passes.
        if (isWrong(result.outcome) && result.status != Status::Flake &&
            result.status != Status::KnownFlake) {
            sorted[summary.names[name]] = result.outcome;
        }
    }
    std::string csv;
    for (const auto& [name, outcome] : sorted) {
        csv += fmt::format("{},{}\n", escapeCsv(name), nameOf(outcome));
    }
    return csv;
}

} // namespace stencil
