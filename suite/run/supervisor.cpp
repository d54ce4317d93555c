#include "suite/run/supervisor.hpp"

#include "base/text.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/run/calibration.hpp"
#include "suite/run/overlap.hpp"
#include "suite/run/progress.hpp"
#include "suite/run/reruns.hpp"
#include "suite/run/threads.hpp"

#include <fmt/format.h>

#include <deque>
#include <mutex>

namespace stencil {
namespace {

/// After so many failures in a row to start a device, its other cases are not tried.
constexpr int kMostFailedStarts = 3;

struct DeviceRun {
    DeviceRun(const DeviceInfo& device, const Triage& triage, const SupervisorOptions& options)
        : info(device), known(triage.knownFailuresOf(device)), reruns(info, known, options) {}

    DeviceInfo info;
    KnownFailures known;
    Reruns reruns;
    Calibration calibration;

    // Guarded by the supervisor's mutex.
    std::size_t next = 0;
    int workers = 0;
    std::optional<Clock::time_point> deadline;
};

/// The name of a random or a mixed scene says little of what it uses.
void addFeatures(Reply& reply) {
    CaseRecord& record = reply.record;
    const bool usesMany = record.kind == CaseKind::Random ||
                          (record.kind == CaseKind::Combination && record.diagnoses.empty());
    if (usesMany && !reply.scene.empty()) {
        record.features = distinctiveFeaturesOf(parseScene(reply.scene, record.name));
    }
}

class Supervisor {
  public:
    Supervisor(const Workload& workload, const std::vector<DeviceInfo>& devices,
               const Triage& triage, const SupervisorOptions& options, RunFolder& folder)
        : workload_(workload), total_(workload.count * workload.repeat), triage_(triage),
          options_(options), folder_(folder),
          progress_(workload.seconds ? std::nullopt : std::optional(total_ * devices.size())) {
        for (const DeviceInfo& device : devices) {
            devices_.emplace_back(device, triage, options);
        }
    }

    Supervision run() {
        inParallel(devices_.size(), [&](std::size_t device) { calibrate(devices_[device]); });
        inParallel(options_.jobs, [&](std::size_t) {
            while (DeviceRun* device = joinDevice()) {
                work(*device);
            }
        });
        Supervision done{!stopping_};
        for (DeviceRun& device : devices_) {
            done.calibrations.push_back(std::move(device.calibration));
        }
        return done;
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
        return {device.info, options_.device, options_.timeoutSeconds};
    }

    void calibrate(DeviceRun& device) {
        Worker worker = newWorker(device);
        device.calibration = Calibration::run(
            [&](const Request& request) {
                return resultOf(device, worker, request, [&] { return worker.run(request); });
            },
            [&](const Request& request) { return worker.run(request); });
        const std::vector<Reply>& failures = device.calibration.failures();
        if (failures.empty()) {
            return;
        }
        const std::lock_guard lock(mutex_);
        progress_.say(device.calibration.notice(labelOf(device.info)));
        for (Reply failure : failures) {
            const std::string& name = failure.record.name;
            if (!workload_.selectedCalibration.contains(name) &&
                folder_.earlierResults(device.info, name) == 0) {
                failure.record.unplanned = true;
                folder_.store(failure);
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

    /// Takes the next few cases. Neighbours tend to share pipelines, so one worker should get them
    /// all. Towards the end it takes fewer, so that the workers finish together.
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

    /// The cases after a task, up to `end`, that its worker can be given at once. Only a browser
    /// gains by that.
    std::vector<std::string> upcomingAfter(const DeviceRun& device, std::size_t task,
                                           std::size_t end) const {
        std::vector<std::string> names;
        if (!profileOf(device.info.api.known()).runsInBrowser) {
            return names;
        }
        for (std::size_t each = task; each < end && each <= task + kCasesAhead; ++each) {
            const Request request = workload_.requestAt(each % workload_.count);
            if (!request.scene.empty() || request.kind == CaseKind::Calibration ||
                triage_.skips.match(request.name) ||
                each / workload_.count < folder_.earlierResults(device.info, request.name)) {
                break;
            }
            if (each != task) {
                names.push_back(request.name);
            }
        }
        return names;
    }

    void work(DeviceRun& device) {
        Worker worker = newWorker(device);
        Overlap overlap([&] { return newWorker(device); });
        for (auto tasks = claim(device); tasks.first < tasks.second; tasks = claim(device)) {
            for (std::size_t task = tasks.first; task < tasks.second && !stopping_; ++task) {
                Request request = workload_.requestAt(task % workload_.count);
                const std::size_t round = task / workload_.count;
                if (round < folder_.earlierResults(device.info, request.name)) {
                    const std::lock_guard lock(mutex_);
                    progress_.countEarlier();
                    continue;
                }
                const Reply* calibrated = device.calibration.resultOf(request.name);
                request.options.breakage = device.calibration.breakageFor(request.name);
                const auto run = [&] {
                    return overlap.run(worker, request, upcomingAfter(device, task, tasks.second));
                };
                store(round == 0 && calibrated != nullptr ? *calibrated
                                                          : resultOf(device, worker, request, run));
            }
        }
    }

    void store(const Reply& reply) {
        const std::lock_guard lock(mutex_);
        folder_.store(reply);
        progress_.count(reply.record);
        if (options_.failFast && isUnexpected(reply.record.result.status)) {
            stopping_ = true;
        }
    }

    Reply resultOf(DeviceRun& device, const Worker& worker, const Request& request,
                   const std::function<Reply()>& run) {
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
            reply = run();
            device.known.classify(reply.record);
            device.reruns.confirm(worker.predecessors(), request, reply);
            if (isWrong(reply.record.result.outcome) && reply.scene.empty()) {
                reply.scene = sceneTextOf(request);
            }
        }
        setDevice(reply.record, device.info);
        reply.record.source = request.source;
        reply.record.kind = request.kind;
        addFeatures(reply);
        return reply;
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

Supervision supervise(const Workload& workload, const std::vector<DeviceInfo>& devices,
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
