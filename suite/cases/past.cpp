#include "suite/cases/past.hpp"

#include "suite/cases/clears.hpp"

namespace stencil {

Dimension<Past> pasts() {
    return {"past",
            {{"first_use", Past::FirstUse},
             {"after_upload", Past::Uploaded},
             {"after_load_clear", Past::LoadCleared},
             {"after_draw", Past::Drawn},
             {"after_clear", Past::ClearedInPass},
             {"after_image_clear", Past::ImageCleared},
             {"after_flush", Past::Flushed},
             {"after_copy", Past::Copied, kRare}}};
}

Dimension<Past> sourcePasts() {
    // The clears are rare: they leave one value everywhere, which hides a read from the wrong
    // pixel.
    return {"source_past",
            {{"", Past::Drawn},
             {"source_uploaded", Past::Uploaded},
             {"source_load_cleared", Past::LoadCleared, kRare},
             {"source_image_cleared", Past::ImageCleared, kRare}}};
}

void addPast(SceneBuilder& scene, Past past, const BeginPass& pass, std::uint32_t stencil,
             const State& state, const Draw& draw) {
    scene.drawingTo(pass);
    const Target target = scene.scene().targetOf(pass.at);
    for (const Place& place : scene.scene().places()) {
        if (past != Past::FirstUse && place.target == pass.at.target) {
            scene.fill(place);
        }
    }
    const auto clear = [&](ClearMethod method) {
        addClear(scene, method, {.depth = false}, stencil, pass.clearDepth, pass);
    };
    switch (past) {
    case Past::FirstUse:
    case Past::Uploaded: break;
    case Past::LoadCleared: clear(ClearMethod::LoadOp); break;
    case Past::ClearedInPass: clear(ClearMethod::InPass); break;
    case Past::ImageCleared: clear(ClearMethod::Image); break;
    case Past::Drawn: scene.draw(state, draw); break;
    case Past::Flushed: scene.add(Flush{}); break;
    case Past::Copied: {
        const Rect extent = target.extent(pass.at.level);
        const Place source = scene.addTarget({.format = target.format,
                                              .width = extent.width,
                                              .height = extent.height,
                                              .samples = target.samples,
                                              .color = false});
        scene.fill(source).add(Copy{source, pass.at});
        break;
    }
    }
}

} // namespace stencil
