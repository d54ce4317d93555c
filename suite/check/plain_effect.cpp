#include "suite/check/plain_effect.hpp"

#include "reference/validate.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

/// The last command that can write to a place, and what limits it.
struct LastWriter {
    std::string_view name = "a new image";
    std::size_t index = 0;
    std::optional<Rect> scissor;
    std::optional<Rect> area;
    /// The scene without it, or for a pass, without its load ops, store ops and resolve.
    Scene without;
};

LastWriter lastWriterOf(const Scene& scene, const Place& wrong) {
    LastWriter last{.without = scene};
    State state;
    BeginPass pass;
    bool passIsLast = false;
    for (std::size_t i = 0; i < scene.commands.size(); ++i) {
        const auto note = [&](std::string_view name, bool isStep) {
            // A resolve comes after the steps of its pass.
            if (!isStep || !pass.resolveTo || pass.resolveTo->target != wrong.target) {
                last = {name, i, isStep ? state.scissor : std::nullopt,
                        isStep ? pass.area : std::nullopt, scene};
                passIsLast = false;
            }
        };
        std::visit(Overloaded{[&](const SetState& set) { state = set.state; },
                              [&](const BeginPass& begin) {
                                  pass = begin;
                                  note(begin.resolveTo ? "a resolve" : "a pass", false);
                                  last.area = begin.area;
                                  passIsLast = true;
                              },
                              [&](const Draw&) { note("a draw", true); },
                              [&](const Clear&) { note("a clear", true); },
                              [&](const ClearImage&) { note("an image clear", false); },
                              [&](const Upload&) { note("an upload", false); },
                              [&](const Copy& copy) {
                                  note(copy.method == Copy::Method::Blit ? "a blit" : "a copy",
                                       false);
                              },
                              [](const EndPass&) {}, [](const Flush&) {}},
                   scene.commands[i]);
    }
    if (passIsLast) {
        last.without.commands[last.index] = BeginPass{.at = pass.at,
                                                      .layering = pass.layering,
                                                      .layers = pass.layers,
                                                      .skippedViews = pass.skippedViews};
    } else if (!scene.commands.empty()) {
        last.without.commands.erase(last.without.commands.begin() +
                                    static_cast<std::ptrdiff_t>(last.index));
    }
    return last;
}

bool agree(const Sample& one, const Sample& other, Aspect aspect) {
    return std::array{one.stencil == other.stencil, one.depth == other.depth,
                      one.color == other.color}[indexOf(aspect)];
}

/// The wrong samples of one surface, by what they have to do with the last writer.
struct Tally {
    std::size_t wrong = 0;
    /// It should have left them alone.
    std::size_t spoilt = 0;
    std::size_t outsideScissor = 0;
    std::size_t outsideArea = 0;
    /// They are as they were before it.
    std::size_t unwritten = 0;
};

Tally tallyOf(const Trial& trial, const LastWriter& writer) {
    const auto& [position, surface, aspect] = trial.judgement.first.value();
    const Format format = trial.scene.targetOf(position.place).format;
    const ExpectedSurface& after = trial.expected.surfaces[surface];
    const ExpectedSurface before = evaluateQuickly(writer.without, trial.dialect).surfaces[surface];
    const Surface& actual = trial.frame.surfaces[surface];
    Tally tally;
    for (int sample = 0; sample < after.grid.samples; ++sample) {
        forEachPixel(after.grid.extent(), [&](int x, int y) {
            const std::size_t index = after.grid.index(x, y, sample);
            if (judgeSample(after.samples[index], actual, index, aspect, format) ==
                SampleVerdict::Wrong) {
                const bool isSpoilt = agree(before.samples[index], after.samples[index], aspect);
                ++tally.wrong;
                tally.spoilt += isSpoilt ? 1 : 0;
                tally.outsideScissor +=
                    isSpoilt && writer.scissor && !writer.scissor->contains(x, y) ? 1 : 0;
                tally.outsideArea +=
                    isSpoilt && writer.area && !writer.area->contains(x, y) ? 1 : 0;
                tally.unwritten += judgeSample(before.samples[index], actual, index, aspect,
                                               format) == SampleVerdict::Right
                                       ? 1
                                       : 0;
            }
        });
    }
    return tally;
}

} // namespace

std::size_t lastWriterIn(const Scene& scene, const Place& wrong) {
    return lastWriterOf(scene, wrong).index;
}

std::string plainEffectOf(const Trial& trial) {
    if (!trial.judgement.first) {
        return {};
    }
    const Aspect aspect = trial.judgement.first->aspect;
    const std::string_view part = aspect == Aspect::Color ? "colour" : nameOf(aspect);
    const LastWriter writer = lastWriterOf(trial.scene, trial.judgement.first->position.place);
    const Tally tally = findProblem(writer.without) ? Tally{.wrong = 1} : tallyOf(trial, writer);
    if (tally.outsideScissor + tally.outsideArea > 0) {
        return fmt::format("{} writes samples outside the {}", writer.name,
                           tally.outsideScissor > 0 ? "scissor" : "render area");
    }
    if (tally.spoilt == tally.wrong) {
        return fmt::format("{} changes {} that it should leave alone", writer.name, part);
    }
    return fmt::format(
        fmt::runtime(tally.unwritten == tally.wrong ? "{} fails to write {}" : "{} gives wrong {}"),
        writer.name, part);
}

std::optional<AuthorClaim> claimOnFirstWrongSample(const Trial& trial) {
    if (!trial.judgement.first) {
        return std::nullopt;
    }
    const auto& [at, surface, aspect] = *trial.judgement.first;
    const Sample& expected = trial.expected.surfaces[surface].at(at.x, at.y, at.sample);
    AuthorClaim claim{
        at.place, at.x, at.y, at.sample, expected.stencil.value_or(0), aspect == Aspect::Stencil};
    if (aspect == Aspect::Depth) {
        claim.depth = expected.depth.value_or(Depth{}).value;
    } else if (aspect == Aspect::Color) {
        claim.color = expected.color.value_or(Shade{}).value;
    }
    claim.stencil = claim.statesStencil ? claim.stencil : 0;
    claim.apis = {trial.dialect.api};
    return claim;
}

} // namespace stencil
