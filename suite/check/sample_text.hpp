#pragma once

#include "reference/model.hpp"

// How messages speak of one sample.
namespace stencil {

/// Such as "(3, 5) layer 1". It leaves out whatever the scene has only one of.
std::string positionText(const Scene& scene, const SamplePosition& at);

/// Such as "target 0 layer 1", with the same omissions.
std::string placeText(const Scene& scene, const Place& place);

/// A line for each of the last steps.
std::vector<std::string> historyLines(const std::vector<HistoryStep>& history);

} // namespace stencil
