#include "suite/catalog/description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

std::vector<std::string> parametersOf(const Family& family, const Row& row) {
    std::vector<std::string> parameters;
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
        const std::string& value = family.axes[axis].labels[row[axis]].name;
        if (!value.empty()) {
            parameters.push_back(fmt::format("{}={}", family.axes[axis].name, value));
        }
    }
    return parameters;
}

} // namespace

std::string descriptionOf(const Case& described) {
    const Family* family = described.family;
    std::string text =
        fmt::format("  {}\n", family != nullptr ? family->description
                                                : "A random scene, made from its seed and number.");
    if (family != nullptr && !described.row.empty()) {
        text += fmt::format("  Parameters: {}\n",
                            fmt::join(parametersOf(*family, described.row), ", "));
    }
    return text + fmt::format("  Rule: {}\n", described.rule->text);
}

} // namespace stencil
