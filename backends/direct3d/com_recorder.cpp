#include "backends/direct3d/com_recorder.hpp"

#include "backends/direct3d/dxgi_formats.hpp"

#include <fmt/format.h>

namespace stencil::direct3d {
namespace {

/// A device that cannot make the image lacks something, whereas any other failure is an error.
bool makesImage(std::string_view method) {
    constexpr auto kMethods =
        nameList("CreateCommittedResource", "CreateTexture2D", "CreateTexture", "CreateCubeTexture",
                 "CreateDepthStencilSurface", "CreateRenderTarget");
    return std::count(kMethods.begin(), kMethods.end(), method) > 0;
}

} // namespace

ComRecorder::ComRecorder(transcript::Transcript& transcript, transcript::ApiTypes types,
                         std::map<std::string_view, std::string_view> hints)
    : transcript_(transcript), types_(std::move(types)), speller_(transcript, types_),
      hints_(std::move(hints)) {}

void ComRecorder::add(const transcript::Value* object, std::string_view method,
                      const transcript::Values& arguments, std::optional<long> result) {
    const std::string name = object != nullptr ? speller_.spell(*object) : "";
    const std::string_view hints = hints_.contains(method) ? hints_.at(method) : "";
    const bool hasFailed = result.value_or(0) < 0;
    if (hasFailed && hints.find('>') != std::string_view::npos) {
        throw transcript::CannotExport(fmt::format("{} has failed", method));
    }
    if (!addSpecial(name, method, arguments)) {
        // Some calls must fail.
        const bool isChecked = result && !hasFailed;
        speller_.call(name.empty() ? std::string(method) : fmt::format("{}->{}", name, method),
                      arguments, hints,
                      !isChecked           ? ""
                      : makesImage(method) ? "needImage"
                                           : "check");
    }
}

void ComRecorder::addInterface(const transcript::Value& later, const transcript::Value& object) {
    if (!types_.names.contains(later.shape->element)) {
        // The backend has only asked whether the device has it.
        return;
    }
    speller_.nameObject(
        later.shape, later.as<const void*>(),
        fmt::format("as<{}>({})", types_.names.at(later.shape->element), speller_.spell(object)));
}

std::string ComRecorder::buildCommandWith(std::string_view libraries) {
    return "x86_64-w64-mingw32-g++ -std=c++20 -static {} -o repro.exe " + std::string(libraries);
}

void describeDxgi(transcript::ApiTypes& types) {
    ENUMERATION(DXGI_FORMAT, Plain, NAMED(DXGI_FORMAT_UNKNOWN),
                NAMED(DXGI_FORMAT_D24_UNORM_S8_UINT), NAMED(DXGI_FORMAT_R24G8_TYPELESS),
                NAMED(DXGI_FORMAT_X24_TYPELESS_G8_UINT), NAMED(DXGI_FORMAT_R24_UNORM_X8_TYPELESS),
                NAMED(DXGI_FORMAT_D32_FLOAT_S8X24_UINT), NAMED(DXGI_FORMAT_R32G8X24_TYPELESS),
                NAMED(DXGI_FORMAT_X32_TYPELESS_G8X24_UINT),
                NAMED(DXGI_FORMAT_R32_FLOAT_X8X24_TYPELESS), NAMED(DXGI_FORMAT_D16_UNORM),
                NAMED(DXGI_FORMAT_R16_TYPELESS), NAMED(DXGI_FORMAT_R16_UNORM),
                NAMED(DXGI_FORMAT_R8G8B8A8_UNORM), NAMED(DXGI_FORMAT_R32G32B32_FLOAT),
                NAMED(DXGI_FORMAT_R16_UINT), NAMED(DXGI_FORMAT_R32_UINT),
                NAMED(DXGI_FORMAT_R32_TYPELESS), NAMED(DXGI_FORMAT_R8_TYPELESS));
}

} // namespace stencil::direct3d
