#pragma once

#include "backends/plan.hpp"
#include "backends/transcript/transcript.hpp"
#include "suite/check/evidence.hpp"

namespace stencil {

/// The command of a scene that a program points to.
struct Blame {
    std::size_t command = 0;
    std::string text;
};

/// Nothing unless a sample is wrong. In a scene that `isShrunk`, every command is needed for that.
std::optional<Blame> blameOf(const Trial& trial, bool isShrunk);

/// Gives the transcript a comment for the calls of each of the scene's commands.
void addCommentary(const Scene& scene, const Plan& plan, const std::optional<Blame>& blame,
                   transcript::Transcript& transcript);

} // namespace stencil
