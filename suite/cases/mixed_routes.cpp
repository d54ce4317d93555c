#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/route_options.hpp"

#include <stdexcept>

// Many of Vulkan's options at once, since a bug often needs two of them.
namespace stencil {
namespace {

using Option = void (*)(Route&);
/// Options that exclude each other, of which a case takes one.
using Group = std::vector<Option>;

/// Must be prime. It allows up to kOrder options in a group, and up to kOrder + 1 groups.
constexpr int kOrder = 7;

void nothing(Route&) {}

Option named(std::string_view name) {
    for (const Choice<RouteChange>& choice : routeChanges().choices) {
        if (choice.name == name) {
            return choice.value.apply;
        }
    }
    throw std::logic_error("there is no route option " + std::string(name));
}

/// Only what most desktop drivers offer, because a device that lacks one option skips the case.
std::vector<Group> groupsOfOptions() {
    return {{nothing, named("geometry"), named("tessellation"), named("unused_states"),
             [](Route& r) { r.vertexOutput = VertexOutput::Clipped; },
             [](Route& r) { r.drawForm = DrawForm::Offsets; }},
            {nothing, named("flipped_viewport"), named("second_viewport"), named("reversed_depth"),
             named("static_viewport")},
            {nothing, named("pipeline_library"), named("optimized_link"), named("pipeline_cache")},
            {nothing, [](Route& r) { r.dynamic = kAllStatic; },
             [](Route& r) { r.dynamic.readMask = true; },
             [](Route& r) { r.dynamic.writeMask = true; }, [](Route& r) { r.dynamic.ops = true; },
             [](Route& r) { r.dynamic = kAllDynamic; },
             [](Route& r) { r.dynamic.facing = r.dynamic.depth = true; }},
            {nothing, [](Route& r) { r.dynamicRendering = true; }, named("subpasses"),
             named("suspended"), named("suspended_across_buffers"), named("imageless_framebuffer"),
             named("pass_transitions")},
            {nothing, [](Route& r) { r.recording = Recording::Secondary; },
             [](Route& r) { r.alternateSecondary = true; }, named("resubmit"), named("rerecord")},
            {nothing, named("extra_color"), named("sample_shading"), named("separate_layouts"),
             [](Route& r) { r.generalLayout = true; }},
            {nothing, named("commands2"), named("split_regions"), named("memory_offset"),
             named("broad_usage"), named("events")}};
}

/// A row of an orthogonal array. Over all rows, any two groups have each pair of their options.
Route routeOf(const std::vector<Group>& groups, int first, int step) {
    Route route;
    for (int column = 0; const Group& group : groups) {
        const int choice = column == kOrder ? step : (first + column * step) % kOrder;
        group[choice % group.size()](route);
        ++column;
    }
    return route;
}

Dimension<Route> mixedRoutes() {
    const std::vector<Group> groups = groupsOfOptions();
    Dimension<Route> rows{"row"};
    for (int row = 0; row < kOrder * kOrder; ++row) {
        rows.choices.push_back({std::to_string(row), routeOf(groups, row % kOrder, row / kOrder)});
    }
    return rows;
}

} // namespace

void addMixedRouteCases(Catalog& catalog) {
    Family& quick = catalog.add(
        "route.mixed", "Loads, clears and draws two unlike faces, with many options at once.",
        rules::kWholePipeline, product(mixedRoutes()),
        [](const Route& route) { return withEachLoad(facesApartState(), Format::Common, route); });
    Family& full = catalog.add(
        "route.mixed_work", "Runs each kind of work with many options at once.",
        rules::kWholePipeline, product(mixedRoutes(), workloads()),
        [](const Route& route, const Workload& work) { return work.build(Format::Common, route); });
    full.tier = Tier::Full;
    for (Family* family : {&quick, &full}) {
        family->kind = CaseKind::Combination;
        family->cost = 3;
    }
}

} // namespace stencil
