#include "reports/results_file.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace stencil {
namespace {

constexpr std::size_t kLineLimitMiB = 16;

/// Like `std::getline`, but it stops a little past the limit.
bool readBoundedLine(std::istream& file, std::string& line) {
    line.clear();
    std::array<char, 4096> chunk;
    while (line.size() <= kLineLimitMiB << 20U) {
        file.getline(chunk.data(), chunk.size());
        const bool foundNewline = file.good();
        line.append(chunk.data(), file.gcount() - (foundNewline ? 1 : 0));
        if (foundNewline || file.eof() || file.bad()) {
            return foundNewline || !line.empty();
        }
        file.clear();
    }
    throw InputError(fmt::format("the line is longer than the limit of {} MiB", kLineLimitMiB));
}

} // namespace

Path resultsFileOf(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? path / kResultsFileName : path;
}

std::uintmax_t readResults(const Path& file, const std::function<void(Record&&)>& visit) {
    std::ifstream input(file, std::ios::binary);
    if (!input) {
        throw InputError(
            fmt::format("{}: cannot read results: {}", textOf(file), lastSystemError().message()));
    }
    std::uintmax_t wholeBytes = 0;
    bool started = false;
    std::string line;
    for (int number = 1;; ++number) {
        std::optional<Record> record;
        try {
            if (!readBoundedLine(input, line)) {
                break;
            }
            record = trimmed(line).empty() ? std::nullopt : parseRecord(trimmed(line));
        } catch (const InputError& error) {
            if (started && input.eof()) {
                break;
            }
            throw InputError(fmt::format("{}:{}: {}", textOf(file), number, error.what()));
        }
        wholeBytes += line.size() + 1;
        if (record && std::holds_alternative<RunRecord>(*record) == std::exchange(started, true)) {
            throw InputError(
                fmt::format("{}:{}: a results file has one run record, on its first line",
                            textOf(file), number));
        }
        if (record) {
            visit(std::move(*record));
        }
    }
    if (!started) {
        throw InputError(textOf(file) + ": it holds no run");
    }
    return wholeBytes;
}

ResultsWriter::ResultsWriter(Path file, std::uintmax_t keptBytes) : path_(std::move(file)) {
    std::error_code error;
    if (keptBytes > 0) {
        // The last whole record may lack its newline, so that is written anew.
        std::filesystem::resize_file(path_, keptBytes - 1, error);
    }
    file_.open(path_, std::ios::binary | std::ios::app);
    if (error || !(file_ << (keptBytes > 0 ? "\n" : "") << std::flush)) {
        failToWrite(path_, error ? error : lastSystemError());
    }
}

void ResultsWriter::write(const Record& record) {
    if (!(file_ << toLine(record) + '\n' << std::flush)) {
        failToWrite(path_, lastSystemError());
    }
}

} // namespace stencil
