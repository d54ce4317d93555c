#pragma once

#include "scene_file/scene_file.hpp"

namespace stencil {

/// A key that the file has, but that does not do what its author probably meant.
struct IdleKey {
    /// For `SceneFile::whereIs`.
    std::string path;
    std::string_view remark;
};

std::vector<IdleKey> findIdleKeys(const SceneFile& file);

} // namespace stencil
