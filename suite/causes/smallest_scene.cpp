#include "suite/causes/smallest_scene.hpp"

#include "suite/causes/scene_edits.hpp"

#include <set>

namespace stencil {
namespace {

/// The rest is for the other failures.
constexpr double kShareOfTime = 1.0 / 4;

/// Without the fills of what no command uses, and that is not wrong.
Scene withoutIdleFills(Scene scene, const AuthorClaim& wrong) {
    std::set<Place> used{wrong.at};
    bool usesDepth = wrong.depth.has_value();
    for (const Command& command : scene.commands) {
        const auto* set = std::get_if<SetState>(&command);
        usesDepth =
            usesDepth || (set != nullptr && (set->state.depthTest || set->state.depthBounds));
        if (!std::holds_alternative<Upload>(command)) {
            forEachPlace(command, [&](const Place& place) { used.insert(place); });
        }
    }
    replaceEach<Upload>(scene, [&](Upload upload) {
        upload.depth = usesDepth ? upload.depth : std::nullopt;
        return used.contains(upload.at) ? std::vector<Command>{upload} : std::vector<Command>{};
    });
    return canonical(std::move(scene));
}

/// A constant upload before a pass is often there only to define the contents, which a load op can
/// do.
Scene withLoadOps(Scene scene) {
    for (std::size_t i = 0; i + 1 < scene.commands.size(); ++i) {
        const auto* upload = std::get_if<Upload>(&scene.commands[i]);
        auto* pass = std::get_if<BeginPass>(&scene.commands[i + 1]);
        if (upload == nullptr || pass == nullptr || upload->at != pass->at || pass->area) {
            continue;
        }
        if (upload->stencil && pass->stencil.load == LoadOp::Load) {
            pass->stencil.load = LoadOp::Clear;
            pass->clearStencil = upload->stencil->value;
        }
        if (upload->depth && pass->depth.load == LoadOp::Load) {
            pass->depth.load = LoadOp::Clear;
            pass->clearDepth = upload->depth->value;
        }
        scene.commands.erase(scene.commands.begin() + static_cast<std::ptrdiff_t>(i));
    }
    return scene;
}

void addNearestPass(const Bug& bug, Lab& lab, SmallestScene& smallest) {
    for (const Condition& condition : bug.trigger.empty() ? bug.needs : bug.trigger) {
        const Scene cured = condition.takenOutOf(smallest.failing);
        if (lab.observe(cured, bug.procedure).passed()) {
            smallest.passing = cured;
            smallest.difference = condition.text();
            return;
        }
    }
}

} // namespace

SmallestScene smallestSceneOf(const Bug& bug, Lab& lab) {
    SmallestScene smallest{bug.scene, bug.failure};
    std::optional<AuthorClaim> claim;
    Procedure withImages = bug.procedure;
    withImages.options.makesImages = withImages.options.describesEffect = true;
    const auto keepIfFailing = [&](const Scene& scene) {
        const Observation& seen = lab.observe(scene, withImages);
        const bool isSameBug = seen.failed() && failsAlike(bug.failure, seen.record) &&
                               bug.isMetBy(scene, lab.dialect());
        if (isSameBug) {
            smallest = {scene, seen.record};
            claim = seen.claim;
        }
        return isSameBug;
    };
    // If the time runs out, the scene is as it was at the last step.
    lab.finishesWithin(kShareOfTime, [&] {
        keepIfFailing(bug.scene);
        keepIfFailing(withoutIdleFills(bug.scene, claim.value_or(AuthorClaim{})));
        if (keepIfFailing(withConstantFills(smallest.failing, claim.value_or(AuthorClaim{})))) {
            keepIfFailing(withLoadOps(smallest.failing));
        }
        addNearestPass(bug, lab, smallest);
    });
    if (claim) {
        smallest.failing.expectations = {*claim};
    }
    return smallest;
}

} // namespace stencil
