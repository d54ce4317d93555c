#pragma once

#include "reports/summary.hpp"

namespace stencil {

/// Joins a device's failures and warnings to the records of their causes, which may come from
/// several runs. Failures that have no record are grouped by their symptom.
std::vector<Cause> gatherCauses(const std::vector<std::string>& names, const DeviceSummary& device,
                                const std::vector<CauseRecord>& records);

std::string symptomOf(const CaseRecord& record);
/// For cases that have one symptom, and that no experiment has placed.
CauseRecord recordOfSymptom(const std::vector<const CaseRecord*>& cases);

/// Such as "212 cases: DECR_WRAP saturates at 0".
std::string headline(const Cause& cause);

/// One bug, on all the devices that have it.
struct SharedCause {
    struct Member {
        std::size_t device = 0;
        /// Into that device's causes.
        std::size_t index = 0;
    };
    /// The first member's.
    const Cause* cause = nullptr;
    std::vector<Member> members;
    std::size_t cases = 0;
    /// The most urgent of its members'.
    Standing standing = Standing::Known;
    std::string finding;
};

/// By their ids. New ones come first.
std::vector<SharedCause> sharedCausesOf(const Summary& summary);

} // namespace stencil
