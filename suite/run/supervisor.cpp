#include "suite/run/supervisor.hpp"

#include "base/text.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/run/progress.hpp"
#include "suite/run/threads.hpp"

#include <fmt/format.h>

#include <deque>
#include <mutex>
#include <set>

namespace stencil {
namespace {

/// After so many failures in a row to start a device, its other cases are not tried.
constexpr int kMostFailedStarts = 3;
/// A rerun after a worker's earlier cases takes as long as about this many lone ones.
constexpr int kCostOfRerunAfterOthers = 10;

struct DeviceRun {
    DeviceInfo info;
    KnownFailures expected;
    std::atomic<int> rerunsLeft;
    std::vector<Format> untrusted;
    std::map<std::string, Reply> calibrated;
    // Guarded by the supervisor's mutex.
    std::size_t next = 0;
    int workers = 0;
    int repeats = 0;
    std::set<std::string> repeatingFamilies;
    std::optional<Clock::time_point> deadline;
};

/// Such a failure uses many features and needs few, so it is grouped by what shrinking leaves.
bool isGroupedByFeatures(const CaseRecord& record) {
    return record.name.starts_with("fuzz.") ||
           (record.name.starts_with("mixed.") && record.diagnoses.empty());
}

Request undiagnosed(Request request) {
    request.options.makesImages = false;
    request.options.diagnose = Diagnose::Never;
    return request;
}

class Supervisor {
  public:
    Supervisor(const Workload& workload, const std::vector<DeviceInfo>& devices,
               const Triage& triage, const SupervisorOptions& options, RunFolder& folder)
        : workload_(workload), total_(workload.count * workload.repeat), triage_(triage),
          options_(options), folder_(folder),
          progress_(workload.seconds ? std::nullopt : std::optional(total_ * devices.size())) {
        for (const DeviceInfo& device : devices) {
            DeviceRun& run = devices_.emplace_back();
            run.info = device;
            run.expected = triage.knownFailuresOf(device);
            run.rerunsLeft = options.maxReruns;
        }
    }

    bool run() {
        if (workload_.calibrates) {
            inParallel(devices_.size(), [&](std::size_t device) { calibrate(devices_[device]); });
        }
        inParallel(options_.jobs, [&](std::size_t) {
            while (DeviceRun* device = joinDevice()) {
                work(*device);
            }
        });
        return !stopping_;
    }

  private:
    void inParallel(std::size_t count, const std::function<void(std::size_t)>& work) {
        forEachInParallel(count, options_.jobs, [&](std::size_t i) {
            try {
                work(i);
            } catch (...) {
                stopping_ = true;
                throw;
            }
        });
    }

    Worker newWorker(const DeviceRun& device) const {
        return {device.info.api, device.info.index, options_.device, options_.timeoutSeconds};
    }

    void calibrate(DeviceRun& device) {
        Worker worker = newWorker(device);
        for (const Family& family : Catalog::all().families()) {
            for (const Case& each : family.name.starts_with("calibration.")
                                        ? family.cases(Tier::Quick)
                                        : std::vector<Case>{}) {
                const Reply& reply = device.calibrated[each.name] =
                    resultOf(device, worker, {each.name});
                if (reply.record.result.status == Status::Fail) {
                    const Format format = each.build().targets.front().format;
                    const std::lock_guard lock(mutex_);
                    if (device.untrusted.empty()) {
                        progress_.say(fmt::format("Calibration failed on {}, so the cases that "
                                                  "rest on it will not run.\n  {}: {}",
                                                  labelOf(device.info), each.name,
                                                  reply.record.message));
                    }
                    device.untrusted.push_back(format);
                }
            }
        }
    }

    bool hasWork(const DeviceRun& device) const {
        return !stopping_ && device.next < total_ &&
               (!device.deadline || Clock::now() < *device.deadline);
    }

