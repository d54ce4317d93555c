#pragma once

#include "tools/mutants/hunt.hpp"

// Both return lines for suite/catalog/rows/picked.txt. Neither looks at the injected faults, or at
// the mutants of three circumstances, which so remain fair tests.
namespace stencil::mutation {

/// Cases of the full tier that notice the most of what the quick tier misses.
std::string pickForQuick(Hunt& hunt);

/// The cases of the quick tier that notice and vary the most for their cost.
std::string pickForSmoke(Hunt& hunt);

} // namespace stencil::mutation
