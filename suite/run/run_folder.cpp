#include "suite/run/run_folder.hpp"

#include "base/text.hpp"
#include "suite/catalog/random.hpp"
#include "suite/run/discovery.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

namespace fs = std::filesystem;

/// Every failure keeps its images, or its scene, until this much is spent. After that only the
/// first of each kind does, up to three times as much.
constexpr std::size_t kFreeBytes = 4000000;

bool mayKeep(std::size_t bytes, bool isNewKind, std::size_t& spent) {
    const bool affordable = spent + bytes <= kFreeBytes * (isNewKind ? 3 : 1);
    spent += affordable ? bytes : 0;
    return affordable;
}

std::size_t sizeOf(const Evidence& evidence) {
    std::size_t bytes = 0;
    for (const PlaneImage& plane : evidence.planes) {
        bytes += plane.data.size() + 100;
    }
    for (const std::string& preview : evidence.previews) {
        bytes += preview.size();
    }
    return bytes;
}

bool isOutputOfRun(const fs::directory_entry& entry) {
    constexpr auto kNames = nameList("results.jsonl", "report.html", "junit.xml", "summary.md",
                                     "results.csv", "failures.csv", "repro");
    const std::string name = textOf(entry.path().filename());
    const auto apis = namesOf(Api{});
    const bool isDeviceFolder =
        std::count(apis.begin(), apis.end(), name.substr(0, name.find('-'))) > 0 &&
        fs::exists(entry.path() / "failures.csv") && !fs::exists(entry.path() / kResultsFileName);
    return isDeviceFolder || std::count(kNames.begin(), kNames.end(), name) > 0;
}

std::string describeDevices(const RunRecord& run) {
    std::vector<std::string> each;
    for (const DeviceInfo& device : run.devices) {
        each.push_back(fmt::format("{} ({} {})", labelOf(device), oneLine(device.driver),
                                   oneLine(device.version)));
    }
    return fmt::format("{}", fmt::join(each, "; "));
}

void checkSameRun(const RunRecord& earlier, const RunRecord& now) {
    std::string change;
    if (earlier.suiteVersion != now.suiteVersion) {
        change = "it was run by stencil-cts " + oneLine(earlier.suiteVersion);
    } else if (describeDevices(earlier) != describeDevices(now)) {
        change = fmt::format("the driver or device changed, from {} to {}",
                             describeDevices(earlier), describeDevices(now));
    } else if (std::tie(earlier.selection, earlier.settings, earlier.shard, earlier.shards) !=
               std::tie(now.selection, now.settings, now.shard, now.shards)) {
        change = "the selection of cases changed; it was run as: " + oneLine(earlier.command);
    }
    if (!change.empty()) {
        throw InputError("cannot resume: " + change);
    }
}

} // namespace

RunFolder::RunFolder(Path path, const RunRecord& run, bool resume) : path_(std::move(path)) {
    std::uintmax_t keptBytes = 0;
    try {
        fs::create_directories(path_);
        lock_.emplace(path_);
        const Path file = path_ / kResultsFileName;
        if (resume && fs::exists(file) && fs::file_size(file) > 0) {
            keptBytes = readEarlierPart(run);
        } else if (fs::is_regular_file(file) || fs::exists(path_ / "report.html")) {
            moveEarlierRunAside();
        }
    } catch (const fs::filesystem_error& error) {
        failToWrite(path_, error.code());
    }
    writer_.emplace(path_ / kResultsFileName, keptBytes);
    if (keptBytes == 0) {
        write(run);
    }
}

std::uintmax_t RunFolder::readEarlierPart(const RunRecord& run) {
    return readResults(path_ / kResultsFileName, [&](Record&& record) {
        if (const auto* earlier = std::get_if<RunRecord>(&record)) {
            checkSameRun(*earlier, run);
        } else if (const auto* done = std::get_if<CaseRecord>(&record)) {
            ++earlier_[{done->api, done->deviceIndex, done->name}];
        }
    });
}

void RunFolder::moveEarlierRunAside() const {
    int number = 1;
    while (fs::exists(path_ / "previous" / std::to_string(number))) {
        ++number;
    }
    const Path aside = path_ / "previous" / std::to_string(number);
    std::vector<fs::directory_entry> outputs;
    std::copy_if(fs::directory_iterator(path_), fs::directory_iterator(),
                 std::back_inserter(outputs), isOutputOfRun);
    fs::create_directories(aside);
    for (const fs::directory_entry& output : outputs) {
        fs::rename(output.path(), aside / output.path().filename());
    }
    fmt::print("The earlier results are now in {}\n", printable(textOf(aside)));
}

std::size_t RunFolder::earlierResults(const DeviceInfo& device, const std::string& name) const {
    const auto found = earlier_.find({device.api, device.index, name});
    return found == earlier_.end() ? 0 : found->second;
}

std::string RunFolder::reproStem(const CaseRecord& record) {
    const std::uint64_t digest =
        digestOf(record.name, digestOf(record.device) + record.deviceIndex);
    return fmt::format("repro/{}-{}-{:08x}", nameOf(record.api), slug(record.name, '-', "._"),
                       digest >> 32U ^ (digest & UINT32_MAX));
}

void RunFolder::store(CaseRecord record, const std::string& scene) {
    if (record.evidence || !scene.empty()) {
        const std::string kind =
            fmt::format("{} {} {} {} {}", nameOf(record.api), record.deviceIndex, record.family(),
                        record.symptom, record.diagnoses.empty() ? "" : record.diagnoses.front());
        const bool isNewKind = kindsSeen_.insert(kind).second;
        if (record.evidence && !mayKeep(sizeOf(*record.evidence), isNewKind, evidenceBytes_)) {
            record.evidence.reset();
        }
        constexpr std::size_t kDiskBlock = 4096;
        if (!scene.empty() && mayKeep(std::max(scene.size(), kDiskBlock), isNewKind, sceneBytes_)) {
            record.repro = reproStem(record) + ".json";
            writeFile(path_ / record.repro, scene);
        }
    }
    write(record);
}

} // namespace stencil
