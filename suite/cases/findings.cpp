#include "suite/cases/families.hpp"

namespace stencil {

void addFindingCases(Catalog&) {}

} // namespace stencil
