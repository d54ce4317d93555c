#pragma once

#include "reference/scene.hpp"

#include <functional>
#include <utility>

// Changes to a scene that several experiments share. Each may leave the scene invalid.
namespace stencil {

/// With a state command only where a draw or a clear needs a new state, and with no command that
/// names only aspects which its target lacks. Scenes that a driver cannot tell apart become equal.
Scene canonical(Scene scene);

template <class Kind> std::size_t countOf(const Scene& scene) {
    return std::count_if(scene.commands.begin(), scene.commands.end(), [](const Command& command) {
        return std::holds_alternative<Kind>(command);
    });
}

/// Puts `replacement(command)` in the place of each command of that kind.
template <class Kind>
void replaceEach(Scene& scene,
                 const std::function<std::vector<Command>(const Kind&)>& replacement) {
    std::vector<Command> commands;
    for (const Command& command : scene.commands) {
        const auto* typed = std::get_if<Kind>(&command);
        const std::vector<Command> made =
            typed != nullptr ? replacement(*typed) : std::vector{command};
        commands.insert(commands.end(), made.begin(), made.end());
    }
    scene.commands = std::move(commands);
}

/// An upload of one value to each aspect that has one.
Upload constantUpload(const Place& at, std::optional<std::uint32_t> stencil,
                      std::optional<float> depth, std::optional<Rect> area = {});

/// Every upload gives what it gave at that sample.
Scene withConstantFills(Scene scene, const AuthorClaim& at);

/// Starts by filling every place with varied values. Without that, a lost write would leave what
/// the memory happened to hold, and no wrong model could be told from another.
Scene withFills(Scene scene);

/// Gives each face a function, ops and a reference of its own where it has the ordinary ones, and
/// resolves both aspects. Wrong models that agree on a bare scene then disagree.
Scene enriched(Scene scene, int round);
/// Only replaces the references that are 0, and so leaves as much defined as there was.
Scene withoutZeroReferences(Scene scene);

} // namespace stencil
