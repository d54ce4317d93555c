#pragma once

#include "reports/records.hpp"

// Results of 0.1.0 lack some fields, and hold the same facts only in names and sentences. Nothing
// else may read those.
namespace stencil {

std::uint64_t repeatOfFirstRelease(const RunRecord& run);
/// For a record with no "kind".
void completeCaseOfFirstRelease(CaseRecord& record);

} // namespace stencil
