#pragma once

#include "backends/job.hpp"

#include <string>

// A job as JSON, for a backend that runs in another program. It is a scene file with a list of
// "reads", and with the keys that only the plan sets. It is not meant to be stored: the format may
// change with any release.
namespace stencil {

std::string jobText(const Job& job);

/// Throws `InputError` if the text is damaged, or names a place that no target has. A job may be
/// beyond the limits of scenes, so the other rules of `findProblem` are not checked.
Job parseJob(std::string_view text, const std::string& name);

} // namespace stencil
