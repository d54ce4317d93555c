#pragma once

#include "suite/catalog/tier.hpp"

#include <set>
#include <string>
#include <vector>

// The cases of a covering are committed in suite/catalog/rows, in a file for each family. Each line
// is a tier, a space, and the case's name without its family: "quick s8/zero/on_fail".
namespace stencil {

struct CommittedRow {
    Tier tier = Tier::Quick;
    std::string_view parts;
};

std::string rowFileNameOf(std::string_view family);
/// The text of the family's file, as it was when the program was built.
std::string_view rowFileOf(std::string_view family);
std::vector<CommittedRow> committedRowsOf(std::string_view family);

/// The file that brings single cases of any family into an earlier tier. Its lines have whole
/// names.
constexpr std::string_view kPickedRows = "picked";
/// Those that it brings into the tier, or into one before it.
std::set<std::string_view> pickedCasesOf(Tier tier);

} // namespace stencil
