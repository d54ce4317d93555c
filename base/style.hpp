#pragma once

#include <cstdint>
#include <string>

namespace stencil {

enum class Tone : std::uint8_t { Good, Bad, Doubtful };

/// Colour for a terminal, or none.
struct Style {
    /// The text must already be printable.
    std::string paint(Tone tone, const std::string& text) const {
        if (!hasColor) {
            return text;
        }
        switch (tone) {
        case Tone::Good: return "\x1b[32m" + text + "\x1b[0m";
        case Tone::Bad: return "\x1b[31m" + text + "\x1b[0m";
        case Tone::Doubtful: return "\x1b[33m" + text + "\x1b[0m";
        }
        return text;
    }

    bool hasColor = false;
};

} // namespace stencil
