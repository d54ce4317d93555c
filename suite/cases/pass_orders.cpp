#include "suite/cases/clears.hpp"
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

constexpr std::uint32_t clearValueOf(int turn) { return (0x47 + 0x25 * turn) % 256; }

/// Does one thing to the target or to the one after it, and begins a pass. Returns a state that
/// the pass allows.
State beginVisit(SceneBuilder& scene, const Place& own, Visit visit, std::uint32_t value) {
    const Place other{own.target + 1};
    const AspectUse cleared{.load = LoadOp::Clear};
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
    return state;
}

/// Each turn draws in a strip of its own.
void addVisit(SceneBuilder& scene, const Place& own, Visit visit, int turn, std::uint32_t value) {
    scene.draw(beginVisit(scene, own, visit, value), bothFacesIn({0, 5 * turn, 16, 5}));
}

/// Each third visit gets a pair of targets. A scene has room for those before the copy.
SceneBuilder inEachOrder(Visit first, Visit second, const Route& route) {
    SceneBuilder scene(kSmallTarget, route);
    for (int third = 0; third < static_cast<int>(Visit::Copy); ++third) {
        const Place own = third == 0 ? Place{} : scene.addTarget(kSmallTarget);
        scene.fill(own).fill(scene.addTarget(kSmallTarget));
        for (int turn = 0;
             const Visit visit : {first, second, static_cast<Visit>(third), Visit::Load}) {
            addVisit(scene, own, visit, turn, clearValueOf(turn));
            ++turn;
        }
    }
    return scene;
}

/// A driver may take the second for needless, if it overlooks the draw between the two.
SceneBuilder repeatedAlike(Visit visit, const Route& route) {
    SceneBuilder scene(kSmallTarget, route);
    scene.fill().fill(scene.addTarget(kSmallTarget));
    for (int turn = 0; turn < 3; ++turn) {
        addVisit(scene, {}, visit, turn, clearValueOf(0));
    }
    return scene;
}

enum class Change : std::uint8_t {
    Draw,
    TwoPasses,
    Submitted,
    FailOp,
    DepthFailOp,
    PartClear,
    Upload,
    Copy,
    BufferCopy,
    Blit
};
constexpr auto namesOf(Change) {
    return nameList("drawn", "drawn_twice", "drawn_and_submitted", "drawn_on_fail",
                    "drawn_on_depth_fail", "cleared_in_part", "uploaded", "copied", "buffered",
                    "blitted");
}

void addChange(SceneBuilder& scene, const Place& own, Change change) {
    constexpr Rect kPart{2, 3, 11, 9};
    const auto copyBy = [&](Copy::Method method) {
        scene.add(Copy{.to = own, .area = kPart, .method = method});
    };
    const auto writeOnlyBy = [&](OpSlot slot, CompareOp function) {
        FaceState face{.compare = function};
        face.op(slot) = StencilOp::Invert;
        scene.draw({.stencilTest = true, .front = face, .back = face, .depthTest = true},
                   bothFacesIn(kPart, 0.875F));
    };
    switch (change) {
    case Change::Draw: scene.draw(twoSidedState(), bothFacesIn(kPart)); break;
    case Change::TwoPasses:
        scene.draw(twoSidedState(), bothFacesIn(kPart)).end();
        scene.draw(twoSidedState(), bothFacesIn(kPart.moved(0, 7)));
        break;
    case Change::Submitted: scene.draw(twoSidedState(), bothFacesIn(kPart)).add(Flush{}); break;
    case Change::FailOp: writeOnlyBy(OpSlot::Fail, CompareOp::Equal); break;
    case Change::DepthFailOp: writeOnlyBy(OpSlot::DepthFail, CompareOp::Always); break;
    case Change::PartClear: scene.add(Clear{.stencil = 0x21, .rects = {kPart}}); break;
    case Change::Upload: scene.fill(own); break;
    case Change::Copy: copyBy(Copy::Method::Image); break;
    case Change::BufferCopy: copyBy(Copy::Method::Buffer); break;
    case Change::Blit: copyBy(Copy::Method::Blit); break;
    }
}

