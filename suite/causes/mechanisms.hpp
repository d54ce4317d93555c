#pragma once

#include "suite/causes/factor.hpp"

// Different factors can lead a scene into the same part of a driver. For example, an upload and a
// copy through a buffer both end in a copy from a buffer.
namespace stencil {

/// Whether the conditions share a value of one factor, or lead to one mechanism.
bool areAlike(const Condition& one, const Condition& other);

/// Whether every failing value of the condition leads to one mechanism.
bool namesMechanism(const Condition& condition);

} // namespace stencil
