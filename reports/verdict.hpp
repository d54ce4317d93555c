#pragma once

#include "reports/summary.hpp"

namespace stencil {

enum class VerdictKind : std::uint8_t {
    /// A whole tier ran, and nothing failed.
    Conformant,
    /// Less than a whole tier ran, and nothing failed.
    NoFailure,
    NotConformant,
    Incomplete
};

struct Verdict {
    VerdictKind kind = VerdictKind::Incomplete;
    /// What people will quote, so it claims no more than was tested.
    std::string headline;
    /// What was run, if that is less than a whole tier.
    std::string scope;
};

Verdict verdictOn(const Summary& summary, const DeviceSummary& device);

/// The headline with its scope, on one line.
std::string textOf(const Verdict& verdict);

/// Such as "12 failing cases: 7 from bugs, 5 from missing features; 9 known". Empty if none fail.
std::string failuresText(const DeviceSummary& device);

} // namespace stencil
