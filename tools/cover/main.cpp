#include "base/files.hpp"
#include "tools/cover/family_rows.hpp"

#include <fmt/format.h>

// Appends to the files of covering rows what they lack. It never changes a line, so every case
// keeps its name. docs/adding-cases.md says when to run it.
namespace stencil {
namespace {

void appendMissingRows(const Path& folder) {
    for (const Family& family : Catalog::all().families()) {
        const std::string lines = missingLinesOf(family);
        if (lines.empty()) {
            continue;
        }
        const Path path = folder / rowFileNameOf(family.name);
        const std::string existing = std::filesystem::exists(path) ? readTextFile(path, 16) : "";
        if (existing != rowFileOf(family.name)) {
            throw InputError(textOf(path) +
                             " has changed since this tool was built; build it again");
        }
        writeFile(path, existing + lines);
        fmt::print("{}: added {}\n", family.name, std::count(lines.begin(), lines.end(), '\n'));
    }
}

} // namespace
} // namespace stencil

int main(int argc, char**) {
    if (argc != 1) {
        std::fputs("stencil-cover takes no arguments. It appends to suite/catalog/rows.\n", stderr);
        return stencil::kExitBadInput;
    }
    try {
        stencil::appendMissingRows(stencil::pathOf(STENCIL_ROWS_DIR));
        return stencil::kExitExpected;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stencil-cover: %s\n", error.what());
        return stencil::kExitBadInput;
    }
}
