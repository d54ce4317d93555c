#include "suite/check/diagnosis.hpp"

#include "reference/validate.hpp"
#include "suite/check/wrong_models.hpp"

namespace stencil {
namespace {

/// The work that one diagnosis may do, in samples that the model visits. It is a few seconds.
constexpr std::uint64_t kMostWork = 100'000'000;
/// To copy, alter, validate and compare one command or primitive costs as much as so many samples.
constexpr std::uint64_t kWorkOfItem = 100;

std::uint64_t areaOf(const Rect& rect) {
    return rect.empty() ? 0 : static_cast<std::uint64_t>(rect.width) * rect.height;
}

/// Roughly how many samples the model visits to evaluate the scene.
std::uint64_t workOf(const Scene& scene) {
    std::uint64_t work = 0;
    for (const Place& place : scene.places()) {
        work += gridOf(scene.targetOf(place), place.level).size();
    }
    const std::uint64_t averagePlace = work / std::max<std::size_t>(scene.places().size(), 1);
    BeginPass pass;
    State state;
    for (const Command& command : scene.commands) {
        if (const auto* begin = std::get_if<BeginPass>(&command)) {
            pass = *begin;
        } else if (const auto* set = std::get_if<SetState>(&command)) {
            state = set->state;
        } else if (const auto* draw = std::get_if<Draw>(&command)) {
            const Rect extent = scene.extentOf(pass.at);
            const Rect drawable = intersection(extent, state.scissor.value_or(extent));
            std::uint64_t pixels = draw->triangles.size() * (1 + areaOf(drawable));
            for (const Quad& quad : draw->quads) {
                pixels += 1 + areaOf(intersection(quad.rect, drawable));
            }
            work += pixels * scene.targetOf(pass.at).samples * draw->instances;
        } else if (!std::holds_alternative<EndPass>(command)) {
            work += averagePlace;
        }
    }
    return work;
}

std::uint64_t countItems(const Scene& scene) {
    std::uint64_t items = scene.commands.size();
    for (const Command& command : scene.commands) {
        if (const auto* draw = std::get_if<Draw>(&command)) {
            items += draw->quads.size() + draw->triangles.size();
        }
    }
    return items;
}

/// The model, with a count of its work.
struct CountingModel {
    Expected evaluate(const Scene& scene) {
        work += workOf(scene);
        return stencil::evaluate(scene, dialect);
    }

    std::optional<PackedExpected> evaluatePacked(const Scene& scene) {
        constexpr std::uint64_t kTimesFaster = 4;
        work += workOf(scene) / kTimesFaster;
        return stencil::evaluatePacked(scene, dialect);
    }

