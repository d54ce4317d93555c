#pragma once

#include "base/files.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/run/name_filter.hpp"

namespace stencil {

struct Shard {
    int index = 1;
    int count = 1;
};
/// From "I/N". Throws `InputError`.
Shard parseShard(const std::string& text);

struct SelectedCases {
    /// In the order in which to run them.
    std::vector<Case> cases;
    /// One for each part of a filter that matches nothing.
    std::vector<std::string> warnings;
};

struct Selection {
    Tier tier = Tier::Quick;
    /// They add up.
    std::vector<std::string> filters;
    /// If there are any, they replace the tier.
    std::vector<Path> caseLists;
    /// If there are none, the sweep has the common format.
    std::vector<Format> sweepFormats;

    /// The cases that the filters choose among.
    std::vector<Case> candidates() const;
    /// Throws `InputError` if there are no cases.
    SelectedCases select() const;
    /// Why it is not a whole tier; empty if it is.
    std::string partial() const;
};

/// Every case goes to one shard, and the shards' costs differ by at most one case's.
std::vector<Case> shardOf(std::vector<Case> cases, const Shard& shard);

} // namespace stencil
