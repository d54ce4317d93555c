#include "tools/cover/coverer.hpp"

#include "suite/catalog/random.hpp"

#include <algorithm>
#include <optional>

namespace stencil {
namespace {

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
    explicit Coverer(const CoveringGoal& goal)
        : axes_(goal.axes), filter_(goal.makesSense), random_(goal.strength),
          ownAxes_(axes_.size() - goal.sharedAxes), cheapValues_(goal.cheapSharedValues),
          including_(axes_.size()) {
        for (const Axis& axis : axes_) {
            sizes_.push_back(static_cast<int>(axis.labels.size()));
        }
        std::vector<char> chosen(axes_.size());
        std::fill_n(chosen.begin(), std::min<std::size_t>(goal.strength, axes_.size()), 1);
        do {
            const Projection projection = projectionOf(chosen);
            const bool unpaired =
                goal.strength == 2 &&
                std::any_of(goal.unpairedAxes.begin(), goal.unpairedAxes.end(),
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
        const int rareValues = countRare(row);
        for (Projection& projection : projections_) {
            if (counts(row, projection, rareValues)) {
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

    bool isRare(std::size_t axis, int value) const { return axes_[axis].labels[value].rare; }

    int countRare(const Row& row) const {
        int count = 0;
        for (std::size_t axis = 0; axis < row.size(); ++axis) {
            count += isRare(axis, row[axis]) ? 1 : 0;
        }
        return count;
    }

    /// A row counts for a combination only if that includes all the rare values of the row.
    bool counts(const Row& row, const Projection& projection, int rareValues) const {
        return rareValues == 0 ||
               rareValues ==
                   std::count_if(projection.axes.begin(), projection.axes.end(),
                                 [&](std::size_t axis) { return isRare(axis, row[axis]); });
    }

    std::optional<Row> rowWith(const Projection& fixed, const Row& values) {
        std::optional<Row> row = startRow(fixed, values);
        if (!row) {
            return std::nullopt;
        }
        for (int round = 0; round < 2; ++round) {
            const std::size_t free = takeCheapValues(*row, fixed) ? ownAxes_ : axes_.size();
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
                    axes_[axis].labels.front().name.empty() && random_.below(kAttempts) < attempt;
                do {
                    row[axis] = ordinary ? 0 : random_.below(sizes_[axis]);
                } while (isRare(axis, row[axis]));
            }
            for (std::size_t i = 0; i < values.size(); ++i) {
                row[fixed.axes[i]] = values[i];
            }
            // Two rare values together would run on too few devices to be worth a row.
            if (countRare(row) > 1) {
                return std::nullopt;
            }
            if (filter_(row)) {
                return row;
            }
        }
        return std::nullopt;
    }

    /// False if none of them goes with the rest of the row.
    bool takeCheapValues(Row& row, const Projection& fixed) const {
        const int rareValues = countRare(row);
        int bestGain = -1;
        Row trial = row;
        for (const Row& cheap : cheapValues_) {
            std::copy_backward(cheap.begin(), cheap.end(), trial.end());
            if (fixed.slotOf(trial) != fixed.slotOf(row) || countRare(trial) != rareValues) {
                continue;
            }
            int gained = 0;
            for (std::size_t axis = ownAxes_; axis < axes_.size(); ++axis) {
                gained += gain(trial, axis, rareValues);
            }
            if (gained > bestGain && filter_(trial)) {
                bestGain = gained;
                row = trial;
            }
        }
        return bestGain >= 0;
    }

    void improve(Row& row, std::size_t axis) const {
        const int rareValues = countRare(row);
        int bestGain = gain(row, axis, rareValues);
        Row trial = row;
        for (trial[axis] = 0; trial[axis] < sizes_[axis]; ++trial[axis]) {
            const int gained = isRare(axis, trial[axis]) ? 0 : gain(trial, axis, rareValues);
            if (gained > bestGain && filter_(trial)) {
                bestGain = gained;
                row[axis] = trial[axis];
            }
        }
    }

    int gain(const Row& row, std::size_t axis, int rareValues) const {
        return static_cast<int>(std::count_if(
            including_[axis].begin(), including_[axis].end(), [&](const Projection* p) {
                return p->covered[p->slotOf(row)] == 0 && counts(row, *p, rareValues);
            }));
    }

    const std::vector<Axis>& axes_;
    const RowFilter& filter_;
    Random random_;
    std::size_t ownAxes_;
    const std::vector<Row>& cheapValues_;
    std::vector<int> sizes_;
    std::vector<Projection> projections_;
    /// For each axis, the projections that include it.
    std::vector<std::vector<const Projection*>> including_;
};

} // namespace

std::vector<Row> missingRows(const CoveringGoal& goal, const std::vector<Row>& existing) {
    Coverer coverer(goal);
    for (const Row& row : existing) {
        coverer.note(row);
    }
    return coverer.missingRows();
}

} // namespace stencil
