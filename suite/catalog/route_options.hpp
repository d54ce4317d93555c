#pragma once

#include "suite/catalog/parameters.hpp"

namespace stencil {

/// One way to depart from the plain route.
struct RouteChange {
    /// What it changes, and so which work can show a bug in it.
    enum class Scope : std::uint8_t { Pipelines, Passes, Transfers, Everything };
    Scope scope = Scope::Everything;
    void (*apply)(Route&) = nullptr;
};

/// Every option of Vulkan and OpenGL that the named routes leave out. A new one goes at the end.
Dimension<RouteChange> routeChanges();

struct Direct3dRoute {
    Api api = Api::D3d11;
    Route route;
};

/// The options of Direct3D 11 and 9. A new one goes at the end.
Dimension<Direct3dRoute> direct3dRoutes();

} // namespace stencil
