#include "suite/causes/target_edits.hpp"

#include <bit>
#include <map>
#include <set>

namespace stencil {
namespace {

/// The part that is inside. If there is none, the rectangle moves in.
Rect fitted(Rect rect, const Rect& extent) {
    if (intersection(rect, extent).empty()) {
        rect.x = extent.x + rect.x % std::max(extent.width, 1);
        rect.y = extent.y + rect.y % std::max(extent.height, 1);
    }
    return intersection(rect, extent);
}

void fit(std::optional<Rect>& area, const Rect& extent) {
    if (area) {
        area = fitted(*area, extent);
    }
}

int layersFrom(const Scene& scene, const Place& first) {
    return scene.targetOf(first).layers - first.layer;
}

void fitCopy(const Scene& scene, Copy& copy) {
    const Rect to = scene.extentOf(copy.to);
    copy.layers = std::min({copy.layers, layersFrom(scene, copy.from), layersFrom(scene, copy.to)});
    copy.toX %= to.width;
    copy.toY %= to.height;
    if (copy.area) {
        copy.area = fitted(*copy.area, scene.extentOf(copy.from));
        copy.area->width = std::min(copy.area->width, (to.width - copy.toX) / copy.scale);
        copy.area->height = std::min(copy.area->height, (to.height - copy.toY) / copy.scale);
    }
    fit(copy.scissor, to);
}

void fitPlaces(Scene& scene) {
    for (Target& target : scene.targets) {
        const auto side = static_cast<unsigned>(std::max(target.width, target.height));
        target.levels = std::min<int>(target.levels, std::bit_width(side));
    }
    for (Command& command : scene.commands) {
        forEachPlace(command, [&](Place& place) {
            place.level = std::min(place.level, scene.targetOf(place).levels - 1);
            place.layer = std::min(place.layer, scene.targetOf(place).layers - 1);
        });
    }
}

std::set<int> targetsWithSpans(const Scene& scene, bool ofLayers) {
    std::set<int> targets;
    for (const Command& command : scene.commands) {
        const bool spans =
            std::visit(Overloaded{[&](const ClearImage& clear) {
                                      return (ofLayers ? clear.layers : clear.levels) > 1;
                                  },
                                  [&](const Copy& copy) { return ofLayers && copy.layers > 1; },
                                  [&](const BeginPass& pass) {
                                      return ofLayers && pass.layering != Layering::Single;
                                  },
                                  [](const auto&) { return false; }},
                       command);
        if (spans) {
            forEachPlace(command, [&](const Place& place) { targets.insert(place.target); });
        }
    }
    return targets;
}

} // namespace

void fitCommandsToTargets(Scene& scene) {
    fitPlaces(scene);
    Rect drawable;
    int lastLayer = 0;
    Overloaded fitCommand{[&](Upload& upload) { fit(upload.area, scene.extentOf(upload.at)); },
                          [&](Copy& copy) { fitCopy(scene, copy); },
                          [&](ClearImage& clear) {
                              clear.levels = std::min(
                                  clear.levels, scene.targetOf(clear.at).levels - clear.at.level);
                              clear.layers = std::min(clear.layers, layersFrom(scene, clear.at));
                          },
                          [&](BeginPass& pass) {
                              fit(pass.area, scene.extentOf(pass.at));
                              pass.layers = std::min(pass.layers, layersFrom(scene, pass.at));
                              drawable = pass.area.value_or(scene.extentOf(pass.at));
                              lastLayer = pass.layers - 1;
                          },
                          [&](Clear& clear) {
                              for (Rect& rect : clear.rects) {
                                  rect = fitted(rect, drawable);
                              }
                              clear.layer = std::min(clear.layer, std::optional(lastLayer));
                          },
                          [&](Draw& draw) { draw.layer = std::min(draw.layer, lastLayer); },
                          [](auto&) {}};
    for (Command& command : scene.commands) {
        std::visit(fitCommand, command);
    }
}

void moveQuadsIntoTargets(Scene& scene) {
    Rect extent;
    for (Command& command : scene.commands) {
        if (const auto* pass = std::get_if<BeginPass>(&command)) {
            extent = scene.extentOf(pass->at);
        } else if (auto* draw = std::get_if<Draw>(&command); draw != nullptr && !extent.empty()) {
            for (Quad& quad : draw->quads) {
                quad.rect.x = std::min(quad.rect.x, quad.rect.x % extent.width);
                quad.rect.y = std::min(quad.rect.y, quad.rect.y % extent.height);
            }
        }
    }
}

void resizeTargets(Scene& scene, const std::function<int(int)>& newSide) {
    for (Target& target : scene.targets) {
        target.width = newSide(target.width);
        target.height = newSide(target.height);
    }
    fitCommandsToTargets(scene);
}

void splitTargets(Scene& scene, int Target::*count, int Place::*index) {
    const bool ofLayers = count == &Target::layers;
    const std::set<int> kept = targetsWithSpans(scene, ofLayers);
    std::vector<Target> targets;
    std::map<std::pair<int, int>, int> numbers;
    const auto move = [&](Place& place) {
        Target target = scene.targetOf(place);
        const int part = kept.contains(place.target) ? 0 : std::exchange(place.*index, 0);
        if (!kept.contains(place.target)) {
            const Rect extent = target.extent(ofLayers ? 0 : part);
            target.width = extent.width;
            target.height = extent.height;
            target.*count = 1;
            target.storage =
                ofLayers && target.storage == Storage::Cube ? Storage::Texture : target.storage;
        }
        const auto [entry, isNew] =
            numbers.try_emplace({place.target, part}, static_cast<int>(targets.size()));
        if (isNew) {
            targets.push_back(target);
        }
        place.target = entry->second;
    };
    for (Command& command : scene.commands) {
        forEachPlace(command, move);
    }
    scene.targets = std::move(targets);
}

} // namespace stencil
