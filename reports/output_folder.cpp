#include "reports/output_folder.hpp"

#include "reports/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace stencil {
namespace {

namespace fs = std::filesystem;

constexpr auto kCsvNames = nameList("results.csv", "failures.csv");

/// A file that we write, and a text near its start that tells it from another of that name.
struct KnownFile {
    std::string_view name;
    std::string_view mark;
};
constexpr KnownFile kResults{kResultsFileName, R"("run")"};
constexpr KnownFile kPage{"report.html", "<title>Stencil conformance report"};
constexpr std::array kReports{kPage, KnownFile{"junit.xml", R"(<testsuites name="stencil-cts")"},
                              KnownFile{"summary.md", "# stencil-cts\n\n"}};

bool isFile(const Path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

bool isOurs(const Path& folder, const KnownFile& known) {
    if (!isFile(folder / known.name)) {
        return false;
    }
    std::string start(4096, '\0');
    std::ifstream file(folder / known.name, std::ios::binary);
    start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
    // A run that was killed at once leaves its results empty.
    return start.find(known.mark) != std::string::npos ||
           (start.empty() && known.name == kResults.name);
}

/// The CSV files have no mark, so they are ours if the folder is.
std::vector<Path> csvFilesIn(const Path& folder) {
    std::vector<Path> places{Path()};
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        const std::string name = textOf(entry.path().filename());
        const bool isNamedForDevice =
            name.find('-') != std::string::npos && fromName<Api>(name.substr(0, name.find('-')));
        if (isNamedForDevice && !isFile(entry.path() / kResultsFileName)) {
            places.push_back(entry.path().filename());
        }
    }
    std::vector<Path> files;
    for (const Path& place : places) {
        for (const std::string_view name : kCsvNames) {
            if (isFile(folder / place / name)) {
                files.push_back(place / name);
            }
        }
    }
    return files;
}

/// Results may come from anywhere, so a name counts only if it is one file in repro/ or logs/.
void addAttachment(const std::string& name, std::set<Path>& attachments) {
    const Path path = pathOf(name);
    const bool hasPlainName = !path.filename().empty() && !textOf(path.filename()).starts_with('.');
    if (hasPlainName && (path.parent_path() == "repro" || path.parent_path() == "logs")) {
        attachments.insert(path);
    }
}

/// Adds the files that the results name, and returns the length of their whole lines.
std::uintmax_t readAttachments(const Path& file, std::set<Path>& attachments) {
    return readResults(file, [&](Record&& record) {
        if (const auto* done = std::get_if<CaseRecord>(&record)) {
            addAttachment(done->repro, attachments);
            addAttachment(done->log, attachments);
        } else if (const auto* cause = std::get_if<CauseRecord>(&record)) {
            addAttachment(cause->repro, attachments);
            addAttachment(cause->programFile, attachments);
        }
    });
}

Path moveAside(const Path& folder, const std::vector<Path>& files) {
    int number = 1;
    while (fs::exists(folder / "previous" / std::to_string(number))) {
        ++number;
    }
    Path aside = folder / "previous" / std::to_string(number);
    for (const Path& file : files) {
        fs::create_directories((aside / file).parent_path());
        fs::rename(folder / file, aside / file);
        if (std::error_code notEmpty; file.has_parent_path()) {
            fs::remove(folder / file.parent_path(), notEmpty);
        }
    }
    return aside;
}

void appendLines(const Path& file, std::uintmax_t wholeBytes, std::ofstream& to) {
    std::ifstream from(file, std::ios::binary);
    std::string line;
    for (std::uintmax_t copied = 0; copied < wholeBytes && std::getline(from, line);
         copied += line.size() + 1) {
        to << line << '\n';
    }
}

} // namespace

void refuseForeignFilesIn(const Path& folder) {
    std::vector<Path> foreign;
    for (const KnownFile& known : {kResults, kReports[0], kReports[1], kReports[2]}) {
        if (isFile(folder / known.name) && !isOurs(folder, known)) {
            foreign.emplace_back(known.name);
        }
    }
    if (foreign.empty() && !isOurs(folder, kResults) && !isOurs(folder, kPage)) {
        foreign = csvFilesIn(folder);
    }
    if (!foreign.empty()) {
        throw InputError(fmt::format("{} was not written by stencil-cts, and would be overwritten; "
                                     "move it, or give another --out",
                                     textOf(folder / foreign.front())));
    }
}

EarlierOutputs earlierOutputsIn(const Path& folder) {
    EarlierOutputs outputs{.reports = csvFilesIn(folder)};
    for (const KnownFile& known : kReports) {
        if (isOurs(folder, known)) {
            outputs.reports.emplace_back(known.name);
        }
    }
    if (isOurs(folder, kResults)) {
        std::set<Path> named{kResultsFileName};
        try {
            readAttachments(folder / kResultsFileName, named);
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch)
            // Damaged results are moved too, with the files that they name before the damage.
        }
        std::copy_if(named.begin(), named.end(), std::back_inserter(outputs.results),
                     [&](const Path& file) { return isFile(folder / file); });
    }
    return outputs;
}

std::optional<Path> makeRoomIn(const Path& folder, Keep keep) {
    refuseForeignFilesIn(folder);
    try {
        fs::create_directories(folder);
        auto [results, files] = earlierOutputsIn(folder);
        if (keep == Keep::Nothing) {
            files.insert(files.end(), results.begin(), results.end());
        }
        return files.empty() ? std::nullopt : std::optional(moveAside(folder, files));
    } catch (const fs::filesystem_error& error) {
        failToWrite(folder, error.code());
    }
}

void gatherResults(const std::vector<Path>& files, const Path& folder,
                   const std::vector<std::string>& warnings) {
    const Path joined = folder / kResultsFileName;
    std::ofstream to(joined, std::ios::binary);
    for (const Path& file : files) {
        std::set<Path> attachments;
        appendLines(file, readAttachments(file, attachments), to);
        for (const Path& attachment : attachments) {
            std::error_code error;
            const Path original = file.parent_path() / attachment;
            if (isFile(original) && !fs::is_symlink(original, error)) {
                fs::create_directories((folder / attachment).parent_path(), error);
                fs::copy_file(original, folder / attachment, fs::copy_options::skip_existing,
                              error);
            }
            if (error) {
                failToWrite(folder / attachment, error);
            }
        }
    }
    for (const std::string& warning : warnings) {
        to << toLine(WarningRecord{warning}) << '\n';
    }
    to.close();
    if (!to) {
        failToWrite(joined, lastSystemError());
    }
}

} // namespace stencil
