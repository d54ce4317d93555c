#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace stencil {

/// FNV-1a, which unlike `std::hash` is the same everywhere.
constexpr std::uint64_t digestOf(std::string_view text,
                                 std::uint64_t digest = 0xCBF29CE484222325U) {
    for (const char c : text) {
        digest = (digest ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    }
    return digest;
}

/// Eight hexadecimal digits.
inline std::string shortTextOf(std::uint64_t digest) {
    std::string text(8, '0');
    digest ^= digest >> 32U;
    for (std::size_t i = text.size(); i-- > 0; digest >>= 4U) {
        text[i] = "0123456789abcdef"[digest & 15U];
    }
    return text;
}

} // namespace stencil
