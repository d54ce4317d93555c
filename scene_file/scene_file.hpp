#pragma once

#include "base/files.hpp"
#include "reference/scene.hpp"

#include <string>

// Scenes as JSON, which docs/scene-files.md describes.
namespace stencil {

constexpr int kSceneFormat = 1;
constexpr std::size_t kSceneFileLimitMiB = 4;
constexpr std::size_t kSceneNestingLimit = 16;

/// Returns only valid scenes. Throws `InputError`, with the place and a suggestion.
Scene parseScene(std::string_view text, const std::string& fileName);
Scene readSceneFile(const Path& path);

/// One command a line, with every default left out.
std::string sceneText(const Scene& scene, const std::vector<std::string>& notes = {});
/// How many commands that text has: a last "end_pass" goes without saying.
std::size_t countWrittenCommands(const Scene& scene);

std::string sceneSchema();

} // namespace stencil
