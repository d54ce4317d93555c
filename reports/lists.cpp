#include "reports/lists.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

bool isPlainAscii(std::string_view text) {
    return std::all_of(text.begin(), text.end(),
                       [](char c) { return c == '\t' || (c >= ' ' && c <= '~'); });
}

bool isSeconds(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789.e-") == std::string_view::npos;
}

} // namespace

std::vector<ListLine> readList(const Path& path) {
    const std::string contents = readTextFile(path, kListLimitMiB);
    const std::string name = textOf(path);
    std::vector<ListLine> lines;
    std::string_view rest = contents;
    for (int number = 1; !rest.empty(); ++number) {
        const std::size_t length = std::min(rest.find('\n'), rest.size());
        const std::string_view text = trimmed(rest.substr(0, length));
        rest.remove_prefix(std::min(length + 1, rest.size()));
        if (text.empty() || text.front() == '#') {
            continue;
        }
        const std::string where = fmt::format("{}:{}", name, number);
        if (text.size() > kListLineLimit) {
            throw InputError(fmt::format("{}: the line is longer than the limit of {} bytes", where,
                                         kListLineLimit));
        }
        if (!isPlainAscii(text)) {
            throw InputError(fmt::format("{}: \"{}\" has a character that is not printable ASCII",
                                         where, oneLine(text, 80)));
        }
        lines.push_back({where, std::string(text)});
    }
    return lines;
}

Baseline readBaseline(const Path& path) {
    Baseline baseline;
    for (const ListLine& line : readList(path)) {
        const std::vector<std::string_view> fields = split(line.text, ',');
        const std::string_view name = trimmed(fields[0]);
        // A third field is the seconds of a results.csv.
        if (fields.size() < 2 || fields.size() > 3 || name.empty() ||
            name.find('"') != std::string_view::npos ||
            (fields.size() == 3 && !isSeconds(trimmed(fields[2])))) {
            throw InputError(
                fmt::format("{}: \"{}\" is not name,Status", line.where, oneLine(line.text, 80)));
        }
        const std::optional<Result> result = parseResult(trimmed(fields[1]));
        if (!result) {
            throw InputError(
                fmt::format("{}: \"{}\" is not a status; a baseline has Fail, Crash or Timeout",
                            line.where, trimmed(fields[1])));
        }
        const auto [entry, added] = baseline.emplace(name, result->outcome);
        if (!added && entry->second != result->outcome) {
            throw InputError(fmt::format("{}: {} is {} here, but {} on an earlier line", line.where,
                                         name, nameOf(result->outcome), nameOf(entry->second)));
        }
    }
    return baseline;
}

std::string driverKey(const DeviceInfo& device) {
    return fmt::format("{}-{}-{}", nameOf(device.api), slug(device.driver, '_'),
                       slug(device.version, '_', "."));
}

void PatternList::read(const Path& path) {
    const std::vector<ListLine> lines = readList(path);
    if (lines.size() > kPatternLimit) {
        throw InputError(fmt::format("{}: more patterns than the limit of {}",
                                     lines[kPatternLimit].where, kPatternLimit));
    }
    for (const ListLine& line : lines) {
        patterns_.emplace_back(Regex(line.text, line.where), line.where);
    }
}

std::optional<std::string> PatternList::match(const std::string& name) const {
    for (const auto& [pattern, where] : patterns_) {
        if (pattern.isFoundIn(name)) {
            return where;
        }
    }
    return std::nullopt;
}

} // namespace stencil
