#include "backends/backend.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

Backend backendOf(Api api) {
    switch (api) {
    case Api::Vulkan:
#ifdef STENCIL_WITH_VULKAN
        return vulkanBackend();
#else
        break;
#endif
    case Api::OpenGl:
    case Api::Gles:
#ifdef STENCIL_WITH_OPENGL
        return openGlBackend();
#else
        break;
#endif
    case Api::D3d12:
#ifdef STENCIL_WITH_D3D12
        return d3d12Backend();
#else
        break;
#endif
    case Api::D3d11:
#ifdef STENCIL_WITH_D3D11
        return d3d11Backend();
#else
        break;
#endif
    case Api::D3d9:
#ifdef STENCIL_WITH_D3D9
        return d3d9Backend();
#else
        break;
#endif
    }
    throw Unavailable(fmt::format(
        "this build has no {} backend; docs/building.md lists what it needs", titleOf(api)));
}

} // namespace

int countDevices(Api api, const DeviceOptions& options) {
    return backendOf(api).count(api, options);
}

std::unique_ptr<Device> openDevice(Api api, int index, const DeviceOptions& options) {
    return backendOf(api).open(api, index, options);
}

} // namespace stencil
