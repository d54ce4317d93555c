#pragma once

#include "suite/causes/bug.hpp"

namespace stencil {

/// What the run and the earlier investigations have already shown.
struct Background {
    std::vector<const Bug*> knownBugs;
    /// Gives scenes that passed.
    std::function<const std::vector<Scene>&()> passingScenes;
    /// How many failures each wrong model fits, by its description.
    std::map<std::string, std::size_t> fits;
};

/// Shrinks a failing scene, and varies what is left of it on the device. Nothing if the scene does
/// not fail there again. Throws `OutOfTime`.
std::optional<Bug> investigate(const Scene& scene, const Breakage& breakage,
                               const CaseRecord& failure, Lab& lab, const Background& background);

} // namespace stencil
