#pragma once

#include "suite/catalog/random.hpp"
#include "suite/catalog/scene_builder.hpp"

namespace stencil {

/// One step of a busy scene. Most are followed by a draw.
enum class BusyStep : std::uint8_t {
    Nothing,
    NewReference,
    OtherState,
    PreviousState,
    NewFacing,
    Scissor,
    NewPass,
    OtherTarget,
    PassWithoutStencil,
    Submission,
    SmallPass,
    SmallUpload,
    Clear
};

/// Without those that would need many further pipelines on that route.
std::vector<BusyStep> stepsUpTo(BusyStep last, const Route& route);

/// For references and clears. They are few, so that two of them are often equal.
std::uint32_t anyUsualValue(Random& random);

/// Takes steps at random. Each command has a small tile of its own, so that no later one hides a
/// wrong result. The states are given, and so is the number of pipelines.
class BusyScene {
  public:
    struct Options {
        std::vector<State> states;
        /// How many steps there is room for.
        int steps = 0;
        Route route;
        std::vector<DrawCall> calls{DrawCall::Direct};
        /// The two faces may have different references.
        bool hasFacesApart = false;
        bool hasConditions = false;
        std::uint64_t seed = 1;
    };

    explicit BusyScene(Options options);

    /// Takes so many steps, or as many as there is room for. Each is one of `choices`.
    void addRun(const std::vector<BusyStep>& choices, int steps);
    /// Fills the rest with runs that each lean on a few of `choices` and a few of the states.
    void addMixedRuns(const std::vector<BusyStep>& choices);

    SceneBuilder finish() && { return std::move(scene_); }

  private:
    void take(BusyStep step);
    void changeReference();
    void changeState(std::size_t chosen);
    void changeFacing();
    void drawUnderScissor();
    void drawOn(const Place& place);
    void addSmallPass();
    void addClear();

    State state() const;
    Rect nextTiles(int count = 1);
    Draw drawIn(const Rect& area);
    std::optional<bool> anyCondition();

    Options options_;
    Random random_;
    Target target_;
    SceneBuilder scene_;
    Place otherTarget_;
    Place colorTarget_;
    int stepsTaken_ = 0;
    int tilesUsed_ = 0;

    /// Positions in `options_.states`.
    std::vector<std::size_t> statesInUse_;
    std::size_t current_ = 0;
    std::size_t previous_ = 0;
    /// By `Face`.
    std::array<std::int32_t, 2> references_{0x6B, 0x6B};
    CullMode cull_ = CullMode::None;
    bool isFacingTurned_ = false;
};

} // namespace stencil