/// Each pair of methods gets a target. It is cleared, changed, tested and cleared to the same
/// value, so a driver that still takes it for cleared is wrong in colour or in stencil.
SceneBuilder clearedAgain(Change change, const Route& route) {
    constexpr std::uint32_t kValue = 0x9A;
    const FaceState isCleared{.compare = CompareOp::Equal, .reference = kValue};
    SceneBuilder scene(kSmallTarget, route);
    scene.fill();
    for (const ClearMethod first : allOf<ClearMethod>()) {
        for (const ClearMethod second : allOf<ClearMethod>()) {
            const BeginPass pass{.at = scene.addTarget(kSmallTarget)};
            addClear(scene.drawingTo(pass), first, {}, kValue, 0.75F, pass);
            addChange(scene.end(), pass.at, change);
            scene.end().draw({.stencilTest = true, .front = isCleared, .back = isCleared},
                             {.quads = {{kSmallTarget.extent()}}});
            addClear(scene.end(), second, {}, kValue, 0.75F, pass);
        }
    }
    return scene;
}

/// Later clears undo the stencil of each strip, so tests for the clear value keep it as colour.
SceneBuilder visitedInTurn(Target target, Format format, const Route& route) {
    target.format = format;
    SceneBuilder scene(target, route);
    Target small = kSmallTarget;
    small.format = format;
    std::uint32_t cleared = 0x9A;
    scene.add(ClearImage{.stencil = cleared, .depth = 0.75F}).fill(scene.addTarget(small));
    const int height = target.height / static_cast<int>(2 * kCountOf<Visit>);
    for (int turn = 0; const Visit visit : allOf<Visit>()) {
        const State state = beginVisit(scene, {}, visit, clearValueOf(turn));
        if (visit == Visit::LoadClear || visit == Visit::Clear || visit == Visit::ImageClear) {
            cleared = clearValueOf(turn);
        }
        const FaceState isCleared{.compare = CompareOp::Equal,
                                  .reference = static_cast<std::int32_t>(cleared)};
        const State testing{.stencilTest = true, .front = isCleared, .back = isCleared};
        const Rect upper{0, 2 * height * turn++, target.width, height};
        const Rect lower = upper.moved(0, height);
        scene.draw(testing, {.quads = {{upper}}})
            .draw(state, bothFacesIn(lower))
            .draw(testing, {.quads = {{lower}}});
    }
    return scene;
}

void addLargeVisits(Catalog& catalog, const Dimension<Route>& twoRoutes) {
    constexpr Target kWideTarget{.width = 4093, .height = 263};
    const auto frames = product(
        Dimension<Target>{
            "size", {{"4093x263", kWideTarget}, {"1920x1080", {.width = 1920, .height = 1080}}}},
        Dimension<Format>{"format", {{"common", Format::Common}, {"d32s8", Format::D32S8}}},
        twoRoutes);
    Family& family = catalog.add(
        "size.frame", "Runs each kind of pass on a large target, and tests what each one leaves.",
        rules::kLoadStore, frames, visitedInTurn);
    family.waitsForFullTier =
        frames.test([=](const Target& target, Format format, const Route& route) {
            return target != kWideTarget || route.dynamicRendering != (format == Format::D32S8);
        });
    family.cost = 6;
}

} // namespace

void addPassOrderCases(Catalog& catalog) {
    const Dimension<Route> twoRoutes = plainAndRenderingRoutes();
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
    catalog.add("history.repeated", "Runs one kind of pass three times, with the same clear value.",
                rules::kLoadStore, product(every<Visit>("pass"), routes()), repeatedAlike);
    catalog.add("history.cleared_again",
                "Changes a target that was only cleared, and clears it to the same value.",
                rules::kClear, product(every<Change>("change"), twoRoutes), clearedAgain);
    addLargeVisits(catalog, twoRoutes);
}

} // namespace stencil
