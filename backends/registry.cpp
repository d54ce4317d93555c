#include "backends/backend.hpp"
#include "backends/web/page_address.hpp"
#include "base/errors.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

Backend backendOf(Api api) {
#ifdef STENCIL_WITH_VULKAN
    if (api == Api::Vulkan) {
        return vulkanBackend();
    }
#endif
#ifdef STENCIL_WITH_OPENGL
    if (api == Api::OpenGl || api == Api::Gles) {
        return openGlBackend();
    }
#endif
#ifdef STENCIL_WITH_D3D12
    if (api == Api::D3d12) {
        return d3d12Backend();
    }
#endif
#ifdef STENCIL_WITH_D3D11
    if (api == Api::D3d11) {
        return d3d11Backend();
    }
#endif
#ifdef STENCIL_WITH_D3D9
    if (api == Api::D3d9) {
        return d3d9Backend();
    }
#endif
#ifdef STENCIL_WITH_WEB
    if (api == Api::WebGl || api == Api::WebGl2) {
        return webGlBackend();
    }
    if (api == Api::WebGpu) {
        return webGpuBackend();
    }
#endif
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
