#include "suite/causes/scene_edits.hpp"

#include "suite/catalog/scene_builder.hpp"
#include "suite/check/wrong_models.hpp"

namespace stencil {
namespace {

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

Scene withConstantFills(Scene scene, const AuthorClaim& at) {
    replaceEach<Upload>(scene, [&](Upload upload) {
        const Rect area = upload.area.value_or(Rect{});
        const int x = std::max(at.x - area.x, 0);
        const int y = std::max(at.y - area.y, 0);
        if (upload.stencil) {
            upload.stencil =
                Pattern{Pattern::Kind::Constant, upload.stencil->at(x, y, at.sample) & 0xFFU};
        }
        if (upload.depth) {
            upload.depth = DepthPattern{upload.depth->at(x, y, at.sample)};
        }
        return std::vector<Command>{upload};
    });
    return scene;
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

Scene withoutZeroReferences(Scene scene) {
    replaceEach<SetState>(scene, [](SetState set) {
        for (FaceState* face : {&set.state.front, &set.state.back}) {
            face->reference =
                face->reference == 0 && set.state.stencilTest ? 0x96 : face->reference;
        }
        return std::vector<Command>{set};
    });
    return scene;
}

} // namespace stencil
