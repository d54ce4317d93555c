#include "backends/device.hpp"
#include "reference/model.hpp"
#include "reference/validate.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random_scene.hpp"
#include "suite/check/wrong_models.hpp"
#include "tools/mutants/circumstances.hpp"
#include "tools/mutants/slips.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

// How many bugs that are in no list would each tier notice? docs/testing.md has the method.
namespace stencil::mutation {
namespace {

constexpr int kRandomScenes = 3000;

/// Whether a driver that gave `wrong` would fail where `right` is expected.
bool differs(const Sample& right, const Sample& wrong) {
    const auto farApart = [](const Shade& a, const Shade& b) {
        return !std::equal(a.value.begin(), a.value.end(), b.value.begin(),
                           [&](int x, int y) { return std::abs(x - y) <= a.slack + b.slack; });
    };
    return (right.stencil && right.stencil != wrong.stencil) ||
           (right.depth && right.depth != wrong.depth) ||
           (right.color && wrong.color && farApart(*right.color, *wrong.color));
}

bool differs(const Expected& right, const Expected& wrong) {
    const auto sameSurface = [](const ExpectedSurface& a, const ExpectedSurface& b) {
        return std::equal(a.samples.begin(), a.samples.end(), b.samples.begin(),
                          [](const Sample& x, const Sample& y) { return !differs(x, y); });
    };
    const auto overlap = [](const ExpectedMeasurement& a, const ExpectedMeasurement& b) {
        return a.min <= b.max && b.min <= a.max;
    };
    return !std::equal(right.surfaces.begin(), right.surfaces.end(), wrong.surfaces.begin(),
                       sameSurface) ||
           !std::equal(right.measurements.begin(), right.measurements.end(),
                       wrong.measurements.begin(), overlap);
}

enum class Finder : std::uint8_t { Quick, Full, Fuzz };
constexpr auto kFinderNames = nameList("quick", "full", "fuzz");

struct Mutant {
    std::size_t slip = 0;
    std::string circumstance;
    /// Empty if one circumstance is enough.
    std::string second;

    bool operator<(const Mutant& other) const {
        return std::tie(slip, circumstance, second) <
               std::tie(other.slip, other.circumstance, other.second);
    }
};

class Hunt {
  public:
    explicit Hunt(Capabilities capabilities) : capabilities_(std::move(capabilities)) {}

    void tryScene(const Scene& described, Finder finder) {
        if (findLack(withDeviceFormats(described, capabilities_), capabilities_)) {
            return;
        }
        const Scene scene = withStateBeforeEachStep(described);
        std::optional<Expected> right;
        Scene changed = scene;
        for (std::size_t command = 0; command < scene.commands.size(); ++command) {
            const std::vector<std::string> circumstances = circumstancesOf(scene, command);
            for (std::size_t slip = 0; slip < slips_.size(); ++slip) {
                if (!slips_[slip].apply(changed, command)) {
                    continue;
                }
                const std::vector<Mutant> alive = livingMutants(slip, circumstances);
                if (!alive.empty() && notices(scene, changed, right)) {
                    for (const Mutant& mutant : alive) {
                        killed_.emplace(mutant, finder);
                    }
                }
                changed = scene;
            }
        }
    }

    void print() const {
        std::array<std::array<int, 3>, 2> counts{};
        for (const auto& [mutant, finder] : killed_) {
            ++counts[mutant.second.empty() ? 0 : 1][indexOf(finder)];
            if (finder != Finder::Quick) {
                fmt::print("{}: {} | {} | {}\n", kFinderNames[indexOf(finder)],
                           slips_[mutant.slip].name, mutant.circumstance, mutant.second);
            }
        }
        for (int needed = 1; const auto& [quick, full, fuzz] : counts) {
            const double percent = 100.0 / (quick + full + fuzz);
            fmt::print("Of {} mutants that need {} circumstance(s), quick notices {} ({:.0f}%) and "
                       "full {} ({:.0f}%).\n",
                       quick + full + fuzz, needed++, quick, quick * percent, quick + full,
                       (quick + full) * percent);
        }
    }

  private:
    std::vector<Mutant> livingMutants(std::size_t slip,
                                      const std::vector<std::string>& circumstances) const {
        std::vector<Mutant> mutants;
        for (const std::string& first : circumstances) {
            mutants.push_back({slip, first});
            for (const std::string& second : circumstances) {
                if (slips_[slip].coarse && first < second) {
                    mutants.push_back({slip, first, second});
                }
            }
        }
        std::erase_if(mutants, [&](const Mutant& mutant) { return killed_.contains(mutant); });
        return mutants;
    }

    bool notices(const Scene& scene, Scene& changed, std::optional<Expected>& right) const {
        tidy(changed);
        if (findProblem(changed) || featuresOf(changed).has(Feature::WritesReadOnly)) {
            return false;
        }
        if (!right) {
            right = evaluate(scene, capabilities_.dialect);
        }
        return differs(*right, evaluate(changed, capabilities_.dialect));
    }

    Capabilities capabilities_;
    std::vector<Slip> slips_ = allSlips();
    std::map<Mutant, Finder> killed_;
};

void hunt(Api api) {
    Hunt hunt(openDevice(api, 0, {})->capabilities());
    for (const auto& [tier, finder] :
         {std::pair{Tier::Quick, Finder::Quick}, {Tier::Full, Finder::Full}}) {
        for (const Case& each : Catalog::all().cases(tier)) {
            hunt.tryScene(each.build(), finder);
        }
    }
    for (int index = 0; index < kRandomScenes; ++index) {
        hunt.tryScene(randomScene(1, index), Finder::Fuzz);
    }
    hunt.print();
}

} // namespace
} // namespace stencil::mutation

int main(int argc, char** argv) {
    using namespace stencil;
    for (const Api api : allOf<Api>()) {
        if (argc == 2 && nameOf(api) == argv[1]) {
            try {
                mutation::hunt(api);
                return 0;
            } catch (const std::exception& error) {
                std::fprintf(stderr, "stencil-mutants: %s\n", error.what());
                return 3;
            }
        }
    }
    fmt::print(stderr, "Usage: stencil-mutants {}\n", fmt::join(namesOf(Api{}), "|"));
    return 2;
}
