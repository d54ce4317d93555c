#pragma once

#include "backends/transcript/speller.hpp"
#include "backends/vulkan/vk_adapter.hpp"

#include <span>

// Vulkan's part of a transcript. Nothing is written down unless one is wanted.
namespace stencil::vulkan {

/// Puts itself between the device's functions and the driver.
void startTranscript(const Adapter& adapter);

/// Before the code of that variant is used.
void transcribeShader(const std::string& name, std::span<const std::uint32_t> code);

/// `hints` are those of `Speller::call`.
void transcribeCall(std::string_view name, std::string_view hints, bool hasResult,
                    const transcript::Values& arguments);

/// Calls a function, and writes that down. The functions in the device's table do so by themselves.
template <class Result, class... Parameters>
Result callRecorded(Result(VKAPI_PTR* function)(Parameters...), std::string_view name,
                    std::string_view hints, std::type_identity_t<Parameters>... arguments) {
    const auto call = [&] {
        return transcript::Transcript::withholds(name) ? Result() : function(arguments...);
    };
    const auto record = [&] {
        if (transcript::Transcript::started() != nullptr) {
            transcribeCall(name, hints, !std::is_void_v<Result>,
                           transcript::valuesOf(arguments...));
        }
    };
    if constexpr (std::is_void_v<Result>) {
        call();
        record();
    } else {
        const Result result = call();
        record();
        return result;
    }
}

} // namespace stencil::vulkan
