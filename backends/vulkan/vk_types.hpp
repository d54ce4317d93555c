#pragma once

#include "reference/commands.hpp"
#include "reference/route.hpp"

#include <vulkan/vulkan_raii.hpp>

// The vocabulary in Vulkan's terms.
namespace stencil::vulkan {

constexpr vk::Format kColorFormat = vk::Format::eR8G8B8A8Unorm;

/// Undefined for a format that Vulkan does not have.
constexpr vk::Format toVk(Format format) {
    switch (format) {
    case Format::S8: return vk::Format::eS8Uint;
    case Format::D16S8: return vk::Format::eD16UnormS8Uint;
    case Format::D24S8: return vk::Format::eD24UnormS8Uint;
    case Format::D32S8: return vk::Format::eD32SfloatS8Uint;
    case Format::D16: return vk::Format::eD16Unorm;
    default: return vk::Format::eUndefined;
    }
}

// These enums are in Vulkan's order.
constexpr vk::CompareOp toVk(CompareOp op) { return static_cast<vk::CompareOp>(op); }
constexpr vk::StencilOp toVk(StencilOp op) { return static_cast<vk::StencilOp>(op); }
constexpr vk::PolygonMode toVk(PolygonMode mode) { return static_cast<vk::PolygonMode>(mode); }
constexpr vk::CullModeFlags toVk(CullMode mode) { return static_cast<vk::CullModeFlagBits>(mode); }

constexpr vk::FrontFace toVk(Winding winding) {
    return winding == Winding::Clockwise ? vk::FrontFace::eClockwise
                                         : vk::FrontFace::eCounterClockwise;
}

constexpr vk::ImageAspectFlagBits toVk(Aspect aspect) {
    using enum vk::ImageAspectFlagBits;
    return std::array{eStencil, eDepth, eColor}[indexOf(aspect)];
}

constexpr vk::ImageAspectFlags aspectsOf(bool stencil, bool depth) {
    return (stencil ? toVk(Aspect::Stencil) : vk::ImageAspectFlags{}) |
           (depth ? toVk(Aspect::Depth) : vk::ImageAspectFlags{});
}

constexpr vk::AttachmentLoadOp toVk(LoadOp op) {
    using enum vk::AttachmentLoadOp;
    return std::array{eLoad, eClear, eDontCare, eNoneEXT}[indexOf(op)];
}

constexpr vk::AttachmentStoreOp toVk(StoreOp op) {
    using enum vk::AttachmentStoreOp;
    return std::array{eStore, eDontCare, eNone}[indexOf(op)];
}

constexpr vk::ResolveModeFlagBits toVk(ResolveMode mode) {
    using enum vk::ResolveModeFlagBits;
    return std::array{eNone, eSampleZero, eSampleZero, eMin, eMax, eAverage}[indexOf(mode)];
}

constexpr vk::PrimitiveTopology toVk(Primitive primitive, DrawForm form) {
    using enum vk::PrimitiveTopology;
    return std::array{form == DrawForm::Adjacency ? eTriangleListWithAdjacency : eTriangleList,
                      eTriangleStrip, eTriangleFan, eLineList, ePointList}[indexOf(primitive)];
}

constexpr vk::Rect2D toVk(const Rect& rect) {
    return {{rect.x, rect.y},
            {static_cast<std::uint32_t>(rect.width), static_cast<std::uint32_t>(rect.height)}};
}

constexpr vk::Viewport viewportOf(const Rect& box, ViewportUse use) {
    const bool isFlipped = use == ViewportUse::Flipped;
    const float nearest = use == ViewportUse::ReversedDepth ? 1 : 0;
    return {static_cast<float>(box.x),
            static_cast<float>(isFlipped ? box.bottom() : box.y),
            static_cast<float>(box.width),
            static_cast<float>(isFlipped ? -box.height : box.height),
            nearest,
            1 - nearest};
}

constexpr vk::SampleCountFlagBits sampleCount(int samples) {
    return static_cast<vk::SampleCountFlagBits>(samples);
}

} // namespace stencil::vulkan
