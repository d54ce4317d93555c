#pragma once

#include "reports/records.hpp"
#include "suite/check/judge.hpp"

namespace stencil {

/// A scene that has run, and has been judged.
struct Trial {
    const Scene& scene;
    const Dialect& dialect;
    const Expected& expected;
    const Frame& frame;
    const Judgement& judgement;
};

/// Fills in the message, the symptom and the first wrong sample's history.
void describeFailure(const Trial& trial, CaseRecord& record);

/// The same without a history, for a scene that is too large for the plain model.
void describeLargeFailure(const Scene& scene, const PackedExpected& expected, const Frame& frame,
                          const Judgement& judgement, CaseRecord& record);

/// The planes with wrong samples first, cropped around the first of them.
Evidence collectEvidence(const Trial& trial);

/// The colour of the first place: the model's, and the device's.
std::vector<std::string> collectPictures(const Trial& trial);

} // namespace stencil
