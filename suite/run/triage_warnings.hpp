#pragma once

#include "reports/lists.hpp"

#include <set>

namespace stencil {

/// Finds the lines of baselines, skips and flakes that cannot be what their author meant. A file
/// gets at most one warning of each kind, however many of its lines are wrong.
class ListChecker {
  public:
    /// `ownNames` count as cases, beside those of the catalogue.
    explicit ListChecker(const std::vector<std::string>& ownNames);

    void check(const BaselineFile& file);
    void check(const PatternList& list);

    std::vector<std::string> warnings;

  private:
    void check(const PatternList::File& file);
    void warnOf(const std::vector<ListLine>& lines, std::string_view problem);
    bool isCase(const std::string& name) const;
    const std::vector<std::string>& allNames();

    std::set<std::string> ownNames_;
    /// Made only when a pattern needs them.
    std::vector<std::string> allNames_;
};

} // namespace stencil
