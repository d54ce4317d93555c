#include "backends/profile.hpp"

#include <stdexcept>

namespace stencil {

Availability ApiProfile::availabilityOf(Feature feature) const {
    if (mandatory.has(feature)) {
        return Availability::Mandatory;
    }
    if (optional.has(feature)) {
        return Availability::Optional;
    }
    return ignored.has(feature) ? Availability::Ignored : Availability::Absent;
}

const ApiProfile& profileOf(Api api) {
    switch (api) {
    case Api::Vulkan: return vulkanProfile();
    case Api::OpenGl: return openGlProfile();
    case Api::Gles: return glesProfile();
    case Api::D3d12: return d3d12Profile();
    case Api::D3d11: return d3d11Profile();
    case Api::D3d9: return d3d9Profile();
    case Api::WebGl: return webGlProfile();
    case Api::WebGl2: return webGl2Profile();
    case Api::WebGpu: return webGpuProfile();
    }
    throw std::logic_error("there is no such API");
}

} // namespace stencil
