#include "reports/images.hpp"

#include "base/text.hpp"

#include <memory>

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace stencil {
namespace {

std::string takeAsBase64(unsigned char* allocated, int size) {
    const std::unique_ptr<unsigned char, void (*)(void*)> owned(allocated, std::free);
    if (!owned) {
        throw std::bad_alloc();
    }
    return base64({reinterpret_cast<const char*>(owned.get()), static_cast<std::size_t>(size)});
}

} // namespace

std::string encodePng(const std::vector<Color>& pixels, int width) {
    std::vector<std::uint8_t> rgb;
    for (const Color& pixel : pixels) {
        rgb.insert(rgb.end(), pixel.begin(), pixel.begin() + 3);
    }
    int size = 0;
    unsigned char* png = stbi_write_png_to_mem(rgb.data(), 0, width,
                                               static_cast<int>(pixels.size()) / width, 3, &size);
    return takeAsBase64(png, size);
}

std::string encodeZlib(std::vector<std::uint8_t> bytes) {
    int size = 0;
    unsigned char* packed =
        stbi_zlib_compress(bytes.data(), static_cast<int>(bytes.size()), &size, 5);
    return takeAsBase64(packed, size);
}

} // namespace stencil
