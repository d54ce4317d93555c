#include "suite/catalog/covering.hpp"

#include "suite/catalog/random.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <set>

namespace stencil {
namespace {

/// Steps through all rows like an odometer. False after the last.
bool advance(Row& digits, const std::vector<int>& sizes) {
    for (std::size_t i = digits.size(); i-- > 0;) {
        if (++digits[i] < sizes[i]) {
            return true;
        }
        digits[i] = 0;
    }
    return false;
}

/// Some axes, and which combinations of their values the rows so far hold.
struct Projection {
    std::vector<std::size_t> axes;
    std::vector<int> sizes;
    std::vector<char> covered;

    std::size_t slotOf(const Row& row) const {
        std::size_t slot = 0;
        for (std::size_t i = 0; i < axes.size(); ++i) {
            slot = slot * sizes[i] + row[axes[i]];
        }
        return slot;
    }
    bool includes(std::size_t axis) const {
        return std::count(axes.begin(), axes.end(), axis) != 0;
    }
};

/// Greedy: each combination that is still missing starts a row, whose other values are then
/// chosen one by one to cover the most.
class Coverer {
  public:
    Coverer(const std::vector<Axis>& axes, const RowFilter& filter, int strength, int revision,
            std::size_t sharedAxes)
        : axes_(axes), filter_(filter), random_(strength + 16 * revision) {
        for (const Axis& axis : axes) {
            sizes_.push_back(
                static_cast<int>(std::count_if(axis.begin(), axis.end(), [&](const Label& label) {
                    return label.since <= revision;
                })));
        }
        for (unsigned chosen = 0; chosen < 1U << axes.size(); ++chosen) {
            if (std::popcount(chosen) == std::min(strength, static_cast<int>(axes.size())) &&
                std::countr_zero(chosen) + sharedAxes < axes.size()) {
                addProjection(chosen);
            }
        }
        std::stable_sort(
            projections_.begin(), projections_.end(),
            [](const auto& a, const auto& b) { return a.covered.size() > b.covered.size(); });
    }

    void note(const Row& row) {
        const int optionals = countOptional(row);
        for (Projection& projection : projections_) {
            if (counts(row, projection, optionals)) {
                projection.covered[projection.slotOf(row)] = 1;
            }
        }
    }

    std::vector<Row> missingRows() {
        std::vector<Row> rows;
        for (const Projection& projection : projections_) {
            Row values(projection.axes.size());
            std::size_t slot = 0;
            do {
                const std::optional<Row> row =
                    projection.covered[slot++] != 0 ? std::nullopt : startRow(projection, values);
                if (row) {
                    rows.push_back(improved(*row, projection));
                    note(rows.back());
                }
            } while (advance(values, projection.sizes));
        }
        return rows;
    }

  private:
    void addProjection(unsigned chosen) {
        Projection projection;
        std::size_t slots = 1;
        for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
            if ((chosen >> axis & 1U) != 0) {
                projection.axes.push_back(axis);
                projection.sizes.push_back(sizes_[axis]);
                slots *= sizes_[axis];
            }
        }
        projection.covered.resize(slots);
        projections_.push_back(std::move(projection));
    }

    bool isOptional(std::size_t axis, int value) const { return axes_[axis][value].optional; }

    int countOptional(const Row& row) const {
        int count = 0;
        for (std::size_t axis = 0; axis < row.size(); ++axis) {
            count += isOptional(axis, row[axis]) ? 1 : 0;
        }
        return count;
    }

    bool counts(const Row& row, const Projection& projection, int optionals) const {
        return optionals == 0 ||
               optionals ==
                   std::count_if(projection.axes.begin(), projection.axes.end(),
                                 [&](std::size_t axis) { return isOptional(axis, row[axis]); });
    }

    std::optional<Row> startRow(const Projection& fixed, const Row& values) {
        constexpr int kAttempts = 200;
        Row row(axes_.size());
        for (int attempt = 0; attempt < kAttempts; ++attempt) {
            for (std::size_t axis = 0; axis < row.size(); ++axis) {
                do {
                    row[axis] = random_.below(sizes_[axis]);
                } while (isOptional(axis, row[axis]));
            }
            for (std::size_t i = 0; i < values.size(); ++i) {
                row[fixed.axes[i]] = values[i];
            }
            // Two optional values together would run on too few devices to be worth a row.
            if (countOptional(row) > 1) {
                return std::nullopt;
            }
            if (filter_(row)) {
                return row;
            }
        }
        return std::nullopt;
    }

    Row improved(Row row, const Projection& fixed) const {
        const int optionals = countOptional(row);
        for (std::size_t step = 0; step < 2 * row.size(); ++step) {
            const std::size_t axis = step % row.size();
            if (fixed.includes(axis)) {
                continue;
            }
            int bestGain = gain(row, axis, optionals);
            Row trial = row;
            for (trial[axis] = 0; trial[axis] < sizes_[axis]; ++trial[axis]) {
                const int gained = isOptional(axis, trial[axis]) ? 0 : gain(trial, axis, optionals);
                if (gained > bestGain && filter_(trial)) {
                    bestGain = gained;
                    row[axis] = trial[axis];
                }
            }
        }
        return row;
    }

    int gain(const Row& row, std::size_t axis, int optionals) const {
        return static_cast<int>(
            std::count_if(projections_.begin(), projections_.end(), [&](const Projection& p) {
                return p.includes(axis) && p.covered[p.slotOf(row)] == 0 &&
                       counts(row, p, optionals);
            }));
    }

    const std::vector<Axis>& axes_;
    const RowFilter& filter_;
    Random random_;
    std::vector<int> sizes_;
    std::vector<Projection> projections_;
};

} // namespace

std::vector<CoveringRow> cover(const std::vector<Axis>& axes, const RowFilter& filter, int strength,
                               std::size_t sharedAxes) {
    std::set<int> revisions;
    for (const Axis& axis : axes) {
        for (const Label& label : axis) {
            revisions.insert(label.since);
        }
    }
    std::vector<CoveringRow> rows;
    for (int level = 2; level <= strength; ++level) {
        for (const int revision : revisions) {
            Coverer coverer(axes, filter, level, revision, sharedAxes);
            for (const CoveringRow& earlier : rows) {
                if (earlier.since <= revision) {
                    coverer.note(earlier.row);
                }
            }
            for (Row& row : coverer.missingRows()) {
                const auto same =
                    std::find_if(rows.begin(), rows.end(),
                                 [&](const CoveringRow& known) { return known.row == row; });
                if (same == rows.end()) {
                    rows.push_back({std::move(row), level, revision});
                } else {
                    // A later revision's pairs took a row that this revision's triples had first.
                    same->since = revision;
                }
            }
        }
    }
    return rows;
}

std::vector<CoveringRow> everyRow(const std::vector<Axis>& axes, const RowFilter& filter) {
    std::vector<int> sizes(axes.size());
    std::transform(axes.begin(), axes.end(), sizes.begin(),
                   [](const Axis& axis) { return static_cast<int>(axis.size()); });
    std::vector<CoveringRow> rows;
    Row row(axes.size());
    do {
        if (filter(row)) {
            int since = 0;
            for (std::size_t axis = 0; axis < axes.size(); ++axis) {
                since = std::max(since, axes[axis][row[axis]].since);
            }
            rows.push_back({row, 2, since});
        }
    } while (advance(row, sizes));
    return rows;
}

} // namespace stencil
