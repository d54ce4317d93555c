#include "suite/check/file_review.hpp"

#include "backends/lack.hpp"
#include "reference/narration.hpp"
#include "reference/validate.hpp"
#include "scene_file/idle_keys.hpp"
#include "suite/check/judge.hpp"
#include "suite/check/sample_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <functional>

namespace stencil {
namespace {

/// Of errors, and of notes. Finding a message's line means reading the file again.
constexpr std::size_t kMostMessages = 10;

/// An aspect in which the model does not give what the file expects.
struct Disagreement {
    std::string wanted;
    std::string actual;
};

std::string colorText(const Color& color) { return fmt::format("[{}]", fmt::join(color, ", ")); }

std::optional<Disagreement> compareClaim(const AuthorClaim& claim, const Sample& sample) {
    if (claim.statesStencil && sample.stencil != claim.stencil) {
        return Disagreement{"stencil " + hexText(claim.stencil), hexText(sample.stencil)};
    }
    if (claim.depth &&
        !(sample.depth && std::abs(sample.depth->value - *claim.depth) <= kDepthMargin)) {
        return Disagreement{fmt::format("depth {}", *claim.depth),
                            sample.depth ? fmt::format("{}", sample.depth->value) : "undefined"};
    }
    if (claim.color && !(sample.color && isNear(*sample.color, *claim.color))) {
        return Disagreement{"colour " + colorText(*claim.color),
                            sample.color ? colorText(sample.color->value) : "undefined"};
    }
    return std::nullopt;
}

SamplePosition positionOf(const AuthorClaim& claim) {
    return {claim.at, claim.x, claim.y, claim.sample};
}

/// The scene as one dialect has it. It keeps only the samples that claims name, since a scene may
/// be large.
struct Reading {
    Reading(const Scene& scene, Dialect chosen) : dialect(std::move(chosen)) {
        const std::optional<PackedExpected> packed =
            isWorthPacking(scene) ? evaluatePacked(scene, dialect) : std::nullopt;
        const Expected plain = packed ? packed->rest : evaluate(scene, dialect);
        definesStencil =
            packed ? packed->definesAny(Aspect::Stencil) : definesAny(plain, Aspect::Stencil);
        measures = !plain.measurements.empty();
        const std::vector<Place> places = scene.places();
        for (const AuthorClaim& claim : scene.expectations) {
            const auto surface = std::find(places.begin(), places.end(), claim.at) - places.begin();
            const std::size_t index = gridOf(scene.targetOf(claim.at), claim.at.level)
                                          .index(claim.x, claim.y, claim.sample);
            claimed[&claim] = packed ? packed->sampleAt(packed->surfaces[surface], index)
                                     : plain.surfaces[surface].samples[index];
        }
    }

    std::optional<Disagreement> compareWith(const AuthorClaim& claim) const {
        return compareClaim(claim, claimed.at(&claim));
    }

    Dialect dialect;
    bool definesStencil = false;
    bool measures = false;
    std::map<const AuthorClaim*, Sample> claimed;
};

bool speaksOf(const AuthorClaim& claim, Api api) {
    return claim.apis.empty() || std::count(claim.apis.begin(), claim.apis.end(), api) > 0;
}

/// Whether the scene is plainly about something else than the stencil values at its end.
bool needsNoStencil(const Scene& scene) {
    const auto hasStencilAspect = [](const Target& target) { return target.has(Aspect::Stencil); };
    const auto dropsStencil = [](const Command& command) {
        const auto* pass = std::get_if<BeginPass>(&command);
        return pass != nullptr && pass->stencil.store == StoreOp::DontCare;
    };
    const auto statesMore = [](const AuthorClaim& claim) { return claim.depth || claim.color; };
    return std::none_of(scene.targets.begin(), scene.targets.end(), hasStencilAspect) ||
           std::any_of(scene.commands.begin(), scene.commands.end(), dropsStencil) ||
           std::any_of(scene.expectations.begin(), scene.expectations.end(), statesMore);
}

/// Browsers define what other APIs leave undefined. That must not excuse a forgotten clear in a
/// scene that has nothing to do with them.
bool isMeant(Api api, Api tested, const Scene& scene) {
    const auto namesIt = [&](const AuthorClaim& claim) {
        return std::count(claim.apis.begin(), claim.apis.end(), api) > 0;
    };
    return !rulesOf(api).depthOfNewImage || rulesOf(tested).depthOfNewImage ||
           !scene.apis.empty() ||
           std::any_of(scene.expectations.begin(), scene.expectations.end(), namesIt);
}

class Reviewer {
  public:
    Reviewer(const SceneFile& file, const Dialect& device) : file_(file), scene_(file.scene) {
        for (const Api api : allOf<Api>()) {
            if (canExpress(api, scene_) && isMeant(api, device.api, scene_)) {
                // The kind of device on which the most is defined.
                byApi_.emplace_back(scene_, Dialect{.api = api, .standardSamplePositions = true});
            }
        }
        if (canExpress(device.api, scene_) && !scene_.expectations.empty()) {
            onDevice_.emplace(scene_, device);
        }
    }

