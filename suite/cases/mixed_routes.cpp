#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Many of Vulkan's options at once, since a bug often needs two of them.
namespace stencil {
namespace {

using Option = void (*)(Route&);
/// Options that exclude each other, of which a case takes one.
using Group = std::vector<Option>;

/// Must be prime. It allows up to kOrder options in a group, and up to kOrder + 1 groups.
constexpr int kOrder = 7;

void nothing(Route&) {}

/// Only what most desktop drivers offer, because a device that lacks one option skips the case.
const std::vector<Group> kGroups{
    {nothing, [](Route& r) { r.stage = Stage::Geometry; },
     [](Route& r) { r.stage = Stage::Tessellation; }, [](Route& r) { r.unusedStates = true; },
     [](Route& r) { r.vertexOutput = VertexOutput::Clipped; },
     [](Route& r) { r.drawForm = DrawForm::Offsets; }},
    {nothing, [](Route& r) { r.viewport = ViewportUse::Flipped; },
     [](Route& r) { r.viewport = ViewportUse::Second; },
     [](Route& r) { r.viewport = ViewportUse::ReversedDepth; },
     [](Route& r) { r.viewport = ViewportUse::Static; }},
    {nothing, [](Route& r) { r.pipelineLibrary = true; }, [](Route& r) { r.optimizedLink = true; },
     [](Route& r) { r.pipelineCache = true; }},
    {nothing, [](Route& r) { r.dynamic = kAllStatic; }, [](Route& r) { r.dynamic.readMask = true; },
     [](Route& r) { r.dynamic.writeMask = true; }, [](Route& r) { r.dynamic.ops = true; },
     [](Route& r) { r.dynamic = kAllDynamic; },
     [](Route& r) { r.dynamic.facing = r.dynamic.depth = true; }},
    {nothing, [](Route& r) { r.dynamicRendering = true; },
     [](Route& r) { r.split = PassSplit::Subpasses; },
     [](Route& r) { r.split = PassSplit::Suspended; },
     [](Route& r) { r.split = PassSplit::SuspendedAcrossBuffers; },
     [](Route& r) { r.imagelessFramebuffer = true; }, [](Route& r) { r.passTransitions = true; }},
    {nothing, [](Route& r) { r.recording = Recording::Secondary; },
     [](Route& r) { r.alternateSecondary = true; }, [](Route& r) { r.resubmit = true; },
     [](Route& r) { r.rerecord = true; }},
    {nothing, [](Route& r) { r.extraColor = true; }, [](Route& r) { r.shading = Shading::Sample; },
     [](Route& r) { r.separateLayouts = true; }, [](Route& r) { r.generalLayout = true; }},
    {nothing, [](Route& r) { r.commands2 = true; }, [](Route& r) { r.splitRegions = true; },
     [](Route& r) { r.memory = ImageMemory::Offset; }, [](Route& r) { r.broadUsage = true; },
     [](Route& r) { r.events = true; }}};

/// A row of an orthogonal array. Over all rows, any two groups have each pair of their options.
Route routeOf(int first, int step) {
    Route route;
    for (int column = 0; const Group& group : kGroups) {
        const int choice = column == kOrder ? step : (first + column * step) % kOrder;
        group[choice % group.size()](route);
        ++column;
    }
    return route;
}

Dimension<Route> mixedRoutes() {
    Dimension<Route> rows{"row"};
    for (int row = 0; row < kOrder * kOrder; ++row) {
        rows.choices.push_back({std::to_string(row), routeOf(row % kOrder, row / kOrder)});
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
