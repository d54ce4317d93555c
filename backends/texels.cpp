#include "backends/texels.hpp"

#include "backends/transcript/transcript.hpp"

#include <bit>
#include <cmath>
#include <cstring>

namespace stencil {
namespace {

static_assert(std::endian::native == std::endian::little);

std::uint32_t maxDepthOf(Format format) { return (1U << depthBitsOf(format)) - 1; }

/// `size` is 2 or 4. The compiler inlines a copy only if its size is a constant.
std::uint32_t bitsAt(const std::uint8_t* texel, std::size_t size) {
    std::uint32_t bits = 0;
    size == 2 ? std::memcpy(&bits, texel, 2) : std::memcpy(&bits, texel, 4);
    return bits;
}

float decodeDepth(std::uint32_t bits, Format format) {
    if (depthBitsOf(format) == 32) {
        return std::bit_cast<float>(bits);
    }
    return static_cast<float>(static_cast<double>(bits & maxDepthOf(format)) / maxDepthOf(format));
}

} // namespace

std::size_t texelSize(Format format, Aspect aspect) {
    if (aspect == Aspect::Stencil) {
        return stencilBitsOf(format) > 8 ? 2 : 1;
    }
    return aspect == Aspect::Depth && depthBitsOf(format) == 16 ? 2 : 4;
}

std::uint32_t encodeDepth(float depth, Format format) {
    if (depthBitsOf(format) == 32) {
        return std::bit_cast<std::uint32_t>(depth);
    }
    return static_cast<std::uint32_t>(std::llround(double{depth} * maxDepthOf(format)));
}

void writeTexels(const Upload& upload, const Rect& area, Format format, Aspect aspect,
                 std::byte* data, std::size_t pitch) {
    const std::size_t size = texelSize(format, aspect);
    for (int y = 0; y < area.height; ++y) {
        std::byte* row = data + y * pitch;
        if (aspect == Aspect::Stencil) {
            upload.stencil->writeRow(
                y, {reinterpret_cast<std::uint8_t*>(row), static_cast<std::size_t>(area.width)});
            continue;
        }
        if (y > 0 && upload.depth->seed == 0) {
            std::memcpy(row, data, size * area.width);
            continue;
        }
        for (int x = 0; x < area.width; ++x) {
            const std::uint32_t bits = encodeDepth(upload.depth->at(x, y), format);
            std::memcpy(row + x * size, &bits, size);
        }
    }
}

void writeMappedTexels(const Upload& upload, const Rect& area, Format format, Aspect aspect,
                       std::byte* data, std::size_t pitch) {
    writeTexels(upload, area, format, aspect, data, pitch);
    if (transcript::Transcript* transcript = transcript::Transcript::started()) {
        transcript->wroteRows(data, pitch, texelSize(format, aspect), area);
    }
}

Surface TexelRead::decode(const std::byte* data) const {
    if (transcript::Transcript* transcript = transcript::Transcript::started()) {
        transcript->read(*this, data);
    }
    Surface surface{place, {extent.width, extent.height}};
    const std::size_t size = texelSize(format, aspect);
    const auto width = static_cast<std::size_t>(extent.width);
    surface.stencil.reserve(aspect == Aspect::Stencil ? surface.grid.size() : 0);
    surface.depth.reserve(aspect == Aspect::Depth ? surface.grid.size() : 0);
    surface.color.resize(aspect == Aspect::Color ? surface.grid.size() : 0);
    for (int y = 0; y < extent.height; ++y) {
        const auto* row = reinterpret_cast<const std::uint8_t*>(data + y * pitch);
        if (aspect == Aspect::Color) {
            std::memcpy(&surface.color[y * width], row, width * size);
        } else if (size == 1 && stride <= 1) {
            surface.stencil.insert(surface.stencil.end(), row, row + width);
        } else if (size == 1) {
            surface.stencil.resize(surface.stencil.size() + width);
            for (std::size_t x = 0; x < width; ++x) {
                surface.stencil[y * width + x] = row[x * stride];
            }
        } else {
            for (std::size_t x = 0; x < width; ++x) {
                const std::uint32_t bits = bitsAt(row + x * std::max(size, stride), size);
                if (aspect == Aspect::Stencil) {
                    surface.stencil.push_back(static_cast<StencilValue>(bits));
                } else {
                    surface.depth.push_back(decodeDepth(bits, format));
                }
            }
        }
    }
    for (Color& color : isBlueFirst ? std::span(surface.color) : std::span<Color>()) {
        std::swap(color[0], color[2]);
    }
    return surface;
}

} // namespace stencil