    FileReview run() && {
        checkStencilIsDefined();
        for (std::size_t i = 0; i < scene_.expectations.size(); ++i) {
            checkClaim(scene_.expectations[i], fmt::format("expect[{}]", i));
        }
        for (const IdleKey& key : findIdleKeys(file_)) {
            add(review_.notes, key.path, [&] { return std::string(key.remark); });
        }
        return std::move(review_);
    }

  private:
    void add(std::vector<std::string>& messages, const std::string& path,
             const std::function<std::string()>& text) const {
        if (messages.size() < kMostMessages) {
            messages.push_back(fmt::format("{}: {}", file_.whereIs(path), text()));
        } else if (messages.size() == kMostMessages) {
            messages.push_back(
                fmt::format("{}: there are more, from here on", file_.whereIs(path)));
        }
    }

    std::string historyText(const Dialect& dialect, const SamplePosition& position) const {
        if (scene_.countSamples() > limits::kPlainSamples) {
            return "\n  The scene is too large to list the commands that touch that sample.";
        }
        const std::vector<std::string> lines = historyLines(historyOf(scene_, dialect, position));
        return lines.empty() ? "\n  No command touches that sample."
                             : fmt::format("\n  {}", fmt::join(lines, "\n  "));
    }

    void checkStencilIsDefined() {
        const auto isFine = [&](const Reading& reading) {
            return reading.definesStencil || reading.measures || needsNoStencil(scene_);
        };
        if (byApi_.empty() || std::any_of(byApi_.begin(), byApi_.end(), isFine)) {
            return;
        }
        add(review_.errors, "", [&] {
            return "stencil is undefined everywhere at the end, so none can be checked. Upload or "
                   "clear it "
                   "first, and depth too if a draw tests it. This is what happens at (0, 0):" +
                   historyText(byApi_.front().dialect, {});
        });
    }

    void checkClaim(const AuthorClaim& claim, const std::string& path) {
        std::vector<const Reading*> refuting;
        std::vector<std::string_view> holding;
        for (const Reading& reading : byApi_) {
            if (!speaksOf(claim, reading.dialect.api)) {
                continue;
            }
            if (reading.compareWith(claim)) {
                refuting.push_back(&reading);
            } else {
                holding.push_back(titleOf(reading.dialect.api));
            }
        }
        if (refuting.empty() && holding.empty()) {
            add(review_.notes, path, [] {
                return "it is not checked, since no API that it speaks of can run the scene";
            });
        } else if (!refuting.empty() && (holding.empty() || !claim.apis.empty())) {
            add(review_.errors, path, [&] { return errorText(claim, refuting); });
        } else if (onDevice_ && speaksOf(claim, onDevice_->dialect.api) &&
                   onDevice_->compareWith(claim)) {
            add(review_.notes, path, [&] { return noteText(claim, *onDevice_, holding); });
        }
    }

    std::string errorText(const AuthorClaim& claim,
                          const std::vector<const Reading*>& refuting) const {
        const Reading& first = *refuting.front();
        const Disagreement disagreement = first.compareWith(claim).value();
        std::vector<std::string> byApi;
        bool allAgree = refuting.size() == byApi_.size();
        for (const Reading* reading : refuting) {
            const std::string actual = reading->compareWith(claim).value().actual;
            byApi.push_back(fmt::format("{} on {}", actual, titleOf(reading->dialect.api)));
            allAgree = allAgree && actual == disagreement.actual;
        }
        return fmt::format(
            "the file expects {} at {}, but by the specification it is {}. On {}:{}",
            disagreement.wanted, positionText(scene_, positionOf(claim)),
            allAgree ? disagreement.actual : fmt::format("{}", fmt::join(byApi, ", ")),
            titleOf(first.dialect.api), historyText(first.dialect, positionOf(claim)));
    }

    std::string noteText(const AuthorClaim& claim, const Reading& device,
                         const std::vector<std::string_view>& holding) const {
        const Disagreement disagreement = device.compareWith(claim).value();
        const std::string_view api = titleOf(device.dialect.api);
        const std::string where = positionText(scene_, positionOf(claim));
        if (std::count(holding.begin(), holding.end(), api) > 0) {
            return fmt::format(
                "{} at {} depends on what a device may choose; on this {} device it is {}",
                disagreement.wanted, where, api, disagreement.actual);
        }
        return fmt::format(
            R"({} at {} holds on {}, but on {} it is {}; "apis" can say which are meant)",
            disagreement.wanted, where, fmt::join(holding, ", "), api, disagreement.actual);
    }

    const SceneFile& file_;
    const Scene& scene_;
    /// For each API that can run the scene.
    std::vector<Reading> byApi_;
    std::optional<Reading> onDevice_;
    FileReview review_;
};

} // namespace

FileReview reviewSceneFile(const SceneFile& file, const Dialect& device) {
    return Reviewer(file, device).run();
}

} // namespace stencil
