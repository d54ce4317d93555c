#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Drivers bin, compress and cut up what is large, and each state or option must survive that.
namespace stencil {
namespace {

Dimension<Target> largeTargets() {
    return {"size",
            {{"8192x48", {.width = 8192, .height = 48}},
             {"48x8192", {.width = 48, .height = 8192}},
             {"1920x1080", {.width = 1920, .height = 1080}},
             {"520x520_x4", {.width = 520, .height = 520, .samples = 4}}}};
}

constexpr std::uint32_t kClearValue = 0x9F;

/// Hierarchical stencil answers these two functions for whole tiles.
template <std::int32_t kReference> void testEquality(State& state) {
    state.front.compare = CompareOp::Equal;
    state.back.compare = CompareOp::NotEqual;
    state.front.reference = state.back.reference = kReference;
}

/// Only its mask tells it from the state before it.
void testEqualityOfLowBits(State& state) {
    testEquality<kClearValue + 1>(state);
    state.front.readMask = state.back.readMask = 0x0F;
}

/// Less than the clear value under the mask, and greater without it.
void testLowBits(State& state) {
    state.front.reference = state.back.reference = 0xA3;
    state.front.readMask = state.back.readMask = 0x0F;
}

std::vector<State> statesOf(bool hasFacesApart) {
    if (!hasFacesApart) {
        return nearbyStates({testEquality<kClearValue>, testEquality<kClearValue + 1>,
                             testEqualityOfLowBits, testLowBits});
    }
    State referencesApart = twoSidedState();
    referencesApart.back.reference = facesApartState().back.reference;
    return {referencesApart, facesApartState()};
}

/// One of so many strips that run along the target's longer side, with a half for each face.
Draw stripOf(const Target& target, int number, int count) {
    if (target.width >= target.height) {
        const int height = target.height / count;
        return bothFacesStacked({0, number * height, target.width, height});
    }
    const int width = target.width / count;
    const Rect left{number * width, 0, width / 2, target.height};
    Draw draw = bothFacesStacked(left);
    draw.quads[0].rect = left;
    draw.quads[1].rect = left.moved(left.width, 0);
    return draw;
}

SceneBuilder withStripForEachState(const Target& target, bool hasFacesApart) {
    const std::vector<State> states = statesOf(hasFacesApart);
    SceneBuilder scene(target);
    // Noise in each of a million samples would take too many draws.
    if (target.samples == 1) {
        scene.add(Upload{.stencil = Pattern{}, .depth = DepthPattern{0.75F}});
    } else {
        scene.add(ClearImage{.stencil = 0x9A, .depth = 0.75F});
    }
    for (int number = 0; const State& state : states) {
        scene.draw(state, stripOf(target, number++, static_cast<int>(states.size())));
    }
    return scene.readingOnlyStencil();
}

/// The next clear wipes what a state has drawn, so a patch of that goes to a small target first.
SceneBuilder withEachStateAfterClear(const Target& target, bool hasFacesApart) {
    constexpr int kSide = 4;
    const std::vector<State> states = statesOf(hasFacesApart);
    const Rect patch{8, target.height - kSide, kSide, kSide};
    SceneBuilder scene(target);
    const Place kept = scene.addTarget({.width = kSide * static_cast<int>(states.size()),
                                        .height = kSide,
                                        .samples = target.samples,
                                        .color = false});
    const AspectUse cleared{.load = LoadOp::Clear};
    scene.add(ClearImage{.at = kept, .stencil = 0, .depth = 0.0F});
    for (int x = 0; const State& state : states) {
        scene.add(BeginPass{.stencil = cleared, .depth = cleared, .clearStencil = kClearValue})
            .draw(state, bothFacesStacked(patch))
            .add(Copy{.to = kept, .area = patch, .toX = x});
        x += kSide;
    }
    return scene.readingOnlyStencil();
}

/// Each has over a mebibyte of stencil, and over 1024 rows and columns.
constexpr Target kOverMegapixel{.width = 1100, .height = 1060, .color = false};
constexpr Rect kMostOfIt{5, 3, 1071, 1043};

using Transfer = std::variant<Upload, Copy>;

Dimension<Transfer> largeTransfers() {
    using enum Copy::Method;
    const auto copyOfMost = [](Copy copy) {
        copy.area = copy.area.value_or(kMostOfIt);
        copy.toX = 11;
        copy.toY = 9;
        return copy;
    };
    const Upload padded{
        .area = kMostOfIt, .stencil = Pattern{.value = 7}, .depth = DepthPattern{}, .padding = 3};
    return {"transfer",
            {{"padded_upload", padded},
             {"stencil_upload", Upload{.area = kMostOfIt, .stencil = padded.stencil}},
             {"copy", copyOfMost({})},
             {"padded_buffer", copyOfMost({.method = Buffer, .padding = 5})},
             {"flipped_blit", copyOfMost({.method = Blit, .flip = true})},
             {"mirrored_blit", copyOfMost({.method = Blit, .mirror = true})},
             {"doubling_blit",
              copyOfMost({.area = Rect{5, 3, 531, 519}, .method = Blit, .scale = 2})}}};
}

SceneBuilder withLargeTransfer(const Transfer& transfer, const Route& route) {
    SceneBuilder scene(kOverMegapixel, route);
    scene.add(ClearImage{.stencil = 0x11, .depth = 0.25F}).readingOnlyStencil();
    if (const auto* upload = std::get_if<Upload>(&transfer)) {
        return scene.add(*upload);
    }
    Copy copy = std::get<Copy>(transfer);
    copy.from = scene.addTarget(kOverMegapixel);
    return scene.add(Upload{.at = copy.from, .stencil = Pattern{}, .depth = DepthPattern{}})
        .add(copy);
}

} // namespace

void addLargeWorkCases(Catalog& catalog) {
    const auto targets = product(largeTargets(), eitherOf("faces", "shared_values", "faces_apart"));
    Family& eachState = catalog.add("size.each_state",
                                    "Draws a strip along a large target with each of many states.",
                                    rules::kTarget, targets, withStripForEachState);
    eachState.waitsForFullTier =
        targets.test([](const Target& target, bool) { return target.samples > 1; });
    eachState.cost = 3;
    Family& afterClear = catalog.add(
        "size.after_clear", "Makes each of many states the first after a clear of a large target.",
        rules::kClear, targets, withEachStateAfterClear);
    afterClear.waitsForFullTier = targets.test([](const Target& target, bool hasFacesApart) {
        return hasFacesApart || target.samples > 1 || std::min(target.width, target.height) < 512;
    });
    afterClear.cost = 3;

    const auto transfers =
        product(largeTransfers(), Dimension<Route>{"route",
                                                   {{"plain", {}},
                                                    {"split_regions", {.splitRegions = true}},
                                                    {"commands2", {.commands2 = true}},
                                                    {"host_copies", {.hostCopies = true}}}});
    Family& transfer =
        catalog.add("size.transfer", "Makes each form of upload, copy and blit with a megapixel.",
                    rules::kTransfer, transfers, withLargeTransfer);
    transfer.waitsForFullTier = transfers.test([](const Transfer& each, const Route& route) {
        // "size.shifted" has the other copies.
        const auto* copy = std::get_if<Copy>(&each);
        return route != Route{} || (copy != nullptr && copy->scale == 1 && copy->padding == 0);
    });
    transfer.cost = 3;
}

} // namespace stencil
