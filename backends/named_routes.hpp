#pragma once

#include "reference/route.hpp"

namespace stencil {

struct NamedRoute {
    std::string_view name;
    Route route;
};

/// The routes that case names mention. Each sets options of several APIs at once, so that one case
/// varies something on each of them; an API runs it without the options that are not its own. The
/// name tells only what Vulkan does. A route for one API alone should have options with a feature,
/// so that the others skip it.
inline constexpr auto kNamedRoutes = std::to_array<NamedRoute>(
    {{"plain", {}},
     {"static", {.dynamic = kAllStatic, .bothFacesFirst = true, .placedResources = true}},
     {"dynamic", {.dynamic = kAllDynamic, .clearBuffer = true}},
     {"rendering",
      {.dynamic = {.readMask = true, .writeMask = true},
       .dynamicRendering = true,
       .clearBuffer = true,
       .splitAttachment = true}},
     {"secondary",
      {.recording = Recording::Secondary, .generalLayout = true, .splitAttachment = true}}});

constexpr auto routeNames() {
    std::array<std::string_view, kNamedRoutes.size()> names;
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = kNamedRoutes[i].name;
    }
    return names;
}

} // namespace stencil
