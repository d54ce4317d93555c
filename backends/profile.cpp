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

std::string ApiProfile::linkTo(Topic topic) const {
    std::string_view place = placeOf(topic);
    std::string link(specification);
    if (link.ends_with('#')) {
        place.remove_prefix(place.starts_with('#') ? 1 : 0);
        return link.append(place.substr(0, place.find(',')));
    }
    constexpr std::string_view kSection = "§";
    const std::size_t sign = place.find(kSection);
    if (sign == std::string_view::npos) {
        return link;
    }
    place.remove_prefix(sign + kSection.size());
    place = place.substr(0, place.find_first_not_of("0123456789."));
    if (link.ends_with(".pdf")) {
        const auto depth = std::min<std::size_t>(std::count(place.begin(), place.end(), '.'), 3);
        link.append("#")
            .append(nameList("chapter.", "section.", "subsection.", "subsubsection.")[depth])
            .append(place);
    } else if (link.ends_with(".htm")) {
        link.append("#:~:text=").append(place);
    }
    return link;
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
