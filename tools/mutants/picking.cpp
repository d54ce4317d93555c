#include "tools/mutants/picking.hpp"

#include "backends/draw_list.hpp"
#include "base/digest.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"

#include <fmt/format.h>

#include <bit>
#include <unordered_set>

namespace stencil::mutation {
namespace {

using Ids = std::unordered_set<std::uint64_t>;

/// Costs are in cold states.
struct Candidate {
    std::string name;
    /// Each thing that it checks, with its weight.
    std::vector<std::pair<std::uint64_t, double>> merits;
    Ids pipelines;
    double ownCost = 0;
};

/// What a software driver compiles anew for, which is more than any GPU does. What takes it several
/// times as long has several ids.
Ids pipelinesOf(const Scene& scene) {
    constexpr int kOfMultisampled = 3;
    constexpr int kOfFillingAndReadingSamples = 14;
    Ids pipelines;
    const auto add = [&](const std::string& key, int cost) {
        for (int part = 0; part < cost; ++part) {
            pipelines.insert(digestOf(key, part));
        }
    };
    for (const Target& target : scene.targets) {
        add(fmt::format("{} {}", nameOf(target.format), target.samples),
            target.samples > 1 ? kOfFillingAndReadingSamples : 0);
    }
    const DrawList list(scene);
    for (const Pass& pass : list.passes) {
        for (const Step& step : pass.steps) {
            if (step.draw == nullptr) {
                continue;
            }
            State state = *step.state;
            state.scissor = state.viewport = std::nullopt;
            if (pass.route.dynamic.reference) {
                state.front.reference = state.back.reference = 0;
            }
            const Scene key{.targets = {{.format = pass.info.target.format,
                                         .samples = pass.info.target.samples,
                                         .color = pass.info.hasColor}},
                            .commands = {SetState{state}},
                            .route = pass.route};
            add(sceneText(key) + step.variant.name() + std::string(nameOf(step.draw->primitive)),
                pass.info.target.samples > 1 ? kOfMultisampled : 1);
        }
    }
    return pipelines;
}

Candidate candidateOf(const Case& each, const Scene& scene, const std::vector<Mutant>& noticed) {
    Candidate candidate{each.name, {}, pipelinesOf(scene)};
    // Multisampled images are filled and read by draws.
    const double perSample = scene.targets.front().samples > 1 ? 1.0 / 8000 : 1.0 / 150000;
    candidate.ownCost = 0.05 + perSample * static_cast<double>(scene.countSamples()) +
                        static_cast<double>(scene.commands.size()) / 500;
    // A new context compiles everything again.
    const bool hasOwnContext =
        scene.route.freshContext || featuresOf(scene).has(Feature::WindowFramebuffer);
    candidate.ownCost += hasOwnContext ? 6 : 0;
    for (const Mutant& mutant : noticed) {
        candidate.merits.emplace_back(std::bit_cast<std::uint64_t>(mutant), 1);
    }
    return candidate;
}

/// Each value of a family's dimension, and each feature, stands for a bug that somebody thought of.
void addVariety(const Case& each, const Scene& scene, Candidate& candidate) {
    constexpr double kOfFamily = 10;
    constexpr double kOfFeature = 30;
    constexpr double kOfPair = 2;
    constexpr double kOfValue = 12;
    const Family& family = *each.family;
    candidate.merits.emplace_back(digestOf(family.name), kOfFamily);
    const std::size_t shared = family.setups == SetupUse::None ? 0 : Setup::axes().size();
    for (std::size_t axis = 0; axis + shared < each.row.size(); ++axis) {
        candidate.merits.emplace_back(
            digestOf(fmt::format("{} {} {}", family.name, axis, each.row[axis])), kOfValue);
    }
    const std::vector<std::string> features = distinctiveFeaturesOf(scene);
    for (auto feature = features.begin(); feature != features.end(); ++feature) {
        candidate.merits.emplace_back(digestOf(*feature), kOfFeature);
        for (auto other = features.begin(); other != feature; ++other) {
            candidate.merits.emplace_back(digestOf(*feature + *other), kOfPair);
        }
    }
}

/// Takes the best for its cost, again and again, while the budget lasts.
std::string pick(const std::vector<Candidate>& candidates, Ids compiled, double budget, Tier tier) {
    Ids held;
    const auto costOf = [&](const Candidate& each) {
        return each.ownCost + static_cast<double>(std::count_if(
                                  each.pipelines.begin(), each.pipelines.end(),
                                  [&](std::uint64_t id) { return !compiled.contains(id); }));
    };
    const auto worthOf = [&](const Candidate& each) {
        double gain = 0;
        for (const auto& [id, weight] : each.merits) {
            gain += held.contains(id) ? 0 : weight;
        }
        return gain / costOf(each);
    };
    std::set<std::string> names;
    std::vector<double> worths(candidates.size());
    while (budget > 0 && !candidates.empty()) {
        std::transform(candidates.begin(), candidates.end(), worths.begin(), worthOf);
        const auto best = std::max_element(worths.begin(), worths.end());
        if (*best == 0) {
            break;
        }
        const Candidate& taken = candidates[best - worths.begin()];
        budget -= costOf(taken);
        compiled.insert(taken.pipelines.begin(), taken.pipelines.end());
        for (const auto& [id, weight] : taken.merits) {
            held.insert(id);
        }
        names.insert(taken.name);
    }
    std::string lines;
    for (const std::string& name : names) {
        lines += fmt::format("{} {}\n", nameOf(tier), name);
    }
    return lines;
}

bool hasFewCircumstances(const Mutant& mutant) {
    return countCircumstances(mutant) < kMostCircumstances;
}

} // namespace

std::string pickForQuick(Hunt& hunt) {
    constexpr double kBudget = 125;
    std::set<Mutant> noticed;
    const auto isMissed = [&](const Mutant& each) {
        return hasFewCircumstances(each) && !noticed.contains(each);
    };
    Ids compiled;
    std::set<std::string> quick;
    for (const Case& each : Catalog::all().cases(Tier::Quick)) {
        const Scene scene = each.build();
        const std::vector<Mutant> found = hunt.noticedBy(scene, isMissed);
        noticed.insert(found.begin(), found.end());
        compiled.merge(pipelinesOf(scene));
        quick.insert(each.name);
    }
    std::vector<Candidate> candidates;
    for (const Case& each : Catalog::all().cases(Tier::Full)) {
        if (!quick.contains(each.name)) {
            const Scene scene = each.build();
            if (const std::vector<Mutant> found = hunt.noticedBy(scene, isMissed); !found.empty()) {
                candidates.push_back(candidateOf(each, scene, found));
            }
        }
    }
    return pick(candidates, compiled, kBudget, Tier::Quick);
}

std::string pickForSmoke(Hunt& hunt) {
    // The rest of its 400 is for calibration, and for what this estimate leaves out.
    constexpr double kBudget = 140;
    std::vector<Candidate> candidates;
    for (const Case& each : Catalog::all().cases(Tier::Quick)) {
        if (each.kind != CaseKind::Calibration) {
            const Scene scene = each.build();
            candidates.push_back(
                candidateOf(each, scene, hunt.noticedBy(scene, hasFewCircumstances)));
            addVariety(each, scene, candidates.back());
        }
    }
    return pick(candidates, {}, kBudget, Tier::Smoke);
}

} // namespace stencil::mutation
