#include "reference/scene.hpp"

#include <bit>

namespace stencil {

bool Scene::has(const Place& place) const {
    return place.target >= 0 && place.target < static_cast<int>(targets.size()) &&
           place.level >= 0 && place.level < targetOf(place).levels && place.layer >= 0 &&
           place.layer < targetOf(place).layers;
}

std::vector<Place> Scene::places() const {
    std::vector<Place> all;
    for (int target = 0; target < static_cast<int>(targets.size()); ++target) {
        for (int level = 0; level < targets[target].levels; ++level) {
            for (int layer = 0; layer < targets[target].layers; ++layer) {
                all.push_back({target, level, layer});
            }
        }
    }
    return all;
}

std::optional<Place> Scene::window() const {
    for (int target = 0; target < std::ssize(targets); ++target) {
        if (targets[target].storage == Storage::Window) {
            return Place{target};
        }
    }
    return std::nullopt;
}

std::size_t Scene::countSamples() const {
    std::size_t samples = 0;
    for (const Place& place : places()) {
        samples += gridOf(targetOf(place), place.level).size();
    }
    return samples;
}

std::vector<Place> placesOf(const ClearImage& clear) {
    std::vector<Place> all;
    for (int level = 0; level < clear.levels; ++level) {
        for (int layer = 0; layer < clear.layers; ++layer) {
            all.push_back({clear.at.target, clear.at.level + level, clear.at.layer + layer});
        }
    }
    return all;
}

PassInfo::PassInfo(const Scene& scene, const BeginPass& pass)
    : begin(pass), target(scene.targetOf(pass.at)),
      extent(intersection(scene.extentOf(pass.at), scene.extentOf(pass.colorAt.value_or(pass.at)))),
      area(pass.area.value_or(extent)), colorAt(pass.colorAt.value_or(pass.at)),
      hasStencil(pass.stencil.attached && target.has(Aspect::Stencil)),
      hasDepth(pass.depth.attached && target.has(Aspect::Depth)),
      hasColor(pass.color && scene.targetOf(colorAt).color) {}

Rect PassInfo::viewport(const State& state) const {
    const auto roundedUp = [](int size) {
        return static_cast<int>(std::bit_ceil(static_cast<unsigned>(size)));
    };
    return state.viewport.value_or(Rect{0, 0, roundedUp(extent.width), roundedUp(extent.height)});
}

Rect PassInfo::scissor(const State& state) const {
    return state.scissor ? intersection(*state.scissor, area) : area;
}

} // namespace stencil
