#include "base/text.hpp"
#include "reports/lists.hpp"

#include <fmt/format.h>

#include <algorithm>

// Reads "name,Status" lines, as we write them and as a spreadsheet saves them.
namespace stencil {
namespace {

struct SheetRow {
    /// Without their quotes, and without a comment at the end of the row.
    std::vector<std::string> cells;
    /// The last cell has a line break in it, and goes on in the next line.
    bool endsInsideQuotes = false;

    std::string_view cell(std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : "";
    }

    std::ptrdiff_t filledCells() const {
        return std::ssize(cells) - std::count(cells.begin(), cells.end(), "");
    }
};

/// No name or status holds a separator, so a line may use any of `separators`.
SheetRow splitRow(std::string_view line, std::string_view separators, bool startsInsideQuotes) {
    SheetRow row{{""}, startsInsideQuotes};
    bool& inQuotes = row.endsInsideQuotes;
    for (std::size_t at = 0; at < line.size(); ++at) {
        std::string& cell = row.cells.back();
        const char c = line[at];
        if (inQuotes && line.substr(at).starts_with("\"\"")) {
            cell += line[++at];
        } else if (c == '"' && (inQuotes || trimmed(cell).empty())) {
            inQuotes = !inQuotes;
        } else if (!inQuotes && separators.find(c) != std::string_view::npos) {
            // Several tabs only line the columns up.
            if (c != '\t' || !trimmed(cell).empty()) {
                row.cells.emplace_back();
            }
        } else {
            cell += c;
        }
    }
    bool inComment = false;
    for (std::string& cell : row.cells) {
        const std::size_t commentStart = inComment ? 0 : cell.find('#');
        inComment = commentStart != std::string::npos;
        cell = std::string(trimmed(std::string_view(cell).substr(0, commentStart)));
    }
    return row;
}

/// Every case's name has a dot, and no heading or title is likely to be written like one.
bool looksLikeName(std::string_view cell) {
    return cell.find_first_of("./\\@*^$") != std::string_view::npos &&
           cell.find(' ') == std::string_view::npos;
}

bool isHeadings(const SheetRow& row) {
    return row.filledCells() >= 2 &&
           std::none_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
               return looksLikeName(cell) || parseResult(cell).has_value();
           });
}

std::optional<std::size_t> columnHeaded(const SheetRow& headings,
                                        std::initializer_list<std::string_view> words) {
    for (std::size_t column = 0; column < headings.cells.size(); ++column) {
        if (std::find(words.begin(), words.end(), lowerCase(headings.cells[column])) !=
            words.end()) {
            return column;
        }
    }
    return std::nullopt;
}

/// A results.csv has statuses that do not say what the driver did.
Status entryFor(const Result& result) {
    switch (result.status) {
    case Status::ExpectedFail: return Status::ExpectedFail;
    case Status::Flake:
    case Status::KnownFlake: return Status::Flake;
    default: return result.outcome;
    }
}

class BaselineReader {
  public:
    void read(const ListLine& line) {
        const SheetRow row = splitRow(line.text, separators_, false);
        if (const std::optional<Result> result = parseResult(row.cell(statusColumn_));
            result && !row.cell(nameColumn_).empty()) {
            refuseUnexplainedLine();
            add({line.where, std::string(row.cell(nameColumn_)), line.finding}, entryFor(*result));
            insideQuotes_ = row.endsInsideQuotes;
        } else if (insideQuotes_) {
            readRestOfCell(line);
        } else if (row.filledCells() == 0) {
            insideQuotes_ = row.endsInsideQuotes;
        } else {
            readLineThatIsNoEntry(line, row);
        }
    }

    BaselineFile finish() {
        refuseUnexplainedLine();
        return std::move(file_);
    }

  private:
    void readRestOfCell(const ListLine& line) {
        insideQuotes_ = splitRow(line.text, separators_, true).endsInsideQuotes;
        if (!insideQuotes_) {
            unexplained_.reset();
        } else if (!unexplained_) {
            unexplained_ = line;
        }
    }

