#pragma once

#include "suite/export/series.hpp"

namespace stencil {

/// Ends a transcript with the statements that compare what it has read back with the model's
/// values. Throws `CannotExport` if the trial has failed in a way that they would not show.
void addComparisons(const Trial& trial, const Plan& plan, transcript::Transcript& transcript);

} // namespace stencil
