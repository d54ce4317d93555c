#pragma once

#include "reference/scene.hpp"

#include <functional>
#include <string>

namespace stencil {

/// A way for a driver to be wrong, as the change to a scene that makes a right driver act so.
/// `apply` takes a scene in which a state command stands right before every draw and clear.
struct WrongModel {
    std::string description;
    std::function<void(Scene&)> apply;
    /// For a title, if the description is true only of one scene, as "the last draw" is.
    std::string effect;
    /// It says only that something is not done, which many bugs have in common.
    bool isOmission = false;
};

/// The more specific a model, the earlier it comes.
const std::vector<WrongModel>& wrongModels();

/// The form of a scene that `WrongModel::apply` takes.
Scene withStateBeforeEachStep(Scene scene);
/// Removes what a wrong model left naming no aspect, or one that the target lacks.
void tidy(Scene& scene);

// The parts of that library.
void addWrongStateModels(std::vector<WrongModel>& models);
void addLeakModels(std::vector<WrongModel>& models);
void addWrongCommandModels(std::vector<WrongModel>& models);

/// One of a face's three numbers.
struct FaceValue {
    const char* name;
    std::uint32_t (*get)(const FaceState&);
    void (*set)(FaceState&, std::uint32_t);
};

inline constexpr std::array<FaceValue, 3> kFaceValues{
    {{"reference", [](const FaceState& f) { return static_cast<std::uint32_t>(f.reference); },
      [](FaceState& f, std::uint32_t value) { f.reference = static_cast<std::int32_t>(value); }},
     {"read mask", [](const FaceState& f) { return f.readMask; },
      [](FaceState& f, std::uint32_t value) { f.readMask = value; }},
     {"write mask", [](const FaceState& f) { return f.writeMask; },
      [](FaceState& f, std::uint32_t value) { f.writeMask = value; }}}};

/// Calls `edit(state, command)` for each draw or each clear, with the state command before it.
template <class Step, class Edit> void editSteps(Scene& scene, const Edit& edit) {
    for (std::size_t i = 1; i < scene.commands.size(); ++i) {
        if (auto* step = std::get_if<Step>(&scene.commands[i])) {
            edit(std::get<SetState>(scene.commands[i - 1]).state, *step);
        }
    }
}

} // namespace stencil
