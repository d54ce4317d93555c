#include "reports/lists.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace stencil {
namespace {

bool isPlainAscii(std::string_view text) {
    return std::all_of(text.begin(), text.end(),
                       [](char c) { return c == '\t' || (c >= ' ' && c <= '~'); });
}

/// The same for every way to name one file.
Path identityOf(const Path& path) {
    std::error_code hasNone;
    const Path canonical = std::filesystem::canonical(path, hasNone);
    return hasNone ? path : canonical;
}

class ListReader {
  public:
    void read(const Path& path) {
        open_.push_back(identityOf(path));
        seen_.insert(open_.back());
        for (ListLine& line : readLines(path)) {
            if (line.text.ends_with(".txt")) {
                include(path.parent_path() / pathOf(line.text), line.where);
            } else if (isPlainAscii(line.text)) {
                lines.push_back(std::move(line));
            } else {
                throw InputError(
                    fmt::format("{}: \"{}\" has a character that is not printable ASCII",
                                line.where, oneLine(line.text, 80)));
            }
        }
        open_.pop_back();
    }

    std::vector<ListLine> lines;

  private:
    void include(const Path& path, const std::string& where) {
        const std::string name = oneLine(textOf(path));
        if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) {
            throw InputError(fmt::format(
                "{}: a line that ends in .txt includes another list, but there is no file {}",
                where, name));
        }
        const Path identity = identityOf(path);
        if (std::find(open_.begin(), open_.end(), identity) != open_.end()) {
            throw InputError(fmt::format("{}: including {} would go in a circle", where, name));
        }
        if (open_.size() > kIncludeDepthLimit) {
            throw InputError(fmt::format("{}: lists are included deeper than the limit of {}",
                                         where, kIncludeDepthLimit));
        }
        // A second copy would add nothing, and copies of copies could fill the memory.
        if (!seen_.contains(identity)) {
            read(path);
        }
    }

    std::vector<Path> open_;
    std::set<Path> seen_;
};

/// As "name,Fail" does. Alone, "Pass" is a status, but "pass" is the pattern for a group of cases.
bool endsInStatus(std::string_view line) {
    const std::vector<std::string_view> fields = split(line, ',');
    const std::optional<Result> result = parseResult(trimmed(fields.back()));
    return result && (fields.size() > 1 || line == textOf(*result));
}

} // namespace

std::vector<ListLine> readLines(const Path& path) {
    const std::string contents = readTextFile(path, kListLimitMiB);
    const std::string name = textOf(path);
    std::vector<ListLine> lines;
    std::string finding;
    std::string_view rest = contents;
    for (int number = 1; !rest.empty(); ++number) {
        const std::size_t length = std::min(rest.find('\n'), rest.size());
        const std::string_view text = trimmed(rest.substr(0, length));
        rest.remove_prefix(std::min(length + 1, rest.size()));
        constexpr std::string_view kHeading = "# Finding:";
        if (text.starts_with(kHeading)) {
            finding = oneLine(trimmed(text.substr(kHeading.size())), 200);
        }
        if (text.empty() || text.front() == '#') {
            continue;
        }
        const std::string where = fmt::format("{}:{}", name, number);
        if (text.size() > kListLineLimit) {
            throw InputError(fmt::format("{}: the line is longer than the limit of {} bytes", where,
                                         withSeparators(kListLineLimit)));
        }
        lines.push_back({where, std::string(text), finding});
    }
    return lines;
}

std::vector<ListLine> readList(const Path& path) {
    ListReader reader;
    reader.read(path);
    return std::move(reader.lines);
}

void PatternList::read(const Path& path) {
    std::vector<RegexSource> patterns;
    for (const ListLine& line : readList(path)) {
        if (patterns.size() == kPatternLimit) {
            throw InputError(fmt::format("{}: more patterns than the limit of {}", line.where,
                                         withSeparators(kPatternLimit)));
        }
        if (endsInStatus(line.text)) {
            throw InputError(fmt::format("{}: \"{}\" ends in a status, but skips and flakes are "
                                         "patterns alone; give a list of failures to --baseline",
                                         line.where, oneLine(line.text, 120)));
        }
        patterns.push_back({line.text, line.where});
    }
    const RegexSet compiled(patterns);
    files_.push_back(std::make_shared<File>(File{std::move(patterns), compiled}));
}

std::optional<std::string> PatternList::match(const std::string& name) const {
    for (const std::shared_ptr<const File>& file : files_) {
        if (const std::vector<int> found = file->compiled.foundIn(name); !found.empty()) {
            return file->patterns[found.front()].where;
        }
    }
    return std::nullopt;
}

} // namespace stencil
