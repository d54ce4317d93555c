#pragma once

#include "base/files.hpp"
#include "suite/catalog/catalog.hpp"

namespace stencil {

struct Shard {
    int index = 1;
    int count = 1;
};
/// From "I/N". Throws `InputError`.
Shard parseShard(const std::string& text);

/// GoogleTest's syntax: patterns with * and ?, joined by ":", and after a "-" those to leave out.
bool matchesFilter(std::string_view name, std::string_view filter);

struct Selection {
    Tier tier = Tier::Quick;
    std::string filter;
    /// Replaces the tier.
    Path caseList;
    std::vector<Format> sweepFormats{Format::Common};

    /// In order. Throws `InputError` if there are none.
    std::vector<Case> cases() const;
    /// Why it is not a whole tier; empty if it is.
    std::string partial() const;
};

/// Every case goes to one shard, and the shards' costs differ by at most one case's.
std::vector<Case> shardOf(std::vector<Case> cases, const Shard& shard);

} // namespace stencil
