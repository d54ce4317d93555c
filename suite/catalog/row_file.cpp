#include "suite/catalog/row_file.hpp"

#include "base/text.hpp"
#include "suite/catalog/catalog_files.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace stencil {

std::string rowFileNameOf(std::string_view family) { return std::string(family) + ".txt"; }

std::string_view rowFileOf(std::string_view family) { return catalogFile(rowFileNameOf(family)); }

std::vector<CommittedRow> committedRowsOf(std::string_view family) {
    std::vector<CommittedRow> rows;
    for (const std::string_view untrimmed : split(rowFileOf(family), '\n')) {
        // A checkout on Windows may end its lines with a carriage return.
        const std::string_view line = trimmed(untrimmed);
        if (line.empty()) {
            continue;
        }
        const std::size_t space = std::min(line.find(' '), line.size());
        const std::optional<Tier> tier = fromName<Tier>(line.substr(0, space));
        if (!tier) {
            throw std::logic_error(
                fmt::format("{}: \"{}\" starts with no tier", rowFileNameOf(family), line));
        }
        rows.push_back({*tier, trimmed(line.substr(space))});
    }
    return rows;
}

std::set<std::string_view> pickedCasesOf(Tier tier) {
    std::set<std::string_view> names;
    for (const CommittedRow& row : committedRowsOf(kPickedRows)) {
        if (row.tier <= tier) {
            names.insert(row.parts);
        }
    }
    return names;
}

} // namespace stencil
