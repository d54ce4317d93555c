#include "backends/backend.hpp"

#include <regex>

namespace stencil {

void describeCapabilities(const Capabilities& capabilities, DeviceInfo& info) {
    for (const auto& [format, support] : capabilities.formats) {
        if (hasStencil(format)) {
            info.formats.emplace_back(nameOf(format));
        }
    }
    for (const FeatureInfo& feature : featureTable()) {
        if (capabilities.profile().optional.has(feature.feature) &&
            capabilities.has(feature.feature) && feature.group != FeatureGroup::Format) {
            info.capabilities.emplace_back(feature.title);
        }
    }
}

bool namesSoftwareRenderer(std::string_view name) {
    constexpr auto kNames = nameList("llvmpipe", "softpipe", "SwiftShader", "Software Rasterizer",
                                     "Basic Render", "GDI Generic", "Software Renderer");
    return std::any_of(kNames.begin(), kNames.end(), [&](std::string_view known) {
        return name.find(known) != std::string_view::npos;
    });
}

std::string withoutBuildDetails(const std::string& name) {
    return std::regex_replace(name, std::regex(R"( *\([^()]*[0-9][^()]*\))"), "");
}

std::string versionNumberIn(const std::string& text) {
    const std::string plain = withoutBuildDetails(text);
    const std::regex number(R"([0-9]+(\.[0-9]+)+(-(devel|rc[0-9]+))?)");
    std::string last = text;
    for (std::sregex_iterator match(plain.begin(), plain.end(), number), end; match != end;
         ++match) {
        last = match->str();
    }
    return last;
}

} // namespace stencil
