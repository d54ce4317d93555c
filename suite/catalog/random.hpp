#pragma once

#include "base/digest.hpp"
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

} // namespace stencil