    /// Jobs spread over the devices first, so that few pipelines are compiled twice.
    DeviceRun* joinDevice() {
        const std::lock_guard lock(mutex_);
        DeviceRun* best = nullptr;
        for (DeviceRun& device : devices_) {
            if (hasWork(device) && (best == nullptr || device.workers < best->workers)) {
                best = &device;
            }
        }
        if (best != nullptr && best->workers++ == 0 && workload_.seconds) {
            best->deadline = secondsFromNow(*workload_.seconds);
        }
        return best;
    }

    /// A run of neighbours, which tend to share state, and shorter ones towards the end.
    std::pair<std::size_t, std::size_t> claim(DeviceRun& device) {
        constexpr std::size_t kLongestRun = 48;
        const std::lock_guard lock(mutex_);
        const std::size_t first = device.next;
        if (hasWork(device)) {
            device.next += workload_.seconds
                               ? 1
                               : std::clamp<std::size_t>((total_ - first) / (8 * options_.jobs), 1,
                                                         kLongestRun);
        }
        return {first, device.next};
    }

    void work(DeviceRun& device) {
        Worker worker = newWorker(device);
        for (auto tasks = claim(device); tasks.first < tasks.second; tasks = claim(device)) {
            for (std::size_t task = tasks.first; task < tasks.second && !stopping_; ++task) {
                Request request = workload_.requestAt(task % workload_.count);
                const std::size_t round = task / workload_.count;
                if (round < folder_.earlierResults(device.info, request.name)) {
                    const std::lock_guard lock(mutex_);
                    progress_.count({});
                    continue;
                }
                const auto calibrated = device.calibrated.find(request.name);
                if (calibrated == device.calibrated.end()) {
                    request.options.untrusted = device.untrusted;
                }
                store(round == 0 && calibrated != device.calibrated.end()
                          ? calibrated->second
                          : resultOf(device, worker, request));
            }
        }
    }

    void store(const Reply& reply) {
        const std::lock_guard lock(mutex_);
        folder_.store(reply.record, reply.scene);
        progress_.count(reply.record);
        if (options_.failFast && isUnexpected(reply.record.result.status)) {
            stopping_ = true;
        }
    }

    Reply resultOf(DeviceRun& device, Worker& worker, const Request& request) {
        if (interruptSignal() != 0) {
            throw Interrupted();
        }
        Reply reply{{.name = request.name}};
        if (const std::optional<std::string> line = triage_.skips.match(request.name)) {
            reply.record.result = {Status::Skip, Status::Skip};
            reply.record.message = "left out by " + *line;
        } else if (worker.failedStarts() >= kMostFailedStarts) {
            reply.record.result = {Status::Missing, Status::Missing};
            reply.record.message = reply.record.symptom =
                "not run, because the device no longer starts";
        } else {
            reply = worker.run(request);
            device.expected.classify(reply.record);
            if (isUnexpected(reply.record.result.status) &&
                reply.record.result.status != Status::Missing &&
                isWorthRerun(device, reply.record)) {
                rerun(device, worker.predecessors(), request, reply);
            }
            if (isWrong(reply.record.result.outcome) && reply.scene.empty()) {
                reply.scene = sceneTextOf(request);
            }
            if (!reply.scene.empty() && isGroupedByFeatures(reply.record)) {
                reply.record.features =
                    distinctiveFeaturesOf(parseScene(reply.scene, request.name));
            }
        }
        setDevice(reply.record, device.info);
        reply.record.source = request.source;
        return reply;
    }

    /// A new process costs as much as a dozen cases, and tells little of a family that is known to
    /// fail.
    bool isWorthRerun(const DeviceRun& device, const CaseRecord& record) {
        const std::lock_guard lock(mutex_);
        return record.result.status != Status::Fail || device.repeats < options_.enoughRepeats ||
               !device.repeatingFamilies.contains(record.family());
    }

