#pragma once

#include "suite/causes/bug.hpp"

namespace stencil {

/// A case that went wrong on the device.
struct Failure {
    const CaseRecord* record = nullptr;
    Scene scene;
    Breakage breakage;
};

struct SortedBug {
    /// That of the bug, unless another bug of the device has taken it.
    std::string id;
    Bug bug;
    SmallestScene smallest;
    /// The failures that have it. The first is the one that was shrunk.
    std::vector<const CaseRecord*> cases;
    std::string title;
    /// Those of the other scenes that were found to show the same bug.
    std::vector<std::string> otherTitles;
};

struct Sorting {
    /// A failure with two bugs is under both.
    std::vector<SortedBug> bugs;
    /// Those that passed when they were run again. Any others that are under no bug were not
    /// reached.
    std::vector<const CaseRecord*> unrepeatable;
};

/// Finds the bugs behind the failures by experiment, until none is left or the lab's time is over.
Sorting sortFailures(std::vector<Failure> failures, Lab& lab,
                     const std::function<const std::vector<Scene>&()>& passingScenes);

} // namespace stencil
