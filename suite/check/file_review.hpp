#pragma once

#include "reference/dialect.hpp"
#include "scene_file/scene_file.hpp"

namespace stencil {

/// What there is to say about a user's scene file. No driver has a part in it.
struct FileReview {
    /// The file is wrong. These are the same whatever the device.
    std::vector<std::string> errors;
    std::vector<std::string> notes;
};

/// Checks each `expect` against the model, that some stencil is left to compare, and that every key
/// has an effect. `device` adds a note for an `expect` that holds only elsewhere.
FileReview reviewSceneFile(const SceneFile& file, const Dialect& device);

} // namespace stencil
