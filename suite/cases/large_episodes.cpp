#include "suite/cases/busy_scene.hpp"
#include "suite/cases/clears.hpp"
#include "suite/cases/departures.hpp"
#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Reading a large target is dear, and each clear or transfer of all of it wipes what came before.
// So these scenes work in episodes, and copy the part that each has touched to a small target.
namespace stencil {
namespace {

constexpr Target kScreen{.width = 1920, .height = 1080};

/// A small target with a row for each patch that is kept.
class Album {
  public:
    Album(SceneBuilder& scene, const Rect& patch, int patches)
        : scene_(scene), place_(scene.addTarget({.format = scene.scene().targets.front().format,
                                                 .width = patch.width,
                                                 .height = patch.height * patches,
                                                 .samples = scene.scene().targets.front().samples,
                                                 .color = false})) {
        scene.add(ClearImage{.at = place_, .stencil = 0, .depth = 0.0F});
    }

    /// Of the scene's first target.
    void keep(const Rect& patch) {
        scene_.add(Copy{.to = place_, .area = patch, .toY = used_});
        used_ += patch.height;
    }

  private:
    SceneBuilder& scene_;
    Place place_;
    int used_ = 0;
};

constexpr int kDrawSide = 4;
constexpr Rect kWindow{0, 0, 32 * kDrawSide, 2 * kDrawSide};

/// In the first corner, in the last, or anywhere.
Rect anyWindowIn(const Target& target, Random& random) {
    const int roomX = target.width - kWindow.width;
    const int roomY = target.height - kWindow.height;
    if (random.oneIn(2)) {
        return random.oneIn(2) ? kWindow : kWindow.moved(roomX, roomY);
    }
    const int x = random.below(roomX);
    return kWindow.moved(x, random.below(roomY));
}

/// What happens between the two rows of draws of an episode.
enum class Midway : std::uint8_t { DepthClear, DepthLoadClear, NewPass, SmallPass, SmallClear };
constexpr auto namesOf(Midway) {
    return nameList("depth_clear", "depth_load_clear", "new_pass", "small_pass", "small_clear");
}

void addMidway(SceneBuilder& scene, Midway midway, const Rect& window, Random& random) {
    const Aspects depthOnly{.stencil = false};
    const Rect part{window.x + 3, window.y + 2, 2 * kDrawSide, kDrawSide};
    switch (midway) {
    case Midway::DepthClear: scene.add(Clear{.depth = 0.25F}); break;
    case Midway::DepthLoadClear: addClear(scene, ClearMethod::LoadOp, depthOnly, 0, 1); break;
    case Midway::NewPass: scene.end(); break;
    case Midway::SmallPass: scene.add(BeginPass{.area = window}); break;
    case Midway::SmallClear:
        scene.add(Clear{.stencil = anyUsualValue(random), .rects = {part}});
        break;
    }
}

void drawRow(SceneBuilder& scene, const Rect& row, const std::vector<State>& states,
             Random& random) {
    for (int x = row.x; x < row.right(); x += kDrawSide) {
        State state = states[random.below(states.size())];
        state.front.reference = state.back.reference =
            static_cast<std::int32_t>(anyUsualValue(random));
        scene.draw(state, bothFacesStacked({x, row.y, kDrawSide, kDrawSide}));
    }
}

std::vector<State> statesFor(const Target& target) {
    std::vector<State> states = engineStates();
    // Multisampled pipelines are dear, so they are spent on the sample mask.
    for (State state : target.samples > 1 ? engineStates() : statesNearEachField()) {
        state.sampleMask = target.samples > 1 ? 0x6 : kAllBits;
        states.push_back(state);
    }
    return states;
}

/// Clears to each special value, with each thing that can happen midway.
SceneBuilder afterEachClear(Target target, Format format, const Route& route, ClearMethod method) {
    constexpr std::array kValues{0U, 1U, 0x9AU, 0xFFU};
    target.format = format;
    const std::vector<State> states = statesFor(target);
    SceneBuilder scene(target, route);
    Album album(scene, kWindow, static_cast<int>(kValues.size() * kCountOf<Midway>));
    Random random(1 + indexOf(method));
    scene.add(ClearImage{.stencil = 0x11, .depth = 0.75F});
    for (const std::uint32_t value : kValues) {
        for (const Midway midway : allOf<Midway>()) {
            const Rect window = anyWindowIn(target, random);
            const Rect upper{window.x, window.y, window.width, kDrawSide};
            const Aspects aspects{.depth = random.oneIn(2)};
            addClear(scene, method, aspects, value, random.among({0.0F, 0.75F, 1.0F}));
            drawRow(scene, upper, states, random);
            addMidway(scene, midway, window, random);
            drawRow(scene, upper.moved(0, kDrawSide), states, random);
            album.keep(window);
        }
    }
    return scene.readingOnlyStencil();
}

/// A driver moves whole tiles where it can, so each end is once on a tile's corner and once off it.
SceneBuilder shiftedEachWay(Copy::Method method, Format format) {
    // Over 2048 columns, 1024 rows, and the pixels of a screen.
    constexpr Rect kMoved{0, 0, 2064, 1032};
    constexpr std::array kEnds{kMoved.moved(64, 16), kMoved.moved(5, 7)};
    constexpr Rect kPatch{0, 0, 8, 8};
    constexpr int kPatchesInAll = 4 * 5;
    const Target target{.format = format, .width = 2140, .height = 1060, .color = false};
    SceneBuilder scene(target);
    const Place source = scene.addTarget(target);
    Album album(scene, kPatch, kPatchesInAll);
    scene.add(ClearImage{.stencil = 0x11, .depth = 0.25F})
        .add(Upload{.at = source, .stencil = Pattern{.value = 7}, .depth = DepthPattern{}});
    for (const Rect& from : kEnds) {
        for (const Rect& to : kEnds) {
            const bool isBlit = method == Copy::Method::Blit;
            // Rows of an odd length end off a word, too.
            const Rect area{from.x, from.y, from.width - (from.x + to.x) % 2, from.height};
            scene.add(Copy{.from = source,
                           .area = area,
                           .toX = to.x,
                           .toY = to.y,
                           .method = method,
                           .flip = isBlit && from != kEnds.front(),
                           .mirror = isBlit && to != kEnds.front()});
            for (const auto& [x, y] : {std::pair{to.x, to.y},
                                       {to.right(), to.y},
                                       {to.x, to.bottom()},
                                       {to.right(), to.bottom()},
                                       {to.x + 1024, to.y + 512}}) {
                album.keep(kPatch.moved(x - kPatch.width / 2, y - kPatch.height / 2));
            }
        }
    }
    return scene.readingOnlyStencil();
}

/// A copy of a whole image may take along the note that it is cleared, which is no longer true.
SceneBuilder copiedAfterClear(Copy::Method copiedBy) {
    constexpr Rect kPatch{600, 400, 16, 16};
    constexpr Rect kChanged{603, 405, 8, 8};
    SceneBuilder scene(kScreen);
    const BeginPass pass{.at = scene.addTarget(kScreen)};
    Album album(scene, kPatch, 3 * kCountOf<ClearMethod>);
    Upload upload = fillOf(kScreen, pass.at, 1);
    upload.area = kChanged;
    scene.drawingTo(pass).add(SetState{twoSidedState()});
    for (std::uint32_t value = 0; const ClearMethod method : allOf<ClearMethod>()) {
        for (const Command& change : std::vector<Command>{
                 upload, Clear{.stencil = 0x35, .rects = {kChanged}}, bothFacesIn(kChanged)}) {
            addClear(scene, method, {}, value, 0.75F, pass);
            scene.add(change).add(Copy{.from = pass.at, .method = copiedBy});
            album.keep(kPatch);
            value += 0x17;
        }
    }
    return scene.readingOnlyStencil();
}

} // namespace

void addLargeEpisodeCases(Catalog& catalog) {
    const Dimension<Format> formats{"format",
                                    {{"common", Format::Common}, {"d32s8", Format::D32S8}}};
    const Dimension<Route> twoRoutes = plainAndRenderingRoutes();
    const Dimension<Target> screens{
        "size",
        {{"1920x1080", kScreen},
         {"3840x2160", {.width = 3840, .height = 2160, .color = false}},
         {"1920x1080_x4", {.width = 1920, .height = 1080, .samples = 4, .color = false}}}};
    const auto isOrdinary = [](Format format, const Route& route) {
        return format == Format::Common && route == Route{};
    };
    const auto episodes =
        product(screens, formats, twoRoutes, every<ClearMethod>("method"))
            .where([=](const Target& target, Format format, const Route& route, ClearMethod) {
                return target == kScreen || isOrdinary(format, route);
            });
    Family& cleared = catalog.add(
        "size.episodes", "Clears a screen to each special value, and draws with usual states.",
        rules::kClear, episodes, afterEachClear);
    cleared.waitsForFullTier =
        episodes.test([=](const Target& target, Format format, const Route& route, ClearMethod) {
            return target != kScreen || !isOrdinary(format, route);
        });
    cleared.cost = 6;

    const auto copies = product(every<Copy::Method>("method"));
    Family& copied = catalog.add("size.copied_after_clear",
                                 "Clears a screen, changes a few pixels and copies all of it.",
                                 rules::kTransfer, copies, copiedAfterClear);
    copied.waitsForFullTier =
        copies.test([](Copy::Method method) { return method != Copy::Method::Image; });
    copied.cost = 6;

    const auto shifts = product(every<Copy::Method>("method"), formats);
    Family& shifted = catalog.add(
        "size.shifted", "Copies more than a screen between corners that are on and off a tile's.",
        rules::kTransfer, shifts, shiftedEachWay);
    shifted.waitsForFullTier =
        shifts.test([](Copy::Method, Format format) { return format != Format::Common; });
    shifted.cost = 6;
}

} // namespace stencil
