#include "suite/cases/busy_scene.hpp"

#include "suite/cases/workloads.hpp"

#include <numeric>
#include <utility>

namespace stencil {
namespace {

constexpr int kTileSide = 4;
constexpr int kTilesInRow = 64;
/// A step takes up to three tiles, and the draw after it one. Most take far fewer.
constexpr int kMostTilesInStep = 4;
constexpr Target kOtherTarget{.width = 64, .height = 64};

Target targetWithRoomFor(int steps) {
    // Tiles that belong together never straddle two rows, which wastes the end of a row.
    const int rows = steps * kMostTilesInStep / (kTilesInRow - kMostTilesInStep) + 1;
    return {.width = kTileSide * kTilesInRow, .height = kTileSide * rows};
}

template <class T> std::vector<T> someOf(std::vector<T> all, std::size_t most, Random& random) {
    random.shuffle(all);
    all.resize(std::min(most, all.size()));
    return all;
}

std::vector<std::size_t> positionsIn(const std::vector<State>& states) {
    std::vector<std::size_t> positions(states.size());
    std::iota(positions.begin(), positions.end(), 0);
    return positions;
}

} // namespace

std::vector<BusyStep> stepsUpTo(BusyStep last, const Route& route) {
    std::vector<BusyStep> steps;
    for (std::size_t i = 0; i <= indexOf(last); ++i) {
        steps.push_back(static_cast<BusyStep>(i));
    }
    if (!route.dynamic.facing || route.alternateStatic) {
        std::erase(steps, BusyStep::NewFacing);
    }
    if (!route.dynamic.reference || route.alternateStatic) {
        std::erase(steps, BusyStep::NewReference);
    }
    return steps;
}

std::uint32_t anyUsualValue(Random& random) { return random.among({0U, 1U, 0x6BU, 0x9AU, 0xFFU}); }

BusyScene::BusyScene(Options options)
    : options_(std::move(options)), random_(options_.seed),
      target_(targetWithRoomFor(options_.steps)), scene_(target_, options_.route),
      otherTarget_(scene_.addTarget(kOtherTarget)),
      colorTarget_(scene_.addTarget({.format = Format::None, .width = 64, .height = 64})),
      statesInUse_(positionsIn(options_.states)), previous_(statesInUse_.back()) {
    scene_.fill().fill(otherTarget_);
}

void BusyScene::addRun(const std::vector<BusyStep>& choices, int steps) {
    for (; steps > 0 && stepsTaken_ < options_.steps; --steps, ++stepsTaken_) {
        const BusyStep step = choices[random_.below(choices.size())];
        take(step);
        // Drivers merge and queue these, so they must also follow each other with no draw between.
        const bool mayQueue = step >= BusyStep::SmallPass;
        if (!random_.oneIn(mayQueue ? 2 : 8)) {
            const Rect tile = nextTiles();
            // Some draws also reach into the tile before, and so depend on what it holds.
            const int reach = tile.x > 0 && random_.oneIn(4) ? kTileSide / 2 : 0;
            scene_.draw(state(), drawIn({tile.x - reach, tile.y, tile.width + reach, tile.height}));
        }
    }
}

void BusyScene::addMixedRuns(const std::vector<BusyStep>& choices) {
    while (stepsTaken_ < options_.steps) {
        const auto states = random_.among<std::size_t>({2, 4, options_.states.size()});
        statesInUse_ = someOf(positionsIn(options_.states), states, random_);
        // The others are a single change away from the first, so most slips show beside it.
        statesInUse_.push_back(0);
        const auto kinds = random_.among<std::size_t>({2, 3, 5, choices.size()});
        const std::vector<BusyStep> chosen = someOf(choices, kinds, random_);
        addRun(chosen, random_.among({8, 20, 50}));
    }
}

void BusyScene::take(BusyStep step) {
    switch (step) {
    case BusyStep::Nothing: break;
    case BusyStep::NewReference: changeReference(); break;
    case BusyStep::OtherState: changeState(statesInUse_[random_.below(statesInUse_.size())]); break;
    case BusyStep::PreviousState: changeState(previous_); break;
    case BusyStep::NewFacing: changeFacing(); break;
    case BusyStep::Scissor: drawUnderScissor(); break;
    case BusyStep::NewPass: scene_.end(); break;
    case BusyStep::OtherTarget: drawOn(otherTarget_); break;
    case BusyStep::PassWithoutStencil:
        // Each further state would need a further pipeline for this pass.
        changeState(0);
        drawOn(colorTarget_);
        break;
    case BusyStep::Submission: scene_.add(Flush{}); break;
    case BusyStep::SmallPass: addSmallPass(); break;
    case BusyStep::SmallUpload: {
        Upload upload = fillOf(target_, {}, 1 + random_.below(255));
        upload.area = nextTiles();
        scene_.add(upload);
        break;
    }
    case BusyStep::Clear: addClear(); break;
    }
}

void BusyScene::changeReference() {
    // The others fill whatever table a driver keeps of references.
    const std::int32_t value =
        random_.oneIn(2) ? static_cast<std::int32_t>(anyUsualValue(random_)) : random_.below(256);
    if (!options_.hasFacesApart) {
        references_.fill(value);
    } else if (random_.oneIn(4)) {
        std::swap(references_.front(), references_.back());
    } else {
        references_[random_.below(references_.size())] = value;
    }
}

void BusyScene::changeState(std::size_t chosen) {
    if (chosen != current_) {
        previous_ = std::exchange(current_, chosen);
    }
}

void BusyScene::changeFacing() {
    if (random_.oneIn(3)) {
        isFacingTurned_ = !isFacingTurned_;
    } else {
        cull_ = cull_ == CullMode::None ? random_.among({CullMode::Front, CullMode::Back})
                                        : CullMode::None;
    }
}

void BusyScene::drawUnderScissor() {
    const Rect area = nextTiles(2);
    State scissored = state();
    scissored.scissor = Rect{area.x + random_.between(1, 3), area.y + 1, kTileSide, kTileSide - 1};
    scene_.draw(scissored, drawIn(area));
}

void BusyScene::drawOn(const Place& place) {
    constexpr int kAcross = kOtherTarget.width / kTileSide;
    const int tile = stepsTaken_ % (kAcross * kAcross);
    const Rect area{tile % kAcross * kTileSide, tile / kAcross * kTileSide, kTileSide, kTileSide};
    scene_.add(BeginPass{.at = place}).draw(state(), drawIn(area)).end();
}

void BusyScene::addSmallPass() {
    BeginPass pass{.area = nextTiles(random_.between(1, 2)), .clearDepth = 0.75F};
    pass.clearStencil = anyUsualValue(random_);
    pass.stencil.load = random_.oneIn(3) ? LoadOp::Clear : LoadOp::Load;
    pass.depth.load = random_.oneIn(3) ? LoadOp::Clear : LoadOp::Load;
    scene_.add(pass);
    if (!random_.oneIn(4)) {
        scene_.draw(state(), drawIn(*pass.area));
    }
    scene_.end();
}

void BusyScene::addClear() {
    Clear clear{.stencil = anyUsualValue(random_), .depth = 0.75F, .condition = anyCondition()};
    if (random_.oneIn(2)) {
        clear.depth.reset();
    } else if (random_.oneIn(3)) {
        clear.stencil.reset();
    }
    for (int left = random_.among({1, 1, 2, 3}); left > 0; --left) {
        clear.rects.push_back(nextTiles());
    }
    scene_.add(clear);
}

State BusyScene::state() const {
    State state = options_.states[current_];
    state.front.reference = references_.front();
    state.back.reference = references_.back();
    state.cull = cull_;
    state.frontFace = isFacingTurned_ ? opposite(state.frontFace) : state.frontFace;
    return state;
}

Rect BusyScene::nextTiles(int count) {
    const int leftInRow = kTilesInRow - tilesUsed_ % kTilesInRow;
    const int first = tilesUsed_ + (leftInRow < count ? leftInRow : 0);
    tilesUsed_ = first + count;
    return {first % kTilesInRow * kTileSide, first / kTilesInRow * kTileSide, count * kTileSide,
            kTileSide};
}

Draw BusyScene::drawIn(const Rect& area) {
    Draw draw = bothFacesStacked(area);
    draw.condition = anyCondition();
    draw.call = options_.calls[random_.below(options_.calls.size())];
    return draw;
}

std::optional<bool> BusyScene::anyCondition() {
    if (!options_.hasConditions || random_.oneIn(2)) {
        return std::nullopt;
    }
    return random_.oneIn(2);
}

} // namespace stencil
