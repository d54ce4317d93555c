#pragma once

#include "suite/run/protocol.hpp"
#include "suite/run/supervisor_options.hpp"
#include "suite/run/triage.hpp"

#include <atomic>
#include <mutex>
#include <set>

namespace stencil {

/// Runs one device's unexpected results again, to tell a bug from chance and from the effect of
/// earlier cases. docs/ci.md has the rules. Several threads may use it at once.
class Reruns {
  public:
    Reruns(const DeviceInfo& device, const KnownFailures& known, const SupervisorOptions& options)
        : device_(device), known_(known), options_(options), left_(options.maxReruns) {}

    /// Amends the reply by what a rerun shows, if it needs one. `predecessors` are the cases that
    /// its worker had run before it.
    void confirm(const std::vector<Request>& predecessors, const Request& request, Reply& reply);

  private:
    bool isWorthRerun(const CaseRecord& record);
    Reply inNewProcess(const std::vector<Request>& before, const Request& request) const;
    void confirmImprovement(const Request& request, Reply& reply) const;
    void confirmFailure(const std::vector<Request>& predecessors, const Request& request,
                        CaseRecord& record);

    const DeviceInfo& device_;
    const KnownFailures& known_;
    const SupervisorOptions& options_;
    std::atomic<int> left_;
    std::mutex mutex_;
    int repeats_ = 0;
    std::set<std::string> repeatingFamilies_;
};

} // namespace stencil
