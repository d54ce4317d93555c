#pragma once

#include "reference/scene.hpp"

#include <optional>
#include <string>

namespace stencil {

namespace limits {
constexpr int kTargets = 16;
constexpr int kSize = 32768;
constexpr int kLayers = 2048;
constexpr int kViews = 6;
/// Over all targets.
constexpr std::size_t kSamples = std::size_t{1} << 26U;
/// The same, for a scene that only the plain model can evaluate.
constexpr std::size_t kPlainSamples = std::size_t{1} << 22U;
constexpr std::size_t kCommands = 20000;
constexpr int kInstances = 1024;
constexpr int kPadding = 1024;
constexpr int kLineWidth = 7;
/// Over all commands: what the model and a backend have to visit, and to turn into vertices.
constexpr std::size_t kTouchedSamples = std::size_t{1} << 30U;
constexpr std::size_t kPrimitives = std::size_t{1} << 20U;
} // namespace limits

/// Whether the scene does something that the model over spans does not know: it fetches, marks or
/// has a sloping triangle, or a stencil may be 16 bits wide.
bool needsPlainModel(const Scene& scene);

struct Problem {
    /// Such as "commands[3]".
    std::string where;
    std::string what;
};

/// The first thing that makes the scene meaningless, such as a draw outside a pass, or that is
/// beyond the limits or the means of the model. The model and the backends take only scenes that
/// have no problem. What only some APIs forbid is no problem: those APIs skip the scene.
std::optional<Problem> findProblem(const Scene& scene);

} // namespace stencil
