#include "suite/cli/shipped_files.hpp"

#include "base/text.hpp"
#include "suite/system/host.hpp"

#include <fmt/format.h>

namespace stencil {

Path shippedIfAbsent(const Path& path) {
    std::error_code absent;
    const Path folder = path.empty() ? path : *path.begin();
    if ((folder != "baselines" && folder != "caselists") ||
        std::filesystem::exists(folder, absent)) {
        return path;
    }
    Path shipped =
        (programPath().parent_path() / STENCIL_DATA_FROM_PROGRAM / path).lexically_normal();
    if (!std::filesystem::exists(shipped, absent)) {
        return path;
    }
    fmt::print(stderr, "Using {}\n", printable(textOf(shipped)));
    return shipped;
}

} // namespace stencil
