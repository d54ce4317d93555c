#include "suite/export/comparisons.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace stencil {
namespace {

using transcript::Transcript;

/// A program for a bug should be short. One that passes here should find a bug elsewhere.
constexpr std::size_t kMostAreasOfFailure = 32;
constexpr std::size_t kMostAreasOfPass = 2048;

/// A rectangle of a series in which one value is expected.
struct Area {
    std::size_t series = 0;
    Rect rect;
    double expected = 0;
    double tolerance = 0;
    bool isWrong = false;
};

/// The runs of equal pixels in each row, joined with the same run in the row above.
void addAreas(const Series& series, std::size_t number, std::vector<Area>& areas) {
    // By a run's first column, the area that it would continue.
    std::map<int, std::size_t> above;
    for (int y = 0; std::cmp_less(y * series.width, series.pixels.size()); ++y) {
        const auto row =
            std::span(series.pixels).subspan(std::size_t(y) * series.width, series.width);
        std::map<int, std::size_t> here;
        for (int x = 0; x < series.width;) {
            const std::optional<Series::Pixel>& first = row[x];
            if (!first) {
                ++x;
                continue;
            }
            Area run{number, {x, y, 0, 1}, first->expected, first->tolerance};
            const auto belongs = [&](const std::optional<Series::Pixel>& pixel) {
                const bool isEqual =
                    pixel && pixel->expected == run.expected && pixel->tolerance == run.tolerance;
                run.isWrong = run.isWrong || (isEqual && pixel->isWrong());
                return isEqual;
            };
            for (; x < series.width && belongs(row[x]); ++x) {
                ++run.rect.width;
            }
            const auto found = above.find(run.rect.x);
            Area* upper = found == above.end() ? nullptr : &areas[found->second];
            if (upper != nullptr && upper->rect.width == run.rect.width &&
                upper->expected == run.expected && upper->tolerance == run.tolerance) {
                ++upper->rect.height;
                upper->isWrong = upper->isWrong || run.isWrong;
                here.insert(*found);
            } else {
                here.emplace(run.rect.x, areas.size());
                areas.push_back(run);
            }
        }
        above = std::move(here);
    }
}

/// All of them if they are few. Otherwise the first wrong ones, or an even spread.
std::vector<Area> chosenFrom(std::vector<Area> areas) {
    const auto isRight = [](const Area& area) { return !area.isWrong; };
    if (!std::all_of(areas.begin(), areas.end(), isRight)) {
        if (areas.size() > kMostAreasOfFailure) {
            std::erase_if(areas, isRight);
            areas.resize(std::min(areas.size(), kMostAreasOfFailure));
        }
        return areas;
    }
    // An odd step does not fall in with the patterns, whose sides are powers of two.
    const std::size_t step = (areas.size() + kMostAreasOfPass - 1) / kMostAreasOfPass | 1U;
    std::vector<Area> spread;
    for (std::size_t i = 0; i < areas.size(); i += step) {
        spread.push_back(areas[i]);
    }
    return spread;
}

/// An area as a program has it, with one value for all pixels or one for each.
struct Block {
    Rect rect;
    std::vector<double> values;

