#pragma once

#include "reports/case_kind.hpp"
#include "suite/catalog/row_file.hpp"
#include "suite/catalog/rules.hpp"
#include "suite/catalog/setup.hpp"
#include "suite/catalog/sweep.hpp"

#include <deque>
#include <map>
#include <memory>

namespace stencil {

/// What a result keeps for the report even if the case passes.
enum class Exhibit : std::uint8_t {
    Nothing,
    /// The first place's colour.
    Picture,
    /// The first stencil value, where the APIs differ by specification.
    FirstValue,
    /// Every image.
    Everything
};

struct Family;
struct SceneFile;

struct Case {
    std::string name;
    CaseKind kind = CaseKind::Focused;
    /// Null for a scene file, and for a random scene that no tier holds.
    const Family* family = nullptr;
    /// The value that it has of each of its family's dimensions.
    Row row;
    const Rule* rule = &rules::kWholePipeline;
    /// A case has a scene or a slice of the sweep.
    std::function<Scene()> build;
    std::optional<SweepSlice> sweep;
    Exhibit exhibit = Exhibit::Nothing;
    /// Roughly, in new pipeline states.
    int cost = 1;
    /// Set if the scene is a file that a user gave.
    std::shared_ptr<const SceneFile> file;
};

/// How a family is crossed with the dimensions of `Setup`, which are then its last axes.
enum class SetupUse : std::uint8_t {
    None,
    /// Its rows reuse the setups of "ops.crossed" where they can, and so their pipelines.
    SharedPipelines,
    /// Each case needs a pipeline of its own, which is dear. So in the quick tier the family does
    /// not pair its values with each op and route: "mixed.draw" does, with several in one case.
    OwnPipelines,
    /// Each case has a pipeline of its own, and the family covers all pairs itself.
    AllPairs
};

/// Cases whose names begin alike, such as "ops.slot".
struct Family {
    std::string name;
    /// One sentence on what its cases do.
    std::string_view description;
    const Rule* rule = nullptr;
    Coverage coverage = Coverage::Product;
    std::vector<Axis> axes;
    /// Which combinations make sense. A row that is already committed stays a case regardless.
    RowFilter filter;
    std::function<Scene(const Row&)> build;
    std::function<SweepSlice(const Row&)> slice;
    SetupUse setups = SetupUse::None;
    /// For a covering: 2 if the tier holds every pair of values, and 3 if every triple.
    int quickStrength = 2;
    int fullStrength = 3;
    /// The first tier that has any of its cases.
    Tier tier = Tier::Quick;
    /// For a product: the combinations that wait for the full tier, to keep the quick one quick.
    RowFilter waitsForFullTier = [](const Row&) { return false; };
    CaseKind kind = CaseKind::Focused;
    Exhibit exhibit = Exhibit::Nothing;
    int cost = 1;

    /// Sets `SetupUse::OwnPipelines`, and the cost that goes with it.
    Family& makesPipelines();

    std::vector<Case> cases(Tier upTo) const;
    /// Any combination that makes sense has a name, whether a tier holds it or not.
    std::optional<Case> find(std::string_view caseName) const;

    /// What follows the family's name and a slash in a case's name, such as "zero/on_fail/back/s8".
    std::string partsOf(const Row& row) const;
    /// The reverse. An axis that the parts do not mention gets its ordinary value, so a name stays
    /// valid when its family gains a dimension.
    std::optional<Row> rowOf(std::string_view parts) const;
};

class Catalog {
  public:
    /// Every family of the suite, calibration first.
    static const Catalog& all();

    /// `build` takes a value of each dimension, and returns a `SceneBuilder` or a `SweepSlice`.
    template <class... T, class Build>
    Family& add(std::string name, std::string_view description, const Rule& rule,
                const Parameters<T...>& parameters, const Build& build) {
        Family& family =
            families_.emplace_back(Family{std::move(name), description, &rule, parameters.coverage,
                                          parameters.axes, parameters.filter});
        if constexpr (std::is_same_v<std::invoke_result_t<const Build&, T...>, SweepSlice>) {
            family.slice = [parameters, build = build](const Row& row) {
                return parameters.call(build, row);
            };
        } else {
            family.build = [parameters, build = build](const Row& row) {
                return parameters.call(build, row).build();
            };
        }
        return family;
    }

    /// Crosses the dimensions with those of `Setup`, which both functions take first.
    template <class... T, class Build, class Filter = std::nullptr_t>
    Family& cross(std::string name, std::string_view description, const Rule& rule,
                  const Parameters<T...>& own, Build build, Filter makesSense = nullptr) {
        Family family{std::move(name), description, &rule, Coverage::Pairs, own.axes};
        for (const Axis& axis : Setup::axes()) {
            family.axes.push_back(axis);
        }
        family.filter = [=](const Row& row) {
            const Setup setup(row);
            if constexpr (std::is_null_pointer_v<Filter>) {
                return setup.makesSense() && own.filter(row);
            } else {
                return setup.makesSense() && own.filter(row) && own.call(makesSense, row, setup);
            }
        };
        family.build = [=](const Row& row) { return own.call(build, row, Setup(row)).build(); };
        if (own.axes.empty()) {
            setupFamily_ = families_.size();
        } else {
            family.setups = SetupUse::SharedPipelines;
        }
        return families_.emplace_back(std::move(family));
    }

    const std::deque<Family>& families() const { return families_; }
    /// "ops.crossed", which has the dimensions of `Setup` and no others.
    const Family& setupFamily() const { return families_[setupFamily_]; }
    std::vector<Case> cases(Tier tier) const;
    std::optional<Case> find(std::string_view name) const;

  private:
    std::deque<Family> families_;
    std::size_t setupFamily_ = 0;
};

} // namespace stencil
