#pragma once

#include "reference/scene.hpp"

namespace stencil {

/// One aspect of one single-sampled place, to be copied to the host.
struct Read {
    Place place;
    Aspect aspect = Aspect::Stencil;

    bool operator==(const Read&) const = default;
};

/// A scene in which every command is one that the device has, and what to read at its end.
/// Here a pass may have a `resolveTo` and no resolve mode: it resolves its colour. And a copy
/// may have neither stencil nor depth: it copies the colour of a window.
struct Job {
    Scene scene;
    std::vector<Read> reads;

    bool operator==(const Job&) const = default;
};

} // namespace stencil
