#include "backends/backend.hpp"

#include <fmt/format.h>

#include <regex>

namespace stencil {
namespace {

Backend backendOf(Api api) {
    const std::string_view title = titleOf(api);
#ifdef STENCIL_WITH_VULKAN
    if (api == Api::Vulkan) {
        return vulkanBackend();
    }
#endif
#ifdef STENCIL_WITH_OPENGL
    if (isGl(api)) {
        return openGlBackend();
    }
#endif
#ifdef STENCIL_WITH_D3D12
    if (api == Api::D3d12) {
        return d3d12Backend();
    }
#endif
    throw Unavailable(fmt::format("this build has no {} backend; docs/building.md lists what it "
                                  "needs",
                                  title));
}

} // namespace

int countDevices(Api api, const DeviceOptions& options) {
    return backendOf(api).count(api, options);
}

std::unique_ptr<Device> openDevice(Api api, int index, const DeviceOptions& options) {
    return backendOf(api).open(api, index, options);
}

void describeCapabilities(const Capabilities& capabilities, DeviceInfo& info) {
    for (const auto& [format, support] : capabilities.formats) {
        if (hasStencil(format)) {
            info.formats.emplace_back(nameOf(format));
        }
    }
    for (const FeatureInfo& feature : featureTable()) {
        if (feature.in(info.api) == Availability::Optional && capabilities.has(feature.feature) &&
            !feature.title.starts_with("format")) {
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
