#include "reference/model.hpp"
#include "scene_file/scene_file.hpp"

#include <cstdlib>

// Any bytes are refused with an InputError, or are a scene that survives saving and that the model
// can evaluate.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace stencil;
    Scene scene;
    try {
        scene = parseScene(decodeText({reinterpret_cast<const char*>(data), size}, "fuzz"), "fuzz");
    } catch (const InputError&) {
        return 0;
    }
    if (parseScene(sceneText(scene), "saved") != scene) {
        std::abort();
    }
    const bool isQuick =
        scene.places().size() <= 8 &&
        std::all_of(scene.targets.begin(), scene.targets.end(),
                    [](const Target& target) { return gridOf(target, 0).size() <= 1024; });
    if (isQuick) {
        evaluate(scene);
    }
    return 0;
}
