#include "suite/check/evidence.hpp"

#include "base/text.hpp"
#include "reference/narration.hpp"
#include "reports/images.hpp"
#include "suite/check/sample_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

namespace stencil {
namespace {

constexpr int kCropSide = 96;
constexpr std::size_t kMostPlanes = 12;

/// Any aspect's value as four bytes.
std::uint32_t bitsOf(const Sample& sample, Aspect aspect) {
    return std::array{
        std::uint32_t{sample.stencil.value_or(0)},
        std::bit_cast<std::uint32_t>(sample.depth.value_or(Depth{}).value),
        std::bit_cast<std::uint32_t>(sample.color.value_or(Shade{}).value)}[indexOf(aspect)];
}

std::uint32_t bitsOf(const Surface& surface, std::size_t index, Aspect aspect) {
    if (aspect == Aspect::Stencil) {
        return surface.stencil[index];
    }
    return aspect == Aspect::Depth ? std::bit_cast<std::uint32_t>(surface.depth[index])
                                   : std::bit_cast<std::uint32_t>(surface.color[index]);
}

std::string valueText(std::uint32_t bits, Aspect aspect) {
    if (aspect == Aspect::Stencil) {
        return hexText(bits);
    }
    return aspect == Aspect::Depth
               ? fmt::format("{}", std::bit_cast<float>(bits))
               : fmt::format("({})", fmt::join(std::bit_cast<Color>(bits), ", "));
}

Color swatchOf(std::uint32_t bits, Aspect aspect) {
    if (aspect == Aspect::Depth) {
        const auto depth = std::bit_cast<float>(bits);
        const auto grey = static_cast<std::uint8_t>(depth > 0 ? std::min(depth, 1.0F) * 255 : 0);
        return {grey, grey, grey, 255};
    }
    return aspect == Aspect::Stencil ? stencilSwatch(bits) : std::bit_cast<Color>(bits);
}

struct PlaneChoice {
    std::size_t surface;
    Aspect aspect;
    int sample;
    std::uint64_t wrong = 0;
    int firstX = 0;
    int firstY = 0;
};

SampleVerdict verdictAt(const Trial& trial, const PlaneChoice& plane, int x, int y) {
    const ExpectedSurface& expected = trial.expected.surfaces[plane.surface];
    return judgeSample(expected.at(x, y, plane.sample), trial.frame.surfaces[plane.surface],
                       expected.grid.index(x, y, plane.sample), plane.aspect,
                       trial.scene.targetOf(expected.place).format);
}

/// In the judge's order, so that the first wrong plane has the first wrong sample.
std::vector<PlaneChoice> listPlanes(const Trial& trial) {
    std::vector<PlaneChoice> planes;
    for (const Aspect aspect : allOf<Aspect>()) {
        for (std::size_t surface = 0; surface < trial.frame.surfaces.size(); ++surface) {
            const Surface& actual = trial.frame.surfaces[surface];
            const bool wasRead = std::array{actual.stencil.size(), actual.depth.size(),
                                            actual.color.size()}[indexOf(aspect)] > 0;
            for (int sample = 0; wasRead && sample < actual.grid.samples; ++sample) {
                PlaneChoice& plane = planes.emplace_back(PlaneChoice{surface, aspect, sample});
                forEachPixel(actual.grid.extent(), [&](int x, int y) {
                    if (verdictAt(trial, plane, x, y) == SampleVerdict::Wrong &&
                        plane.wrong++ == 0) {
                        plane.firstX = x;
                        plane.firstY = y;
                    }
                });
            }
        }
    }
    std::stable_partition(planes.begin(), planes.end(),
                          [](const PlaneChoice& plane) { return plane.wrong > 0; });
    return planes;
}

PlaneImage imageOf(const Trial& trial, const PlaneChoice& plane,
                   std::vector<std::string>* previews) {
    const ExpectedSurface& expected = trial.expected.surfaces[plane.surface];
    Rect crop{0, 0, std::min(expected.grid.width, kCropSide),
              std::min(expected.grid.height, kCropSide)};
    crop.x = std::clamp(plane.firstX - kCell, 0, expected.grid.width - crop.width);
    crop.y = std::clamp(plane.firstY - kCell, 0, expected.grid.height - crop.height);
    std::array<std::vector<std::uint8_t>, 3> parts;
    std::array<std::vector<Color>, 3> pictures;
    forEachPixel(crop, [&](int x, int y) {
        const SampleVerdict verdict = verdictAt(trial, plane, x, y);
        const std::array bits{bitsOf(expected.at(x, y, plane.sample), plane.aspect),
                              bitsOf(trial.frame.surfaces[plane.surface],
                                     expected.grid.index(x, y, plane.sample), plane.aspect)};
        constexpr std::array<Color, 3> kByVerdict{{{24, 24, 24}, {255, 255, 255}, {110, 110, 110}}};
        for (std::size_t side = 0; side < 2; ++side) {
            const auto bytes = std::bit_cast<Color>(bits[side]);
            parts[side].insert(parts[side].end(), bytes.begin(), bytes.end());
            pictures[side].push_back(side == 0 && verdict == SampleVerdict::Undefined
                                         ? kByVerdict[2]
                                         : swatchOf(bits[side], plane.aspect));
        }
        parts[2].push_back(static_cast<std::uint8_t>(verdict));
        pictures[2].push_back(kByVerdict[indexOf(verdict)]);
    });
    for (std::size_t i = 0; previews != nullptr && i < pictures.size(); ++i) {
        previews->push_back(encodePng(pictures[i], crop.width));
    }
    parts[0].insert(parts[0].end(), parts[1].begin(), parts[1].end());
    parts[0].insert(parts[0].end(), parts[2].begin(), parts[2].end());
    return {expected.place, plane.aspect, plane.sample,
            crop,           plane.wrong,  encodeZlib(std::move(parts[0]))};
}

std::string nameOfWrongMeasurement(const std::vector<ExpectedMeasurement>& expected,
                                   const std::vector<std::uint64_t>& actual) {
    for (std::size_t i = 0; expected.size() == actual.size() && i < actual.size(); ++i) {
        if (actual[i] < expected[i].min || actual[i] > expected[i].max) {
            return expected[i].name;
        }
    }
    return "number of measurements";
}

/// The end of a symptom, such as "after draw", from the last step that wrote the wrong sample.
std::string circumstanceOf(const HistoryStep& writer, const Scene& scene) {
    const Command& command = scene.commands[writer.command];
    if (std::holds_alternative<Upload>(command)) {
        return "in samples that no command should have changed";
    }
    // A draw's text is its whole equation. Any other step's is a few words, such as "resolve".
    return "after " + (std::holds_alternative<Draw>(command) ? "draw" : writer.text);
}

/// `sampleAt` takes the number of a surface and an index into it.
template <class SampleAt>
void describeDifference(const Scene& scene, const Expected& expected, const SampleAt& sampleAt,
                        const Frame& frame, const Judgement& judgement, CaseRecord& record) {
    if (!judgement.first) {
        record.message = judgement.wrongMeasurement;
        record.wrongPart = nameOfWrongMeasurement(expected.measurements, frame.measurements);
        record.symptom = "wrong " + record.wrongPart;
        return;
    }
    const auto& [at, surface, aspect] = *judgement.first;
    const std::size_t index = frame.surfaces[surface].grid.index(at.x, at.y, at.sample);
    record.message = fmt::format("{} at {} is {}, expected {}; {} of {} wrong", nameOf(aspect),
                                 positionText(scene, at),
                                 valueText(bitsOf(frame.surfaces[surface], index, aspect), aspect),
                                 valueText(bitsOf(sampleAt(surface, index), aspect), aspect),
                                 withSeparators(judgement.wrong[indexOf(aspect)]),
                                 counted(judgement.checked[indexOf(aspect)], "sample"));
    record.wrongPart = nameOf(aspect);
    record.symptom = fmt::format("wrong {}", aspect == Aspect::Color ? "colour" : nameOf(aspect));
}

} // namespace

void describeLargeFailure(const Scene& scene, const PackedExpected& expected, const Frame& frame,
                          const Judgement& judgement, CaseRecord& record) {
    const auto sampleAt = [&](std::size_t surface, std::size_t index) {
        return expected.sampleAt(expected.surfaces[surface], index);
    };
    describeDifference(scene, expected.rest, sampleAt, frame, judgement, record);
}

void describeFailure(const Trial& trial, CaseRecord& record) {
    const Judgement& judgement = trial.judgement;
    const auto sampleAt = [&](std::size_t surface, std::size_t index) {
        return trial.expected.surfaces[surface].samples[index];
    };
    describeDifference(trial.scene, trial.expected, sampleAt, trial.frame, judgement, record);
    if (!judgement.first) {
        return;
    }
    const std::vector<HistoryStep> history =
        historyOf(trial.scene, trial.dialect, judgement.first->position);
    record.history = historyLines(history);
    // A draw that only tests is rarely what made stencil wrong.
    const auto writer =
        std::find_if(history.rbegin(), history.rend(), [&](const HistoryStep& step) {
            return judgement.first->aspect != Aspect::Stencil || step.mayWrite;
        });
    if (writer != history.rend()) {
        record.symptom += " " + circumstanceOf(*writer, trial.scene);
        record.message += fmt::format(". At command {}, with {} stored: {}", writer->command,
                                      hexText(writer->before), writer->text);
    }
}

Evidence collectEvidence(const Trial& trial) {
    std::vector<PlaneChoice> planes = listPlanes(trial);
    Evidence evidence{.planesLeftOut =
                          static_cast<int>(planes.size() - std::min(planes.size(), kMostPlanes))};
    planes.resize(planes.size() - evidence.planesLeftOut, {});
    for (const PlaneChoice& plane : planes) {
        const bool isFirst = evidence.planes.empty();
        evidence.planes.push_back(imageOf(trial, plane, isFirst ? &evidence.previews : nullptr));
        if (isFirst) {
            evidence.x = plane.firstX;
            evidence.y = plane.firstY;
        }
    }
    return evidence;
}

std::vector<std::string> collectPictures(const Trial& trial) {
    const ExpectedSurface& expected = trial.expected.surfaces.front();
    std::vector<Color> model;
    model.reserve(expected.samples.size());
    for (const Sample& sample : expected.samples) {
        // An edge pixel that may go either way takes its neighbour's colour.
        model.push_back(sample.color || model.empty() ? sample.color.value_or(Shade{}).value
                                                      : model.back());
    }
    return {encodePng(model, expected.grid.width),
            encodePng(trial.frame.surfaces.front().color, expected.grid.width)};
}

} // namespace stencil
