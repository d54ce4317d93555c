#pragma once

#include "suite/check/executor.hpp"

namespace stencil {

/// What a program says of itself, beyond what its scene and its device tell.
struct ProgramHeading {
    /// For the command that builds it.
    std::string fileName;
    /// The cause, the rule, and any notes.
    std::vector<std::string> paragraphs;
    /// Every command of the scene is needed for it to fail.
    bool isShrunk = false;
    /// The symptom, if the scene makes the driver crash or hang. It is then not run.
    std::string death;
};

struct Export {
    /// A C++ file or an HTML page. If it is empty, `whyNot` says why.
    std::string program;
    std::string whyNot;
};

/// Runs a scene, and writes down the calls as a program that needs nothing of the suite. They are
/// recorded on the device that `openFreshDevice` gives, which has made no object yet. It may give
/// null if the renderer's own device starts a transcript with each job.
Export exportScene(Renderer& renderer,
                   const std::function<std::unique_ptr<Device>()>& openFreshDevice,
                   const Scene& scene, const ProgramHeading& heading, const Breakage& breakage,
                   const ExecutionObserver& observer);

} // namespace stencil
