#pragma once

#include "suite/check/evidence.hpp"

namespace stencil {

/// What can be seen to be wrong, such as "samples outside the scissor are written". It blames the
/// last command, so it is meant for a shrunk scene, which passes without that command.
std::string plainEffectOf(const Trial& trial);

/// The command that `plainEffectOf` blames for a wrong place.
std::size_t lastWriterIn(const Scene& scene, const Place& wrong);

/// What the first wrong sample should hold, as an `expect`.
std::optional<AuthorClaim> claimOnFirstWrongSample(const Trial& trial);

} // namespace stencil
