#pragma once

#include "backends/renderer.hpp"
#include "reports/records.hpp"
#include "suite/catalog/catalog.hpp"

namespace stencil {

struct Execution {
    CaseRecord record;
    /// The scene that went wrong, if one did.
    std::optional<Scene> scene;
    bool deviceLost = false;
};

struct ExecutionOptions {
    /// Formats whose calibration failed. `Format::None` stands for all.
    std::vector<Format> untrusted;
    /// For shrinking: make no images, and try no wrong model but this one. Empty tries none.
    std::optional<std::string> onlyDiagnosis;
};

/// Runs a case on a device, in this process, and judges it.
Execution execute(Renderer& renderer, const Case& testCase, const ExecutionOptions& options = {});

} // namespace stencil
