#pragma once

#include "reference/packed.hpp"

#include <bit>
#include <unordered_map>

namespace stencil {

struct OutOfCodes : std::exception {};

/// Gives each depth and each colour of a `PackedExpected` its code. Throws `OutOfCodes`.
class Palettes {
  public:
    explicit Palettes(PackedExpected& packed) : packed_(packed) {}

    Code codeOf(const std::optional<Depth>& depth) {
        if (!depth) {
            return kUndefined;
        }
        const unsigned doubts = (depth->approximate ? 1 : 0) | (depth->drawn ? 2 : 0);
        return find(depthCodes_, keyOf(depth->value, doubts), packed_.depths, *depth);
    }

    Code codeOf(const std::optional<Shade>& shade) {
        return shade ? find(shadeCodes_, keyOf(shade->value, shade->slack), packed_.shades, *shade)
                     : kUndefined;
    }

    const PackedExpected& packed() const { return packed_; }

  private:
    using Codes = std::unordered_map<std::uint64_t, Code>;

    template <class T> static std::uint64_t keyOf(T fourBytes, std::uint64_t more) {
        return more << 32U | std::bit_cast<std::uint32_t>(fourBytes);
    }

    template <class T>
    static Code find(Codes& codes, std::uint64_t key, std::vector<T>& palette, const T& value) {
        const auto [entry, isNew] = codes.try_emplace(key, static_cast<Code>(palette.size()));
        if (entry->second == kUndefined) {
            throw OutOfCodes();
        }
        if (isNew) {
            palette.push_back(value);
        }
        return entry->second;
    }

    PackedExpected& packed_;
    Codes depthCodes_;
    Codes shadeCodes_;
};

} // namespace stencil