    Reply inNewProcess(const DeviceRun& device, const std::vector<Request>& before,
                       const Request& request) const {
        Worker fresh = newWorker(device);
        for (const Request& other : before) {
            fresh.run(undiagnosed(other));
        }
        Reply reply = fresh.run(request);
        device.expected.classify(reply.record);
        return reply;
    }

    void rerun(DeviceRun& device, const std::vector<Request>& predecessors, const Request& request,
               Reply& reply) {
        if (device.rerunsLeft-- <= 0) {
            return;
        }
        if (reply.record.result.status == Status::UnexpectedImprovement) {
            confirmImprovement(device, request, reply);
        } else {
            confirmFailure(device, predecessors, request, reply.record);
        }
    }

    /// A known failure that still shows alone is not fixed, whatever hid it the first time.
    void confirmImprovement(const DeviceRun& device, const Request& request, Reply& reply) const {
        Reply alone = inNewProcess(device, {}, request);
        if (alone.record.result.status == Status::UnexpectedImprovement ||
            !isWrong(alone.record.result.outcome)) {
            reply.record.rerun = Rerun::RepeatsAlone;
            return;
        }
        alone.record.message += fmt::format("\nThis is from a rerun alone; the first run gave {}",
                                            nameOf(reply.record.result.outcome));
        alone.record.rerun = Rerun::FailsAlone;
        reply = std::move(alone);
    }

    void confirmFailure(DeviceRun& device, const std::vector<Request>& predecessors,
                        const Request& request, CaseRecord& record) {
        std::string otherFailure;
        const auto repeatsAfter = [&](const std::vector<Request>& others) {
            const CaseRecord again = inNewProcess(device, others, undiagnosed(request)).record;
            if (failsAlike(record, again)) {
                return true;
            }
            if (isWrong(again.result.outcome) || again.result.outcome == Status::Missing) {
                otherFailure = fmt::format("{}: {}", nameOf(again.result.outcome), again.symptom);
            }
            return false;
        };
        if (repeatsAfter({})) {
            record.rerun = Rerun::RepeatsAlone;
            const std::lock_guard lock(mutex_);
            ++device.repeats;
            device.repeatingFamilies.insert(record.family());
            return;
        }
        device.rerunsLeft -= predecessors.empty() ? 0 : kCostOfRerunAfterOthers;
        if (!predecessors.empty() && repeatsAfter(predecessors)) {
            record.rerun = Rerun::OnlyAfterOthers;
            record.message +=
                fmt::format("\nIt repeats only after other cases: here {}, the last being {}",
                            predecessors.size(), predecessors.back().name);
        } else if (!otherFailure.empty()) {
            // It failed every time that it ran alone, so it is no flake.
            record.rerun = Rerun::DoesNotRepeat;
            record.message += "\nA rerun did not pass either, but gave " + otherFailure;
        } else {
            record.rerun = Rerun::DoesNotRepeat;
            record.result.status = Status::Flake;
            record.message += "\nIt did not repeat, alone or after the same cases";
        }
    }

    const Workload& workload_;
    std::size_t total_;
    const Triage& triage_;
    const SupervisorOptions& options_;
    RunFolder& folder_;
    Progress progress_;
    std::deque<DeviceRun> devices_;
    std::mutex mutex_;
    std::atomic<bool> stopping_{false};
};

} // namespace

bool supervise(const Workload& workload, const std::vector<DeviceInfo>& devices,
               const Triage& triage, const SupervisorOptions& options, RunFolder& folder) {
    return Supervisor(workload, devices, triage, options, folder).run();
}

void setDevice(CaseRecord& record, const DeviceInfo& device) {
    record.api = device.api;
    record.device = device.name;
    record.deviceIndex = device.index;
}

std::string sceneTextOf(const Request& request) {
    if (!request.scene.empty()) {
        return request.scene;
    }
    const Case found = Catalog::all().find(request.name).value();
    return sceneText(found.sweep ? found.sweep->scene(0) : found.build());
}

} // namespace stencil
