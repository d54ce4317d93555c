#pragma once

#include "base/files.hpp"
#include "reference/scene.hpp"

#include <memory>
#include <string>

// Scenes as JSON, which docs/scene-files.md describes.
namespace stencil {

constexpr int kSceneFormat = 1;
constexpr std::size_t kSceneFileLimitMiB = 4;
constexpr std::size_t kSceneNestingLimit = 16;

class JsonSource;

/// A scene together with its text, for messages that point into the file.
struct SceneFile {
    Scene scene;
    std::shared_ptr<const JsonSource> source;

    /// Such as "wrap.json:9: expect[0]", for the path "expect[0]". An empty path gives the file.
    std::string whereIs(const std::string& path) const;
};

/// Returns only valid scenes. Throws `InputError`, with the place and a suggestion.
SceneFile parseSceneFile(std::string_view text, const std::string& fileName);
Scene parseScene(std::string_view text, const std::string& fileName);
Scene readSceneFile(const Path& path);

/// One command a line, with every default left out. A scene with notes is for people to read, so
/// its targets always state their format and size.
std::string sceneText(const Scene& scene, const std::vector<std::string>& notes = {});
/// How many commands that text has: a last "end_pass" goes without saying.
std::size_t countWrittenCommands(const Scene& scene);

std::string sceneSchema();

} // namespace stencil
