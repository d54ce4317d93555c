#include "reports/results_file.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace stencil {
namespace {

namespace fs = std::filesystem;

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

std::vector<Path> resultsFilesIn(const Path& path) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) {
        return {path};
    }
    std::set<Path> inSubfolders;
    if (!fs::exists(path / kResultsFileName, ignored)) {
        for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored)) {
            if (fs::exists(entry.path() / kResultsFileName, ignored)) {
                inSubfolders.insert(entry.path() / kResultsFileName);
            }
        }
    }
    if (inSubfolders.empty()) {
        return {path / kResultsFileName};
    }
    return {inSubfolders.begin(), inSubfolders.end()};
}

} // namespace

std::vector<Path> resultsFilesOf(const std::vector<Path>& paths) {
    std::vector<Path> files;
    std::set<Path> seen;
    for (const Path& path : paths) {
        for (const Path& file : resultsFilesIn(path)) {
            if (std::error_code ignored; seen.insert(fs::weakly_canonical(file, ignored)).second) {
                files.push_back(file);
            }
        }
    }
    return files;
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
        if (!record) {
            continue;
        }
        if (!started && !std::holds_alternative<RunRecord>(*record)) {
            throw InputError(fmt::format("{}:{}: a results file starts with a run record",
                                         textOf(file), number));
        }
        started = true;
        visit(std::move(*record));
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
