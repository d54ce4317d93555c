#include "tools/cover/portable_rows.hpp"

#include "suite/catalog/random.hpp"

#include <bitset>
#include <utility>

namespace stencil {
namespace {

using Needs = std::bitset<kFeatureCount>;

bool isWithin(const Needs& needs, const Needs& allowed) { return (needs & ~allowed).none(); }

Needs featuresWith(Api api, Availability availability) {
    Needs found;
    for (const FeatureInfo& info : featureTable()) {
        found[indexOf(info.feature)] = profileOf(api).availabilityOf(info.feature) == availability;
    }
    return found;
}

/// One value of one axis.
struct Value {
    std::size_t axis = 0;
    int label = 0;
};

class PortableCoverer {
  public:
    PortableCoverer(const Family& family, std::vector<Row> existing, Devices devices)
        : family_(family), devices_(devices), rows_(std::move(existing)), known_(rows_.size()),
          ownAxes_(family.axes.size() -
                   (family.setups == SetupUse::None ? 0 : Setup::axes().size())) {
        for (std::size_t axis = 0; axis < family.axes.size(); ++axis) {
            firstOfAxis_.push_back(values_.size());
            for (std::size_t label = 0; label < family.axes[axis].labels.size(); ++label) {
                values_.push_back({axis, static_cast<int>(label)});
            }
        }
        always_.assign(values_.size(), Needs().set());
        for (const Row& row : rows_) {
            for (std::size_t axis = 0; axis < row.size(); ++axis) {
                always_[numberIn(row, axis)] &= featuresOfRow(row);
            }
        }
    }

    std::vector<Row> missingRows() && {
        for (const Api api : allOf<Api>()) {
            if (devices_ == Devices::All || !profileOf(api).runsOnlyOnRequest) {
                coverOn(api);
            }
        }
        return {rows_.begin() + static_cast<std::ptrdiff_t>(known_), rows_.end()};
    }

  private:
    enum class Held : std::uint8_t { No, WithMore, Purely };

    std::size_t numberIn(const Row& row, std::size_t axis) const {
        return firstOfAxis_[axis] + row[axis];
    }
    Held& held(std::size_t one, std::size_t other) { return held_[one * values_.size() + other]; }
    Needs needsOf(std::size_t one, std::size_t other) const {
        return (always_[one] | always_[other]) & (optional_ | absent_);
    }
    Needs needsOf(const Row& row) { return featuresOfRow(row) & (optional_ | absent_); }

    const Needs& featuresOfRow(const Row& row) {
        const auto [entry, isNew] = features_.try_emplace(row);
        if (isNew) {
            const FeatureSet used = featuresOf(family_.build(row));
            for (const FeatureInfo& info : featureTable()) {
                entry->second[indexOf(info.feature)] = used.has(info.feature);
            }
        }
        return entry->second;
    }

    /// The pairs among the shared axes belong to another family.
    template <class Visit> void forEachPair(const Row& row, const Visit& visit) const {
        for (std::size_t i = 0; i < ownAxes_; ++i) {
            for (std::size_t j = i + 1; j < row.size(); ++j) {
                visit(numberIn(row, i), numberIn(row, j));
            }
        }
    }

    void note(const Row& row) {
        const Needs needs = needsOf(row);
        if ((needs & absent_).none()) {
            forEachPair(row, [&](std::size_t one, std::size_t other) {
                const Held now =
                    isWithin(needs, needsOf(one, other)) ? Held::Purely : Held::WithMore;
                held(one, other) = std::max(held(one, other), now);
            });
        }
    }

    void coverOn(Api api) {
        optional_ = featuresWith(api, Availability::Optional);
        absent_ = featuresWith(api, Availability::Absent);
        if (devices_ == Devices::Minimal) {
            absent_ |= std::exchange(optional_, {});
        }
        held_.assign(values_.size() * values_.size(), Held::No);
        for (const Row& row : rows_) {
            note(row);
        }
        for (std::size_t one = 0; one < values_.size() && values_[one].axis < ownAxes_; ++one) {
            for (std::size_t other = one + 1; other < values_.size(); ++other) {
                if (values_[one].axis != values_[other].axis && held(one, other) != Held::Purely &&
                    (needsOf(one, other) & absent_).none()) {
                    cover(one, other);
                }
            }
        }
    }

    void cover(std::size_t one, std::size_t other) {
        Needs allowed = needsOf(one, other);
        std::optional<Row> row = findRow(one, other, allowed);
        if (!row && held(one, other) == Held::No) {
            allowed = optional_;
            row = findRow(one, other, allowed);
        }
        if (row) {
            improve(*row, values_[one].axis, values_[other].axis, allowed & needsOf(*row));
            rows_.push_back(*row);
            note(*row);
        }
    }

    bool isAllowed(const Row& row, const Needs& allowed) {
        return family_.filter(row) && isWithin(needsOf(row), allowed);
    }

    /// The same pair gets the same tries, so that a second run finds nothing more.
    std::optional<Row> findRow(std::size_t one, std::size_t other, const Needs& allowed) {
        constexpr int kAttempts = 200;
        constexpr int kMostScenes = 12;
        Random random(one * values_.size() + other);
        Row row(family_.axes.size());
        for (int attempt = 0, scenes = 0; attempt < kAttempts && scenes < kMostScenes; ++attempt) {
            for (std::size_t axis = 0; axis < row.size(); ++axis) {
                const std::vector<Label>& labels = family_.axes[axis].labels;
                row[axis] = random.below(labels.size());
                // More and more first values, which conflict with the fewest others.
                const bool isOrdinary = labels.front().name.empty() && random.below(20) < attempt;
                if (isOrdinary || labels[row[axis]].rare ||
                    !isWithin(needsOf(numberIn(row, axis), one), allowed)) {
                    row[axis] = 0;
                }
            }
            row[values_[one].axis] = values_[one].label;
            row[values_[other].axis] = values_[other].label;
            if (isAllowed(row, allowed)) {
                return row;
            }
            scenes += family_.filter(row) ? 1 : 0;
        }
        return std::nullopt;
    }

    int gainOf(const Row& row, const Needs& needs) {
        int gain = 0;
        forEachPair(row, [&](std::size_t one, std::size_t other) {
            gain +=
                held(one, other) != Held::Purely && isWithin(needs, needsOf(one, other)) ? 1 : 0;
        });
        return gain;
    }

    /// Changes the free values one by one, so that the row holds more of what is missing.
    void improve(Row& row, std::size_t fixed, std::size_t alsoFixed, const Needs& allowed) {
        int best = gainOf(row, allowed);
        for (const auto& [axis, label] : values_) {
            Row trial = row;
            trial[axis] = label;
            if (axis == fixed || axis == alsoFixed || family_.axes[axis].labels[label].rare) {
                continue;
            }
            if (const int gain = gainOf(trial, allowed); gain > best && isAllowed(trial, allowed)) {
                best = gain;
                row = trial;
            }
        }
    }

    const Family& family_;
    Devices devices_;
    std::vector<Row> rows_;
    std::size_t known_;
    std::size_t ownAxes_;
    std::vector<Value> values_;
    std::vector<std::size_t> firstOfAxis_;
    /// For each value, the features that every row with it has.
    std::vector<Needs> always_;
    std::map<Row, Needs> features_;

    // Of the current API
    Needs optional_;
    Needs absent_;
    std::vector<Held> held_;
};

} // namespace

std::vector<Row> missingPortableRows(const Family& family, const std::vector<Row>& existing,
                                     Devices devices) {
    return PortableCoverer(family, existing, devices).missingRows();
}

} // namespace stencil
