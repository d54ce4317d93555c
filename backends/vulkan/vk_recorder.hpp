#pragma once

#include "backends/vulkan/vk_adapter.hpp"

#include <span>

// Vulkan's part of a transcript. Neither does anything unless one is wanted.
namespace stencil::vulkan {

/// Puts itself between the device's functions and the driver.
void startTranscript(const Adapter& adapter);

/// Before the code of that variant is used.
void transcribeShader(const std::string& name, std::span<const std::uint32_t> code);

} // namespace stencil::vulkan
