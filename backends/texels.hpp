#pragma once

#include "reference/commands.hpp"

#include <cstddef>
#include <cstdint>

// One aspect in a buffer, as Vulkan and Direct3D lay it out: stencil in a byte, 16-bit depth in
// two, 24-bit depth in the low bits of four, and 32-bit depth as a float.
namespace stencil {

std::size_t texelSize(Format format, Aspect aspect);

/// The bits of a depth value in the format.
std::uint32_t encodeDepth(float depth, Format format);

/// Writes one aspect of an upload of size `area`, in rows `pitch` bytes apart.
void writeTexels(const Upload& upload, const Rect& area, Format format, Aspect aspect,
                 std::byte* data, std::size_t pitch);

/// The same into memory that the device has mapped.
void writeMappedTexels(const Upload& upload, const Rect& area, Format format, Aspect aspect,
                       std::byte* data, std::size_t pitch);

/// A read that is on its way into host memory.
struct TexelRead {
    Place place;
    Aspect aspect = Aspect::Stencil;
    Format format = Format::None;
    Rect extent;
    std::size_t pitch = 0;
    /// From one texel to the next, where that is more than its size.
    std::size_t stride = 0;
    /// Of colour: blue and red have changed places.
    bool isBlueFirst = false;

    Surface decode(const std::byte* data) const;
};

constexpr std::size_t alignedUp(std::size_t size, std::size_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

} // namespace stencil
