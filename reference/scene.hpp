#pragma once

#include "reference/api.hpp"
#include "reference/commands.hpp"
#include "reference/route.hpp"

#include <vector>

namespace stencil {

/// What the author of a scene file says that one sample holds at the end: an `expect`. It is
/// checked against the model, and never against a driver.
struct AuthorClaim {
    Place at;
    int x = 0;
    int y = 0;
    int sample = 0;
    std::uint32_t stencil = 0;
    /// False if it speaks only of depth or colour.
    bool statesStencil = true;
    std::optional<float> depth;
    std::optional<Color> color;
    /// The APIs that it speaks of. If there are none, it need only hold on one.
    std::vector<Api> apis;

    bool operator==(const AuthorClaim&) const = default;
};
/// An earlier name, which programs may still use.
using Expectation = AuthorClaim;

struct Scene {
    std::vector<Target> targets;
    std::vector<Command> commands;
    Route route;
    /// Reads back neither depth nor colour.
    bool stencilOnly = false;
    std::vector<AuthorClaim> expectations;
    /// If there are any, the other APIs skip the scene.
    std::vector<Api> apis;

    bool isFor(Api api) const {
        return apis.empty() || std::count(apis.begin(), apis.end(), api) > 0;
    }
    /// Whether there is such a target, with such a level and layer.
    bool has(const Place& place) const;
    const Target& targetOf(const Place& place) const { return targets[place.target]; }
    Rect extentOf(const Place& place) const { return targetOf(place).extent(place.level); }
    /// Every place, by target, then level, then layer.
    std::vector<Place> places() const;
    std::size_t countSamples() const;
    std::optional<Place> window() const;
    bool operator==(const Scene&) const = default;
};

std::vector<Place> placesOf(const ClearImage& clear);

/// A pass with what it leaves unsaid filled in from its target.
struct PassInfo {
    PassInfo(const Scene& scene, const BeginPass& pass);

    bool has(Aspect aspect) const {
        return std::array{hasStencil, hasDepth, hasColor}[indexOf(aspect)];
    }
    /// Whether the pass has that place's depth or stencil attached.
    bool attaches(const Place& place) const {
        return (hasStencil || hasDepth) && place.target == begin.at.target &&
               place.level == begin.at.level && place.layer >= begin.at.layer &&
               place.layer < begin.at.layer + begin.layers;
    }
    bool lacksAspectOf(const Clear& clear) const {
        return (clear.stencil && !hasStencil) || (clear.depth && !hasDepth);
    }
    /// Unless the state has one, a power of two, which keeps vertex positions exact.
    Rect viewport(const State& state) const;
    /// The pixels that a draw may touch.
    Rect scissor(const State& state) const;

    BeginPass begin;
    Target target;
    Rect extent;
    Rect area;
    Place colorAt;
    bool hasStencil;
    bool hasDepth;
    bool hasColor;
};

/// Joins lambdas into one visitor for `std::visit`.
template <class... Cases> struct Overloaded : Cases... { using Cases::operator()...; };
template <class... Cases> Overloaded(Cases...) -> Overloaded<Cases...>;

template <class T, class... Choices> constexpr bool kIsOneOf = (std::is_same_v<T, Choices> || ...);

/// Calls `visit` with every place that a command names. `command` may be const or not.
template <class AnyCommand, class Visit> void forEachPlace(AnyCommand& command, Visit&& visit) {
    std::visit(
        [&]<class Typed>(Typed& typed) {
            using Kind = std::remove_const_t<Typed>;
            if constexpr (kIsOneOf<Kind, Upload, ClearImage>) {
                visit(typed.at);
            } else if constexpr (kIsOneOf<Kind, Copy>) {
                visit(typed.from);
                visit(typed.to);
            } else if constexpr (kIsOneOf<Kind, Draw>) {
                if (typed.shader.effect == Effect::Fetch) {
                    visit(typed.shader.source.at);
                }
            } else if constexpr (kIsOneOf<Kind, BeginPass>) {
                visit(typed.at);
                for (auto* other : {&typed.colorAt, &typed.resolveTo}) {
                    if (*other) {
                        visit(**other);
                    }
                }
            } else {
                static_assert(kIsOneOf<Kind, EndPass, SetState, Clear, Flush>,
                              "say which places the new command names");
            }
        },
        command);
}

} // namespace stencil
