#include "tools/mutants/hunt.hpp"

#include "backends/lack.hpp"
#include "reference/packed.hpp"
#include "reference/validate.hpp"
#include "suite/check/wrong_models.hpp"
#include "tools/mutants/circumstances.hpp"

namespace stencil::mutation {
namespace {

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

} // namespace

std::vector<Mutant> Hunt::noticedBy(const Scene& described,
                                    const std::function<bool(const Mutant&)>& isWanted) {
    constexpr std::size_t kMostSamples = 600000;
    constexpr std::size_t kMostCommands = 90;
    if (described.countSamples() > kMostSamples || described.commands.size() > kMostCommands ||
        findLack(withDeviceFormats(described, capabilities_), capabilities_)) {
        return {};
    }
    const Scene scene = withStateBeforeEachStep(described);
    std::optional<Expected> right;
    const auto notices = [&](Scene& changed) {
        tidy(changed);
        if (findProblem(changed) || featuresOf(changed).has(Feature::WritesReadOnly)) {
            return false;
        }
        if (!right) {
            right = evaluateQuickly(scene, capabilities_.dialect);
        }
        return differs(*right, evaluateQuickly(changed, capabilities_.dialect));
    };
    std::vector<Mutant> noticed;
    Scene changed = scene;
    for (std::size_t command = 0; command < scene.commands.size(); ++command) {
        const std::vector<std::uint16_t> numbers = numbersOf(circumstancesOf(scene, command));
        for (std::size_t slip = 0; slip < slips_.size(); ++slip) {
            if (!slips_[slip].apply(changed, command)) {
                continue;
            }
            std::vector<Mutant> alive = mutantsOf(static_cast<std::uint16_t>(slip), numbers);
            std::erase_if(alive, [&](const Mutant& each) {
                return !isWanted(each) || std::count(noticed.begin(), noticed.end(), each) > 0;
            });
            if (!alive.empty() && notices(changed)) {
                noticed.insert(noticed.end(), alive.begin(), alive.end());
            }
            changed = scene;
        }
    }
    return noticed;
}

std::string Hunt::describe(const Mutant& mutant) const {
    std::string text = slips_[mutant[0]].name;
    for (int i = 1; i <= countCircumstances(mutant); ++i) {
        text += " | " + circumstances_[mutant[i]];
    }
    return text;
}

std::vector<std::uint16_t> Hunt::numbersOf(const std::vector<std::string>& circumstances) {
    std::vector<std::uint16_t> numbers;
    for (const std::string& each : circumstances) {
        const auto known = std::find(circumstances_.begin(), circumstances_.end(), each);
        numbers.push_back(static_cast<std::uint16_t>(known - circumstances_.begin()));
        if (known == circumstances_.end()) {
            circumstances_.push_back(each);
        }
    }
    std::sort(numbers.begin(), numbers.end());
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    return numbers;
}

std::vector<Mutant> Hunt::mutantsOf(std::uint16_t slip,
                                    const std::vector<std::uint16_t>& among) const {
    std::vector<Mutant> mutants;
    for (std::size_t i = 0; i < among.size(); ++i) {
        mutants.push_back({slip, among[i]});
        for (std::size_t j = i + 1; j < among.size() && slips_[slip].coarse; ++j) {
            mutants.push_back({slip, among[i], among[j]});
            for (std::size_t k = j + 1; k < among.size(); ++k) {
                mutants.push_back({slip, among[i], among[j], among[k]});
            }
        }
    }
    return mutants;
}

} // namespace stencil::mutation
