#pragma once

#include "reference/image.hpp"

#include <string>

// Images as base64, for results and reports.
namespace stencil {

/// Alpha is left out.
std::string encodePng(const std::vector<Color>& pixels, int width);
std::string encodeZlib(std::vector<std::uint8_t> bytes);

/// Makes neighbouring values easy to tell apart. page/viewer.js has the same palette.
constexpr Color stencilSwatch(std::uint32_t value) {
    return {static_cast<std::uint8_t>(value), static_cast<std::uint8_t>((value & 15U) * 17),
            static_cast<std::uint8_t>(value * 83), 255};
}

} // namespace stencil
