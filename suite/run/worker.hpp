#pragma once

#include "suite/run/protocol.hpp"
#include "suite/run/worker_output.hpp"
#include "suite/system/console.hpp"
#include "suite/system/process.hpp"

namespace stencil {

/// The main function of a worker process.
int serveRequests(Api api, int index, const DeviceOptions& options);

/// Our own flags that choose the same browser again.
std::vector<std::string> browserFlagsOf(const DeviceOptions& options);

/// Ctrl-C, or its like, stopped a wait for a worker.
struct Interrupted : std::exception {};

/// A device in another process, where it can do no harm. The process starts when it is needed,
/// and again after each death.
class Worker {
  public:
    Worker(Api api, int index, DeviceOptions options, double timeoutSeconds)
        : api_(api), index_(index), options_(std::move(options)), timeout_(timeoutSeconds) {}
    Worker(const DeviceInfo& device, const DeviceOptions& options, double timeoutSeconds)
        : Worker(device.api.known(), device.index, options, timeoutSeconds) {
        expectedName_ = device.name;
    }

    /// Starts a new process. If the driver kills it, the problem says how and `death` is set.
    Greeting start(std::optional<Reply>& death);
    /// A crash, a hang and a device that does not start are results like any other.
    Reply run(const Request& request);

    void setTimeout(double seconds) { timeout_ = seconds; }

    /// What the process of the last `run` had been asked before it.
    const std::vector<Request>& predecessors() const { return predecessors_; }
    /// How many times in a row the device has not started.
    int failedStarts() const { return failedStarts_; }

  private:
    /// Nothing if the process ends or the deadline passes first.
    std::optional<std::string> awaitLine(Clock::time_point deadline);
    Reply awaitReply();
    /// After `awaitLine` gave nothing: ends the process, and describes its crash or its hang.
    Reply giveUp(double limitSeconds);

    Api api_;
    int index_;
    /// Empty until the device is known.
    std::string expectedName_;
    DeviceOptions options_;
    double timeout_;
    std::unique_ptr<Process> process_;
    bool processEnded_ = false;
    std::string output_;
    WorkerOutput printed_;
    std::vector<Request> predecessors_;
    std::optional<Request> last_;
    int failedStarts_ = 0;
};

inline Clock::time_point secondsFromNow(double seconds) {
    return Clock::now() +
           std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

} // namespace stencil