    const Dialect& dialect;
    std::uint64_t work = 0;
};

bool hasCopy(const Scene& scene) {
    return std::any_of(scene.commands.begin(), scene.commands.end(),
                       [](const Command& each) { return std::holds_alternative<Copy>(each); });
}

/// What the model expects of one sample, if there is a quicker way to it than the whole scene.
std::optional<Sample> expectedAt(Scene scene, CountingModel& model, const WrongSample& wrong) {
    const auto& [place, x, y, sample] = wrong.position;
    if (hasCopy(scene)) {
        // It may bring other pixels here, so all must be drawn.
        const std::optional<PackedExpected> packed = model.evaluatePacked(scene);
        if (!packed) {
            return std::nullopt;
        }
        const PackedSurface& surface = packed->surfaces[wrong.surface];
        return packed->sampleAt(surface, surface.grid.index(x, y, sample));
    }
    for (Command& command : scene.commands) {
        if (auto* set = std::get_if<SetState>(&command)) {
            const Rect pixel{x, y, 1, 1};
            set->state.scissor = intersection(set->state.scissor.value_or(pixel), pixel);
        }
    }
    return model.evaluate(scene).surfaces[wrong.surface].at(x, y, sample);
}

/// Most wrong models are already wrong at the first wrong sample, which costs far less to draw.
bool mayFitAt(const Scene& scene, CountingModel& model, const Frame& frame,
              const WrongSample& wrong) {
    const std::optional<Sample> expected = expectedAt(scene, model, wrong);
    const auto& [place, x, y, sample] = wrong.position;
    const Surface& actual = frame.surfaces[wrong.surface];
    return !expected ||
           judgeSample(*expected, actual, actual.grid.index(x, y, sample), wrong.aspect,
                       scene.targetOf(place).format) != SampleVerdict::Wrong;
}

/// A model that leaves much undefined explains nothing. It may leave a little, as at the ends of
/// lines.
bool commitsItself(const Scene& scene, const Expected& wrong, const Expected& right,
                   const Frame& frame) {
    // By the right model's `SampleVerdict`.
    std::array<std::size_t, 3> samples{};
    std::array<std::size_t, 3> dropped{};
    for (std::size_t i = 0; i < right.surfaces.size(); ++i) {
        const Format format = scene.targetOf(right.surfaces[i].place).format;
        for (std::size_t index = 0; index < right.surfaces[i].samples.size(); ++index) {
            for (const Aspect aspect : allOf<Aspect>()) {
                const auto verdictBy = [&](const Expected& model) {
                    return judgeSample(model.surfaces[i].samples[index], frame.surfaces[i], index,
                                       aspect, format);
                };
                const std::size_t verdict = indexOf(verdictBy(right));
                ++samples[verdict];
                dropped[verdict] += verdictBy(wrong) == SampleVerdict::Undefined ? 1 : 0;
            }
        }
    }
    const auto isFew = [&](SampleVerdict verdict, std::size_t oneIn) {
        return dropped[indexOf(verdict)] <= samples[indexOf(verdict)] / oneIn;
    };
    return isFew(SampleVerdict::Right, 4) && isFew(SampleVerdict::Wrong, 8);
}

} // namespace

Diagnosis diagnose(const Scene& scene, const Dialect& dialect, const Frame& frame,
                   const Judgement& judgement, const std::vector<std::string>& only) {
    // Beyond this, trying every model takes longer than the case; smaller cases will tell.
    constexpr std::uint64_t kMostSamples = 150000;
    if (judgement.compared() > kMostSamples) {
        return {};
    }
    Scene normal = withStateBeforeEachStep(scene);
    tidy(normal);
    const std::uint64_t workOfEachModel = countItems(normal) * kWorkOfItem;
    const std::size_t models = only.empty() ? wrongModels().size() : only.size();
    if (models * workOfEachModel > kMostWork) {
        return {};
    }
    CountingModel counting{dialect};
    const Expected right = counting.evaluate(normal);
    const auto fitOf = [&](const Scene& changed) {
        if (judgement.first && !mayFitAt(changed, counting, frame, *judgement.first)) {
            return Truth::No;
        }
        const Expected expected = counting.evaluate(changed);
        return passes(changed, expected, frame)
                   ? either(truthOf(commitsItself(scene, expected, right, frame)), Truth::Maybe)
                   : Truth::No;
    };
    Diagnosis diagnosis;
    std::vector<std::pair<Scene, Truth>> tried;
    for (const WrongModel& model : wrongModels()) {
        if (!only.empty() && std::count(only.begin(), only.end(), model.description) == 0) {
            continue;
        }
        counting.work += workOfEachModel;
        if (counting.work > kMostWork) {
            // Half a list would name a model while its rivals were never tried.
            return {};
        }
        Scene changed = normal;
        model.apply(changed);
        tidy(changed);
        if (changed == normal || findProblem(changed)) {
            continue;
        }
        // Several models often come to the same scene.
        auto known = std::find_if(tried.begin(), tried.end(),
                                  [&](const auto& each) { return each.first == changed; });
        if (known == tried.end()) {
            const Truth fits = fitOf(changed);
            known = tried.emplace(tried.end(), std::move(changed), fits);
        }
        if (known->second != Truth::No) {
            (known->second == Truth::Yes ? diagnosis.fitting : diagnosis.notExcluded)
                .push_back(model.description);
        }
    }
    return diagnosis;
}

} // namespace stencil
