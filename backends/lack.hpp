#pragma once

#include "backends/capabilities.hpp"

#include <optional>
#include <string>

namespace stencil {

/// Why a device cannot run a scene.
struct Lack {
    std::string message;
    /// The API requires it of every device, so the case fails instead of being skipped.
    bool mandatory = false;
};

/// If the device lacks both a mandatory and an optional thing, this names the optional one: even a
/// conformant device of its kind would have skipped the scene.
std::optional<Lack> findLack(const Scene& scene, const Capabilities& capabilities);

/// Whether some device of the API could run the scene.
bool canExpress(Api api, const Scene& scene);

/// Whether the samples of a pixel get different values.
inline bool variesBySample(const Upload& upload) {
    return (upload.stencil && !upload.stencil->repeats()) ||
           (upload.depth && upload.depth->seed != 0);
}

} // namespace stencil