    bool listsEachPixel() const { return std::cmp_equal(values.size(), rect.width * rect.height); }
};

/// Joins each block that lists its pixels to the one before it, where `join` can grow that one.
std::vector<Block> joinedBy(bool (*join)(Rect&, const Rect&), const std::vector<Block>& blocks) {
    std::vector<Block> joined;
    for (const Block& block : blocks) {
        if (!joined.empty() && joined.back().listsEachPixel() && block.listsEachPixel() &&
            join(joined.back().rect, block.rect)) {
            joined.back().values.insert(joined.back().values.end(), block.values.begin(),
                                        block.values.end());
        } else {
            joined.push_back(block);
        }
    }
    return joined;
}

bool joinBeside(Rect& left, const Rect& right) {
    const bool fits =
        left.height == 1 && right.height == 1 && left.y == right.y && left.right() == right.x;
    left.width += fits ? right.width : 0;
    return fits;
}

bool joinBelow(Rect& upper, const Rect& lower) {
    const bool fits = upper.x == lower.x && upper.width == lower.width && upper.bottom() == lower.y;
    upper.height += fits ? lower.height : 0;
    return fits;
}

std::string textOf(const Block& block, bool isExact, bool isPage) {
    std::vector<std::string> values;
    values.reserve(block.values.size());
    for (const double value : block.values) {
        values.push_back(isExact ? fmt::format("{:#04x}", static_cast<unsigned>(value))
                                 : fmt::format("{:.10g}", value));
    }
    const auto bracketed = [isPage](const std::string& list) {
        return isPage ? "[" + list + "]" : "{" + list + "}";
    };
    const Rect& rect = block.rect;
    return bracketed(fmt::format("{}, {}, {}, {}, {}", rect.x, rect.y, rect.width, rect.height,
                                 bracketed(transcript::joined(values))));
}

void addExpectations(const std::vector<Series>& series, const std::vector<Area>& areas,
                     Transcript& transcript) {
    std::map<std::pair<std::size_t, double>, std::vector<Block>> bySeriesAndTolerance;
    for (const Area& area : areas) {
        bySeriesAndTolerance[{area.series, area.tolerance}].push_back({area.rect, {area.expected}});
    }
    for (const auto& [key, blocks] : bySeriesAndTolerance) {
        std::vector<std::string> texts;
        for (const Block& block : joinedBy(joinBelow, joinedBy(joinBeside, blocks))) {
            texts.push_back(textOf(block, key.second == 0, transcript.isPage()));
        }
        const Series& own = series[key.first];
        const std::string list = transcript::joined(texts);
        transcript.add(fmt::format(
            R"(expect("{}", {}, {:.6g}, {});)", own.title, own.width, key.second,
            transcript.isPage()
                ? fmt::format("(i) => {}, [{}]", own.expression, list)
                : fmt::format("[&](int i) {{ return {}; }}, {{{}}}", own.expression, list)));
    }
}

/// Returns whether one of them is wrong. A browser's counts are not in its transcript.
bool addCounts(const Trial& trial, Transcript& transcript) {
    bool isAnyWrong = false;
    auto counter = transcript.counters.begin();
    for (std::size_t i = 0; i < trial.expected.measurements.size(); ++i) {
        const ExpectedMeasurement& expected = trial.expected.measurements[i];
        const bool isCount =
            expected.name == "occlusion count" || expected.name == "pixels marked by the shader";
        if (isCount && counter != transcript.counters.end()) {
            transcript.add(fmt::format(
                R"(expectCount("{}", {}, {}, {});)", expected.what, *counter++, expected.min,
                expected.max == UINT64_MAX ? "UINT64_MAX" : std::to_string(expected.max)));
            const std::uint64_t actual = trial.frame.measurements.at(i);
            isAnyWrong = isAnyWrong || actual < expected.min || actual > expected.max;
        }
    }
    return isAnyWrong;
}

} // namespace

void addComparisons(const Trial& trial, const Plan& plan, Transcript& transcript) {
    const std::vector<Series> series = seriesOf(trial, plan, transcript.reads());
    std::vector<Area> all;
    for (std::size_t i = 0; i < series.size(); ++i) {
        addAreas(series[i], i, all);
    }
    const bool hasRun = !transcript.purpose().withholdsWork;
    for (Area& area : all) {
        area.isWrong = area.isWrong && hasRun;
    }
    const std::vector<Area> areas = chosenFrom(all);
    transcript.addComment(
        areas.size() == all.size()
            ? "Compare with what the specification gives."
            : fmt::format("Compare with what the specification gives, in {} of the {}.",
                          withSeparators(areas.size()), counted(all.size(), "defined area")));
    addExpectations(series, areas, transcript);
    const bool showsFailure =
        addCounts(trial, transcript) ||
        std::any_of(areas.begin(), areas.end(), [](const Area& area) { return area.isWrong; });
    if (!trial.judgement.passed() && !showsFailure) {
        throw transcript::CannotExport(
            trial.judgement.first
                ? "only the order of the samples in a pixel shows what is wrong"
                : "a program does not compare this: " + trial.judgement.wrongMeasurement);
    }
    if (hasRun && areas.empty() && transcript.counters.empty()) {
        throw transcript::CannotExport("the scene defines nothing that a program compares");
    }
}

} // namespace stencil
