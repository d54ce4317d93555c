#include "suite/catalog/catalog.hpp"

#include <fmt/format.h>

#include <set>
#include <stdexcept>

namespace stencil {
namespace {

Case caseOf(const Family& family, const Row& row) {
    const std::string parts = family.partsOf(row);
    Case made{.name = parts.empty() ? family.name : family.name + "/" + parts,
              .kind = family.kind,
              .family = &family,
              .row = row,
              .rule = family.rule,
              .exhibit = family.exhibit,
              .cost = family.cost};
    if (family.slice) {
        made.sweep = family.slice(row);
    } else {
        made.build = [&family, row] { return family.build(row); };
    }
    return made;
}

std::vector<Row> coveringRowsOf(const Family& family, Tier upTo) {
    std::vector<Row> rows;
    // A row of the full tier is committed a second time if the quick tier comes to need it.
    std::set<std::string_view> seen;
    for (const auto& [tier, parts] : committedRowsOf(family.name)) {
        if (tier > upTo || !seen.insert(parts).second) {
            continue;
        }
        std::optional<Row> row = family.rowOf(parts);
        if (!row) {
            throw std::logic_error(fmt::format("{}: the family has no values for \"{}\"",
                                               rowFileNameOf(family.name), parts));
        }
        rows.push_back(std::move(*row));
    }
    return rows;
}

bool isCommitted(const Family& family, std::string_view parts) {
    const std::vector<CommittedRow> rows = committedRowsOf(family.name);
    return std::any_of(rows.begin(), rows.end(),
                       [&](const CommittedRow& row) { return row.parts == parts; });
}

} // namespace

Family& Family::makesPipelines() {
    setups = SetupUse::OwnPipelines;
    cost = 2;
    return *this;
}

std::vector<Case> Family::cases(Tier upTo) const {
    std::vector<Case> all;
    if (tier <= upTo) {
        for (const Row& row :
             coverage == Coverage::Product ? everyRow(axes, filter) : coveringRowsOf(*this, upTo)) {
            if (upTo >= Tier::Full || !waitsForFullTier(row)) {
                all.push_back(caseOf(*this, row));
            }
        }
    }
    return all;
}

std::optional<Case> Family::find(std::string_view caseName) const {
    if (!caseName.starts_with(name)) {
        return std::nullopt;
    }
    const std::string_view parts = caseName.substr(std::min(name.size() + 1, caseName.size()));
    const std::optional<Row> row = rowOf(parts);
    if (!row || !(filter(*row) || isCommitted(*this, parts))) {
        return std::nullopt;
    }
    // A case has one spelling, so this refuses a stray slash, or another family's longer name.
    Case found = caseOf(*this, *row);
    return found.name == caseName ? std::optional(std::move(found)) : std::nullopt;
}

std::string Family::partsOf(const Row& row) const {
    std::string parts;
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
        const std::string& part = axes[axis].labels[row[axis]].name;
        if (!parts.empty() && !part.empty()) {
            parts += '/';
        }
        parts += part;
    }
    return parts;
}

std::optional<Row> Family::rowOf(std::string_view parts) const {
    Row row;
    row.reserve(axes.size());
    for (const Axis& axis : axes) {
        const std::vector<Label>& labels = axis.labels;
        const std::string_view part = parts.substr(0, parts.find('/'));
        const auto found = std::find_if(labels.begin(), labels.end(),
                                        [&](const Label& label) { return label.name == part; });
        if (found != labels.end()) {
            row.push_back(static_cast<int>(found - labels.begin()));
            parts.remove_prefix(std::min(part.size() + 1, parts.size()));
        } else if (labels.front().name.empty()) {
            row.push_back(0);
        } else {
            return std::nullopt;
        }
    }
    return parts.empty() ? std::optional(row) : std::nullopt;
}

} // namespace stencil
