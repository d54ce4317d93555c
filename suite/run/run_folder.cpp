#include "suite/run/run_folder.hpp"

#include "base/digest.hpp"
#include "base/text.hpp"
#include "reports/output_folder.hpp"

#include "suite/run/discovery.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

namespace fs = std::filesystem;

/// Every failure keeps its images, its scene or its log until this much is spent. After that only
/// the first of each kind does, up to three times as much.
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

std::string fileStemOf(const CaseRecord& record) {
    const std::uint64_t digest =
        digestOf(record.name, digestOf(record.device) + record.deviceIndex);
    return fmt::format("{}-{}-{}", nameOf(record.api), slug(record.name, '-', "._"),
                       shortTextOf(digest));
}

std::string describeDevices(const RunRecord& run) {
    std::vector<std::string> each;
    each.reserve(run.devices.size());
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
    } else if (earlier.knownFailures != now.knownFailures) {
        change = "the baseline or the flakes changed, and the earlier results were judged by the "
                 "old ones";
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
        } else if (resume) {
            fmt::print("There is no run to resume in {}, so a new one starts.\n",
                       printable(textOf(path_)));
        }
        if (const auto aside = makeRoomIn(path_, keptBytes > 0 ? Keep::Results : Keep::Nothing)) {
            fmt::print("The earlier {} now in {}\n", keptBytes > 0 ? "report is" : "results are",
                       printable(textOf(*aside)));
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
            ++earlier_[{std::string(nameOf(done->api)), done->deviceIndex, done->name}];
        }
    });
}

std::size_t RunFolder::earlierResults(const DeviceInfo& device, const std::string& name) const {
    const auto found = earlier_.find({std::string(nameOf(device.api)), device.index, name});
    return found == earlier_.end() ? 0 : found->second;
}

void RunFolder::setCauses(
    const std::vector<CauseRecord>& causes,
    const std::function<std::vector<std::string>(const CaseRecord&)>& causesOf) {
    const Path file = path_ / kResultsFileName;
    const Path fresh = Path(file).concat(".new");
    try {
        fs::remove(fresh);
        writer_.emplace(fresh, 0);
        readResults(file, [&](Record&& record) {
            if (auto* done = std::get_if<CaseRecord>(&record);
                done != nullptr && done->result.outcome > Status::Pass) {
                done->causes = causesOf(*done);
            }
            if (!std::holds_alternative<CauseRecord>(record) &&
                !std::holds_alternative<EndRecord>(record)) {
                write(record);
            }
        });
        for (const CauseRecord& cause : causes) {
            write(cause);
        }
        writer_.reset();
        // Only now, so that the results are whole whenever the run is stopped.
        fs::rename(fresh, file);
        writer_.emplace(file, fs::file_size(file));
    } catch (const fs::filesystem_error& error) {
        failToWrite(file, error.code());
    }
}

std::string RunFolder::reproStem(const CaseRecord& record) { return "repro/" + fileStemOf(record); }

void RunFolder::store(const Reply& reply) {
    constexpr std::size_t kDiskBlock = 4096;
    CaseRecord record = reply.record;
    const std::string& scene = reply.scene;
    if (record.evidence || !scene.empty() || !reply.output.empty()) {
        const std::string kind =
            fmt::format("{} {} {} {} {}", nameOf(record.api), record.deviceIndex, record.family(),
                        record.symptom, record.diagnoses.empty() ? "" : record.diagnoses.front());
        const bool isNewKind = kindsSeen_.insert(kind).second;
        if (record.evidence && !mayKeep(sizeOf(*record.evidence), isNewKind, evidenceBytes_)) {
            record.evidence.reset();
        }
        if (!scene.empty() && mayKeep(std::max(scene.size(), kDiskBlock), isNewKind, sceneBytes_)) {
            record.repro = reproStem(record) + ".json";
            writeFile(path_ / record.repro, scene);
        }
        if (!reply.output.empty() &&
            mayKeep(std::max(reply.output.size(), kDiskBlock), isNewKind, logBytes_)) {
            record.log = "logs/" + fileStemOf(record) + ".log";
            writeFile(path_ / record.log, reply.output);
        }
    }
    write(record);
}

} // namespace stencil
