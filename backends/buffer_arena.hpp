#pragma once

#include "backends/caches.hpp"
#include "backends/transcript/transcript.hpp"

#include <bit>
#include <cstring>
#include <functional>
#include <span>
#include <vector>

namespace stencil {

/// Hands one job slices of pooled buffers. A `Buffer` is mapped for life at its `data`.
template <class Buffer> class BufferArena {
  public:
    struct Slice {
        Buffer* buffer = nullptr;
        std::size_t offset = 0;

        std::byte* data() const { return buffer->data + offset; }
    };

    BufferArena(Pool<std::size_t, Buffer>& pool, std::function<Buffer(std::size_t)> make)
        : pool_(pool), make_(std::move(make)) {}

    Slice take(std::size_t size) {
        // Enough for every offset rule and non-coherent atom of both Vulkan and Direct3D.
        constexpr std::size_t kAlignment = 512;
        constexpr std::size_t kSmallestBuffer = std::size_t{1} << 20U;
        size = alignedUp(std::max<std::size_t>(size, 1), kAlignment);
        if (used_ + size > capacity_) {
            capacity_ = std::max(std::bit_ceil(size), kSmallestBuffer);
            buffers_.push_back(pool_.take(capacity_, [&] { return make_(capacity_); }));
            used_ = 0;
        }
        used_ += size;
        return {buffers_.back().get(), used_ - size};
    }

    /// Filled with a marker, so that a copy that never happens cannot pass on an earlier result.
    Slice takeMarked(std::size_t size) {
        const Slice slice = take(size);
        transcript::fillMapped(slice.data(), size, 0xCD);
        return slice;
    }

    template <class T> Slice store(const std::vector<T>& values) {
        const auto bytes = std::as_bytes(std::span(values));
        const Slice slice = take(bytes.size());
        std::copy(bytes.begin(), bytes.end(), slice.data());
        if (transcript::Transcript* transcript = transcript::Transcript::started()) {
            transcript->wrote(slice.data(), bytes.size(),
                              std::is_integral_v<T> ? transcript::Element::Word
                                                    : transcript::Element::Float);
        }
        return slice;
    }

    const std::vector<std::shared_ptr<Buffer>>& buffers() const { return buffers_; }

  private:
    Pool<std::size_t, Buffer>& pool_;
    std::function<Buffer(std::size_t)> make_;
    std::vector<std::shared_ptr<Buffer>> buffers_;
    std::size_t capacity_ = 0;
    std::size_t used_ = 0;
};

} // namespace stencil
