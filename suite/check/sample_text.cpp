#include "suite/check/sample_text.hpp"

#include "base/text.hpp"
#include "reference/narration.hpp"

#include <fmt/format.h>

namespace stencil {

std::string positionText(const Scene& scene, const SamplePosition& at) {
    const Target& target = scene.targetOf(at.place);
    std::string text = fmt::format("({}, {})", at.x, at.y);
    for (const auto& [count, name, value] :
         {std::tuple{target.samples, "sample", at.sample},
          {static_cast<int>(scene.targets.size()), "target", at.place.target},
          {target.levels, "level", at.place.level},
          {target.layers, "layer", at.place.layer}}) {
        text += count > 1 ? fmt::format(" {} {}", name, value) : "";
    }
    return text;
}

std::string placeText(const Scene& scene, const Place& place) {
    const Target& target = scene.targetOf(place);
    return fmt::format("target {}{}{}", place.target,
                       target.levels > 1 ? fmt::format(" level {}", place.level) : "",
                       target.layers > 1 ? fmt::format(" layer {}", place.layer) : "");
}

std::vector<std::string> historyLines(const std::vector<HistoryStep>& history) {
    constexpr std::size_t kMostSteps = 12;
    const std::size_t first = history.size() - std::min(history.size(), kMostSteps);
    std::vector<std::string> lines;
    if (first > 0) {
        lines.push_back(counted(first, "earlier step") + " left out");
    }
    for (std::size_t i = first; i < history.size(); ++i) {
        lines.push_back(fmt::format("command {}, {}: stencil {} -> {}", history[i].command,
                                    history[i].text, hexText(history[i].before),
                                    hexText(history[i].after)));
    }
    return lines;
}

} // namespace stencil
