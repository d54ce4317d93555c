#pragma once

#include "reference/commands.hpp"
#include "reference/route.hpp"

#include <vector>

namespace stencil {

/// A stencil value that the author of a scene expects at its end.
struct Expectation {
    Place at;
    int x = 0;
    int y = 0;
    int sample = 0;
    std::uint32_t stencil = 0;
    bool operator==(const Expectation&) const = default;
};

struct Scene {
    std::vector<Target> targets;
    std::vector<Command> commands;
    Route route;
    /// Reads back neither depth nor colour.
    bool stencilOnly = false;
    std::vector<Expectation> expectations;

    const Target& targetOf(const Place& place) const { return targets[place.target]; }
    Rect extentOf(const Place& place) const { return targetOf(place).extent(place.level); }
    /// Every place, by target, then level, then layer.
    std::vector<Place> places() const;
    bool operator==(const Scene&) const = default;
};

std::vector<Place> placesOf(const ClearImage& clear);

/// A pass with what it leaves unsaid filled in from its target.
struct PassInfo {
    PassInfo(const Scene& scene, const BeginPass& pass);

    bool has(Aspect aspect) const {
        return std::array{hasStencil, hasDepth, hasColor}[indexOf(aspect)];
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

/// Calls `visit` with every place that a command names. `command` may be const or not.
template <class AnyCommand, class Visit> void forEachPlace(AnyCommand& command, Visit&& visit) {
    if (auto* upload = std::get_if<Upload>(&command)) {
        visit(upload->at);
    } else if (auto* clear = std::get_if<ClearImage>(&command)) {
        visit(clear->at);
    } else if (auto* copy = std::get_if<Copy>(&command)) {
        visit(copy->from);
        visit(copy->to);
    } else if (auto* draw = std::get_if<Draw>(&command)) {
        if (draw->shader.effect == Effect::Fetch) {
            visit(draw->shader.source.at);
        }
    } else if (auto* pass = std::get_if<BeginPass>(&command)) {
        visit(pass->at);
        for (auto* other : {&pass->colorAt, &pass->resolveTo}) {
            if (*other) {
                visit(**other);
            }
        }
    }
}

} // namespace stencil
