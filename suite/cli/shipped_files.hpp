#pragma once

#include "base/files.hpp"

namespace stencil {

/// If a path starts with "baselines" or "caselists" and there is no such folder here, it means the
/// one that is installed with the program. Says so on standard error.
Path shippedIfAbsent(const Path& path);

} // namespace stencil
