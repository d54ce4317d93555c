#include "suite/catalog/description.hpp"

#include <fmt/format.h>

namespace stencil {

std::string descriptionOf(const Case& described) {
    return fmt::format("  rule: {}\n", described.rule->text);
}

} // namespace stencil
