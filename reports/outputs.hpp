#pragma once

#include "base/style.hpp"
#include "reports/comparison.hpp"

namespace stencil {

using Changes = std::optional<std::vector<Change>>;

std::string junitOf(const Summary& summary);
std::string resultsCsvOf(const Summary& summary, const DeviceSummary& device);
/// Every case that the driver got wrong, known or not, which makes it the next baseline.
std::string failuresCsvOf(const Summary& summary, const DeviceSummary& device);
std::string markdownOf(const Summary& summary, const Changes& changes);
std::string terminalTextOf(const Summary& summary, const Style& style = {});
/// Such as "Warning: ...", on a line for each message.
std::string labelledLines(const std::string& label, const std::vector<std::string>& messages);
std::string htmlOf(const Summary& summary, const Changes& changes);

/// Writes all the files above into `folder`, which `makeRoomIn` must have prepared.
void writeOutputs(const Summary& summary, const Path& folder, const Changes& changes = {});

} // namespace stencil
