#include "backends/profile.hpp"

#include "base/text.hpp"

#include <stdexcept>

namespace stencil {
namespace {

constexpr std::string_view kSectionSign = "§";

std::string withSection(std::string link, std::string_view section) {
    if (link.ends_with(".pdf")) {
        const auto depth =
            std::min<std::size_t>(std::count(section.begin(), section.end(), '.'), 3);
        link.append("#")
            .append(nameList("chapter.", "section.", "subsection.", "subsubsection.")[depth])
            .append(section);
    } else if (link.ends_with('-')) {
        link.append(section);
    }
    return link;
}

} // namespace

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
    place = place.substr(0, place.find_first_of(",;"));
    if (specification.ends_with('#')) {
        place.remove_prefix(place.starts_with('#') ? 1 : 0);
        return std::string(specification).append(place);
    }
    const std::size_t sign = std::min(place.find(kSectionSign), place.size());
    const std::string_view document = trimmed(place.substr(0, sign));
    std::string link(specification);
    for (const auto& [name, address] : addresses) {
        if (place.ends_with(name) || document.ends_with(name)) {
            link = std::string(address.starts_with('#') ? specification : "").append(address);
        }
    }
    return sign < place.size() ? withSection(link, place.substr(sign + kSectionSign.size())) : link;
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
