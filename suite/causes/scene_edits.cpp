#include "suite/causes/scene_edits.hpp"

#include "suite/catalog/scene_builder.hpp"
#include "suite/check/wrong_models.hpp"

#include <map>
#include <set>

namespace stencil {
namespace {

void cutTo(const Rect& extent, std::optional<Rect>& area) {
    if (area) {
        area = intersection(*area, extent);
    }
}

void cutCopy(const Scene& scene, Copy& copy) {
    const Rect to = scene.extentOf(copy.to);
    if (copy.area) {
        copy.area = intersection(*copy.area, scene.extentOf(copy.from));
        copy.area->width = std::min(copy.area->width, (to.width - copy.toX) / copy.scale);
        copy.area->height = std::min(copy.area->height, (to.height - copy.toY) / copy.scale);
    }
    cutTo(to, copy.scissor);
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

/// Else a mask that is ignored could not be told from one that is taken from the other face.
void narrowLoneFullMask(std::uint32_t& front, std::uint32_t& back) {
    const auto isFull = [](std::uint32_t mask) { return (mask & 0xFF) == 0xFF; };
    if (isFull(front) != isFull(back)) {
        (isFull(front) ? front : back) = 0x7D;
    }
}

void enrichFaces(State& state, int round, std::size_t& nextOp) {
    using enum StencilOp;
    constexpr std::array kOps{IncrWrap, Invert, Replace, DecrSat, Zero, IncrSat, DecrWrap};
    if (round == 1) {
        narrowLoneFullMask(state.front.readMask, state.back.readMask);
        narrowLoneFullMask(state.front.writeMask, state.back.writeMask);
    }
    for (const Face which : allOf<Face>()) {
        FaceState& face = state.face(which);
        for (const OpSlot slot : allOf<OpSlot>()) {
            face.op(slot) = face.op(slot) == Keep ? kOps[nextOp++ % kOps.size()] : face.op(slot);
        }
        if (face.compare == CompareOp::Always) {
            face.compare = (indexOf(which) + round) % 2 == 0 ? CompareOp::Less : CompareOp::Greater;
        }
        face.reference = face.reference == 0 ? 0x6B : face.reference;
    }
}

} // namespace

Scene canonical(Scene scene) {
    const auto isOnTarget = [&](const Command& command) {
        bool known = true;
        forEachPlace(command, [&](const Place& place) { known = known && scene.has(place); });
        return known;
    };
    const auto firstPass =
        std::find_if(scene.commands.begin(), scene.commands.end(), [](const Command& each) {
            return std::holds_alternative<BeginPass>(each) || std::holds_alternative<Clear>(each);
        });
    if (!std::all_of(scene.commands.begin(), scene.commands.end(), isOnTarget) ||
        (firstPass != scene.commands.end() && std::holds_alternative<Clear>(*firstPass))) {
        // Validation will refuse it.
        return scene;
    }
    tidy(scene);
    scene = withStateBeforeEachStep(std::move(scene));
    State sent;
    replaceEach<SetState>(scene, [&](const SetState& set) {
        return std::exchange(sent, set.state) == set.state ? std::vector<Command>{}
                                                           : std::vector<Command>{set};
    });
    return scene;
}

Upload constantUpload(const Place& at, std::optional<std::uint32_t> stencil,
                      std::optional<float> depth, std::optional<Rect> area) {
    Upload upload{at, area};
    if (stencil) {
        upload.stencil = Pattern{Pattern::Kind::Constant, *stencil & 0xFFU};
    }
    if (depth) {
        upload.depth = DepthPattern{*depth};
    }
    return upload;
}

Scene withFills(Scene scene) {
    std::vector<Command> fills;
    for (const Place& place : scene.places()) {
        fills.emplace_back(fillOf(scene.targetOf(place), place,
                                  1 + place.layer + 16 * place.level + 256 * place.target));
    }
    scene.commands.insert(scene.commands.begin(), fills.begin(), fills.end());
    return scene;
}

Scene enriched(Scene scene, int round) {
    std::size_t nextOp = 3 * round;
    for (Command& command : scene.commands) {
        if (auto* pass = std::get_if<BeginPass>(&command);
            pass != nullptr && pass->resolveTo && hasDepth(scene.targetOf(pass->at).format)) {
            pass->stencil.resolve = pass->depth.resolve =
                std::max(pass->stencil.resolve, pass->depth.resolve);
        }
        if (auto* set = std::get_if<SetState>(&command); set != nullptr && set->state.stencilTest) {
            enrichFaces(set->state, round, nextOp);
        }
    }
    return scene;
}

void resizeTargets(Scene& scene, const std::function<int(int)>& newSide) {
    for (Target& target : scene.targets) {
        target.width = newSide(target.width);
        target.height = newSide(target.height);
    }
    Rect drawable;
    for (Command& command : scene.commands) {
        std::visit(
            Overloaded{[&](Upload& upload) { cutTo(scene.extentOf(upload.at), upload.area); },
                       [&](Copy& copy) { cutCopy(scene, copy); },
                       [&](BeginPass& pass) {
                           cutTo(scene.extentOf(pass.at), pass.area);
                           drawable = pass.area.value_or(scene.extentOf(pass.at));
                       },
                       [&](Clear& clear) {
                           for (Rect& rect : clear.rects) {
                               rect = intersection(rect, drawable);
                           }
                       },
                       [](auto&) {}},
            command);
    }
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
