#include "suite/catalog/covering.hpp"

#include "suite/catalog/random.hpp"

#include <algorithm>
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
            const Sharing& sharing)
        : axes_(axes), filter_(filter), random_(strength + 16 * revision),
          ownAxes_(axes.size() - sharing.axes), including_(axes.size()) {
        for (const Axis& axis : axes) {
            sizes_.push_back(
                static_cast<int>(std::count_if(axis.begin(), axis.end(), [&](const Label& label) {
                    return label.since <= revision;
                })));
        }
        for (const CoveringRow& pooled : sharing.pool) {
            if (pooled.since <= revision) {
                pool_.push_back(pooled.row);
            }
        }
        std::vector<char> chosen(axes.size());
        std::fill_n(chosen.begin(), std::min<std::size_t>(strength, axes.size()), 1);
        do {
            const Projection projection = projectionOf(chosen);
            const bool unpaired =
                strength == 2 &&
                std::any_of(sharing.unpairedAxes.begin(), sharing.unpairedAxes.end(),
                            [&](std::size_t axis) { return projection.includes(axis); });
            if (projection.axes.front() < ownAxes_ && !unpaired) {
                projections_.push_back(projection);
            }
        } while (std::prev_permutation(chosen.begin(), chosen.end()));
        std::stable_sort(
            projections_.begin(), projections_.end(),
            [](const auto& a, const auto& b) { return a.covered.size() > b.covered.size(); });
        for (const Projection& projection : projections_) {
            for (const std::size_t axis : projection.axes) {
                including_[axis].push_back(&projection);
            }
        }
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
                    projection.covered[slot++] != 0 ? std::nullopt : rowWith(projection, values);
                if (row) {
                    rows.push_back(*row);
                    note(rows.back());
                }
            } while (advance(values, projection.sizes));
        }
        return rows;
    }

  private:
    Projection projectionOf(const std::vector<char>& chosen) const {
        Projection projection;
        std::size_t slots = 1;
        for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
            if (chosen[axis] != 0) {
                projection.axes.push_back(axis);
                projection.sizes.push_back(sizes_[axis]);
                slots *= sizes_[axis];
            }
        }
        projection.covered.resize(slots);
        return projection;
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

    std::optional<Row> rowWith(const Projection& fixed, const Row& values) {
        std::optional<Row> row = startRow(fixed, values);
        if (!row) {
            return std::nullopt;
        }
        for (int round = 0; round < 2; ++round) {
            const std::size_t free = takeFromPool(*row, fixed) ? ownAxes_ : axes_.size();
            for (std::size_t axis = 0; axis < free; ++axis) {
                if (!fixed.includes(axis)) {
                    improve(*row, axis);
                }
            }
        }
        return row;
    }

    std::optional<Row> startRow(const Projection& fixed, const Row& values) {
        constexpr int kAttempts = 200;
        Row row(axes_.size());
        for (int attempt = 0; attempt < kAttempts; ++attempt) {
            for (std::size_t axis = 0; axis < row.size(); ++axis) {
                // More and more ordinary values, which conflict with the fewest others.
                const bool ordinary =
                    axes_[axis].front().name.empty() && random_.below(kAttempts) < attempt;
                do {
                    row[axis] = ordinary ? 0 : random_.below(sizes_[axis]);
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

    /// False if nothing in the pool goes with the rest of the row.
    bool takeFromPool(Row& row, const Projection& fixed) const {
        const int optionals = countOptional(row);
        int bestGain = -1;
        Row trial = row;
        for (const Row& pooled : pool_) {
            std::copy_backward(pooled.begin(), pooled.end(), trial.end());
            if (fixed.slotOf(trial) != fixed.slotOf(row) || countOptional(trial) != optionals) {
                continue;
            }
            int gained = 0;
            for (std::size_t axis = ownAxes_; axis < axes_.size(); ++axis) {
                gained += gain(trial, axis, optionals);
            }
            if (gained > bestGain && filter_(trial)) {
                bestGain = gained;
                row = trial;
            }
        }
        return bestGain >= 0;
    }

    void improve(Row& row, std::size_t axis) const {
        const int optionals = countOptional(row);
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

    int gain(const Row& row, std::size_t axis, int optionals) const {
        return static_cast<int>(std::count_if(
            including_[axis].begin(), including_[axis].end(), [&](const Projection* p) {
                return p->covered[p->slotOf(row)] == 0 && counts(row, *p, optionals);
            }));
    }

    const std::vector<Axis>& axes_;
    const RowFilter& filter_;
    Random random_;
    std::size_t ownAxes_;
    std::vector<int> sizes_;
    std::vector<Row> pool_;
    std::vector<Projection> projections_;
    /// By axis.
    std::vector<std::vector<const Projection*>> including_;
};

} // namespace

std::vector<CoveringRow> cover(const std::vector<Axis>& axes, const RowFilter& filter, int strength,
                               const Sharing& sharing) {
    std::set<int> revisions;
    for (const Axis& axis : axes) {
        for (const Label& label : axis) {
            revisions.insert(label.since);
        }
    }
    std::vector<CoveringRow> rows;
    for (int level = 2; level <= strength; ++level) {
        for (const int revision : revisions) {
            Coverer coverer(axes, filter, level, revision, sharing);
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
