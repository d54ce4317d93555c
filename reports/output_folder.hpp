#pragma once

#include "base/files.hpp"

#include <optional>
#include <vector>

// The folder that --out names. Nothing in it is ever overwritten or deleted: the program's earlier
// files are moved to previous/N, and it refuses to write over anyone else's.
namespace stencil {

/// Throws `InputError` if the folder has a file that is not ours under a name that we write.
void refuseForeignFilesIn(const Path& folder);

/// What an earlier command wrote there, relative to the folder.
struct EarlierOutputs {
    /// results.jsonl, and the scenes and logs that it names.
    std::vector<Path> results;
    /// What can be made from the results again.
    std::vector<Path> reports;
};
EarlierOutputs earlierOutputsIn(const Path& folder);

enum class Keep : bool { Nothing, Results };

/// Makes the folder, and moves the earlier outputs aside. Returns where to, if there were any.
std::optional<Path> makeRoomIn(const Path& folder, Keep keep);

/// Joins results files into the folder's own, and copies the scenes and logs that they name.
void gatherResults(const std::vector<Path>& files, const Path& folder,
                   const std::vector<std::string>& warnings);

} // namespace stencil
