#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Drivers remember what each target holds, such as a clear that is still to be made.
namespace stencil {
namespace {

constexpr Target kSmallTarget{.width = 16, .height = 20};

enum class Visit : std::uint8_t {
    Load,
    LoadClear,
    DepthLoadClear,
    Clear,
    ImageClear,
    OtherLoad,
    OtherClear,
    Copy,
    ReadOnly,
    Submission
};
constexpr auto namesOf(Visit) {
    return nameList("load", "load_clear", "depth_load_clear", "clear", "image_clear",
                    "other_target", "other_cleared", "copy", "read_only", "submission");
}

/// Does one thing to the target or to the one after it, and then draws in a strip of its own.
void addVisit(SceneBuilder& scene, const Place& own, Visit visit, int turn) {
    const Place other{own.target + 1};
    const AspectUse cleared{.load = LoadOp::Clear};
    const std::uint32_t value = 0x47 + 0x25 * turn;
    BeginPass pass{.at = own, .clearStencil = value, .clearDepth = 0.75F};
    State state = twoSidedState();
    switch (visit) {
    case Visit::Load:
    case Visit::Clear: break;
    case Visit::LoadClear: pass.stencil = cleared; break;
    case Visit::DepthLoadClear: pass.depth = cleared; break;
    case Visit::ImageClear: scene.add(ClearImage{.at = own, .stencil = value}); break;
    case Visit::OtherLoad: pass.at = other; break;
    case Visit::OtherClear:
        pass.at = other;
        pass.stencil = pass.depth = cleared;
        break;
    case Visit::Copy: scene.add(Copy{.from = other, .to = own}); break;
    case Visit::ReadOnly:
        pass.stencil.readOnly = true;
        state.front = state.back = {.compare = CompareOp::Less,
                                    .reference = kBusyFace.reference,
                                    .readMask = 0xFF,
                                    .writeMask = 0xFF};
        break;
    case Visit::Submission: scene.add(Flush{}); break;
    }
    scene.add(pass);
    if (visit == Visit::Clear) {
        scene.add(Clear{.stencil = value});
    }
    scene.draw(state, bothFacesIn({0, 5 * turn, 16, 5}));
}

/// Each third visit gets a pair of targets. A scene has room for those before the copy.
SceneBuilder inEachOrder(Visit first, Visit second, const Route& route) {
    SceneBuilder scene(kSmallTarget, route);
    for (int third = 0; third < static_cast<int>(Visit::Copy); ++third) {
        const Place own = third == 0 ? Place{} : scene.addTarget(kSmallTarget);
        scene.fill(own).fill(scene.addTarget(kSmallTarget));
        for (int turn = 0;
             const Visit visit : {first, second, static_cast<Visit>(third), Visit::Load}) {
            addVisit(scene, own, visit, turn++);
        }
    }
    return scene;
}

} // namespace

void addPassOrderCases(Catalog& catalog) {
    Dimension<Route> twoRoutes = routes();
    std::erase_if(twoRoutes.choices, [](const Choice<Route>& each) {
        return each.name != "plain" && each.name != "rendering";
    });
    const auto orders = product(every<Visit>("first"), every<Visit>("second", "then_"), twoRoutes);
    Family& family = catalog.add(
        "history.passes",
        "Runs every three kinds of pass in order on two targets, and returns to the first.",
        rules::kLoadStore, orders, inEachOrder);
    // The routes take turns.
    family.waitsForFullTier = orders.test([](Visit first, Visit second, const Route& route) {
        return route.dynamicRendering == ((indexOf(first) + indexOf(second)) % 2 == 0);
    });
    family.kind = CaseKind::Combination;
}

} // namespace stencil
