#include "backends/backend.hpp"

#include <regex>

namespace stencil {
namespace {

/// For the drivers whose version is not the last dotted number of their text.
std::optional<std::string> markedVersionIn(const std::string& text) {
    constexpr std::array kPatterns{
        // It comes first, since it may name the driver beneath it.
        R"(ANGLE[ -]([0-9]+(\.[0-9]+)+))",
        // Distributions add their own numbers, as in "Mesa 23.2.1-1ubuntu3.1~22.04.2".
        R"(Mesa ([0-9]+(\.[0-9]+)+(-(devel|rc[0-9]+))?))",
        // Arm, as in "v1.r32p1-01eac0.54329dee".
        R"(\bv[0-9]+\.([a-z][0-9]+p[0-9]+))",
        // Qualcomm, as in "V@0502.0".
        R"(V@([0-9]+(\.[0-9]+)*))",
        // AMDVLK, as in "2023.Q3.1".
        R"(([0-9]{4}\.Q[1-4]\.[0-9]+))"};
    for (const char* pattern : kPatterns) {
        if (std::smatch match; std::regex_search(text, match, std::regex(pattern))) {
            return match.str(1);
        }
    }
    return std::nullopt;
}

std::optional<std::string> lastNumberIn(const std::string& text) {
    const std::regex number(R"([0-9]+(\.[0-9]+)+(-(devel|rc[0-9]+))?)");
    std::optional<std::string> last;
    for (std::sregex_iterator match(text.begin(), text.end(), number), end; match != end; ++match) {
        last = match->str();
    }
    return last;
}

} // namespace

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

void describeVersion(const std::string& text, DeviceInfo& info) {
    const std::optional<std::string> lastNumber = lastNumberIn(withoutBuildDetails(text));
    // Qualcomm's Vulkan driver gives only the version of its compiler.
    const bool isOfDriver = text.find("Compiler Version") == std::string::npos;
    if (const std::optional<std::string> marked = markedVersionIn(text)) {
        info.version = *marked;
    } else if (lastNumber && isOfDriver) {
        info.version = *lastNumber;
    } else if (info.version.empty()) {
        info.version = text;
    }
    info.versionText = text;
    if (const std::string former = lastNumber.value_or(text); former != info.version) {
        info.formerVersion = former;
    }
}

} // namespace stencil
