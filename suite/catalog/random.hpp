#pragma once

#include "reference/names.hpp"

#include <cstdint>
#include <initializer_list>
#include <random>
#include <vector>

namespace stencil {

/// The same numbers on every platform, which the standard's distributions do not promise. Draw
/// at most one in any expression whose order of evaluation is open.
class Random {
  public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    int below(std::size_t limit) { return static_cast<int>(engine_() % limit); }
    int between(int low, int high) { return low + below(high - low + 1); }
    bool oneIn(int count) { return below(count) == 0; }
    template <class T> T among(std::initializer_list<T> values) {
        return values.begin()[below(values.size())];
    }
    template <NamedEnum E> E any() { return static_cast<E>(below(kCountOf<E>)); }

    template <class T> void shuffle(std::vector<T>& values) {
        for (std::size_t left = values.size(); left > 1; --left) {
            std::swap(values[left - 1], values[below(left)]);
        }
    }

  private:
    std::mt19937_64 engine_;
};

/// FNV-1a, which unlike `std::hash` is the same everywhere.
constexpr std::uint64_t digestOf(std::string_view text,
                                 std::uint64_t digest = 0xCBF29CE484222325U) {
    for (const char c : text) {
        digest = (digest ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    }
    return digest;
}

} // namespace stencil
