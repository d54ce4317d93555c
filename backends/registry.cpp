#include "backends/backend.hpp"
#include "backends/web/page_address.hpp"
#include "base/errors.hpp"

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
    case Api::WebGl:
    case Api::WebGl2:
    case Api::WebGpu:
#ifdef STENCIL_WITH_WEB
        return api == Api::WebGpu ? webGpuBackend() : webGlBackend();
#else
        break;
#endif
    }
    throw Unavailable(fmt::format(
        "this build has no {} backend; docs/building.md lists what it needs", titleOf(api)));
}

} // namespace

std::string newPageAddress() {
#ifdef STENCIL_WITH_WEB
    return web::PageAddress::onFreePort().text();
#else
    throw UnusableError("this build has no web backends; docs/building.md lists what they need");
#endif
}

int countDevices(Api api, const DeviceOptions& options) {
    return backendOf(api).count(api, options);
}

std::unique_ptr<Device> openDevice(Api api, int index, const DeviceOptions& options) {
    return backendOf(api).open(api, index, options);
}

} // namespace stencil