    void readLineThatIsNoEntry(const ListLine& line, const SheetRow& row) {
        static const Regex separatorLine(R"((?i)^"?sep=(.|$))", "separatorLine");
        const bool beforeEntries = file_.names.empty();
        if (beforeEntries && separatorLine.isFoundIn(line.text)) {
            separators_ += line.text.substr(line.text.find('=') + 1, 1);
        } else if (isHeadings(row) && (beforeEntries || row.cells == headings_)) {
            useHeadings(row);
        } else if (beforeEntries && row.filledCells() == 1 && !looksLikeName(row.cell(0))) {
            unexplained_ = unexplained_.value_or(line);
        } else {
            refuseUnexplainedLine();
            refuse(line);
        }
    }

    void useHeadings(const SheetRow& row) {
        unexplained_.reset();
        headings_ = row.cells;
        const auto name = columnHeaded(row, {"name", "case", "test", "test name", "case name"});
        const auto status = columnHeaded(row, {"status", "result", "outcome", "expected"});
        if (name && status) {
            nameColumn_ = *name;
            statusColumn_ = *status;
        }
    }

    void add(const ListLine& name, Status status) {
        if (std::any_of(name.text.begin(), name.text.end(),
                        [](char c) { return c < ' ' || c > '~'; })) {
            throw InputError(fmt::format("{}: \"{}\" has a character that is not printable ASCII",
                                         name.where, oneLine(name.text, 80)));
        }
        const auto [entry, added] = file_.baseline.emplace(name.text, status);
        if (!added && !agree(entry->second, status)) {
            throw InputError(fmt::format("{}: {} is {} here, but {} on an earlier line", name.where,
                                         oneLine(name.text), nameOf(status),
                                         nameOf(entry->second)));
        }
        file_.names.push_back(name);
    }

    static bool agree(Status one, Status other) {
        const auto outcomeOf = [](Status each) {
            return each == Status::ExpectedFail || each == Status::Flake ? Status::Fail : each;
        };
        return outcomeOf(one) == outcomeOf(other);
    }

    void refuseUnexplainedLine() const {
        if (unexplained_) {
            refuse(*unexplained_);
        }
    }

    [[noreturn]] void refuse(const ListLine& line) const {
        const SheetRow row = splitRow(line.text, separators_, false);
        if (row.cell(nameColumn_).empty() || row.cell(statusColumn_).empty()) {
            throw InputError(
                fmt::format("{}: \"{}\" is not name,Status", line.where, oneLine(line.text, 80)));
        }
        throw InputError(
            fmt::format("{}: \"{}\" is not a status; a baseline has Fail, Crash or Timeout",
                        line.where, oneLine(row.cell(statusColumn_), 80)));
    }

    BaselineFile file_;
    std::string separators_ = ",;\t";
    std::vector<std::string> headings_;
    std::size_t nameColumn_ = 0;
    std::size_t statusColumn_ = 1;
    bool insideQuotes_ = false;
    /// A mistake, unless later lines show it to be a title above the headings or part of a cell.
    std::optional<ListLine> unexplained_;
};

} // namespace

BaselineFile readBaselineFile(const Path& path) {
    BaselineReader reader;
    for (const ListLine& line : readLines(path)) {
        reader.read(line);
    }
    return reader.finish();
}

std::optional<Status> expectedOutcome(const Baseline& baseline, std::string_view name,
                                      Status outcome) {
    const auto entry = baseline.find(name);
    if (entry == baseline.end()) {
        return std::nullopt;
    }
    switch (entry->second) {
    // As in deqp-runner: the run that wrote it may have expected a crash.
    case Status::ExpectedFail: return outcome == Status::Crash ? Status::Crash : Status::Fail;
    // A flake that passes has not been fixed.
    case Status::Flake: return outcome == Status::Fail ? std::optional(outcome) : std::nullopt;
    default: return entry->second;
    }
}

} // namespace stencil
