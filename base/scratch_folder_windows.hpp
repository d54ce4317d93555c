#pragma once

#include "base/files.hpp"

#include <thread>

namespace stencil {

/// A killed process has no chance to tidy up, so its parent removes this folder for it.
inline Path scratchFolderOf(unsigned long processId) {
    std::error_code ignored;
    return std::filesystem::temp_directory_path(ignored) /
           ("stencil-cts-" + std::to_string(processId));
}

/// Processes that are being killed may hold files for a moment longer.
inline void removeOnceFree(const Path& folder) {
    constexpr int kTries = 40;
    for (int tried = 0; tried < kTries; ++tried) {
        std::error_code error;
        std::filesystem::remove_all(folder, error);
        if (!error) {
            return;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

} // namespace stencil
