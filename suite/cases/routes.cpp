#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"
#include "suite/catalog/route_options.hpp"

// The many ways in which an API can be given the same work.
namespace stencil {
namespace {

bool canShowBug(const RouteChange& change, const Workload& work) {
    using enum RouteChange::Scope;
    return change.scope == Everything || (change.scope == Transfers) == work.transfers;
}

Route changed(Route route, const RouteChange& change) {
    change.apply(route);
    return route;
}

/// Whether the option is a poor buy for the quick tier. It needs pipelines of its own, but it
/// hardly touches stencil, or a similar option is tried already.
bool isSlight(const Route& route) {
    return route.pipelineCache || route.viewport == ViewportUse::Static ||
           route.viewport == ViewportUse::Second || route.optimizedLink || route.dynamic.output ||
           route.dynamic.rasterizer || route.split == PassSplit::Preserved;
}

struct Setting {
    Format format = Format::Common;
    Route route;
};

Dimension<Setting> otherSettings() {
    Dimension<Setting> settings{"setting", {{"d32s8", {Format::D32S8}}, {"s8", {Format::S8}}}};
    for (const Choice<Route>& route : routes().choices) {
        if (route.value != Route{}) {
            settings.choices.push_back({route.name, {Format::Common, route.value}});
        }
    }
    return settings;
}

/// With their positions, so that each pair can be taken once.
Dimension<std::size_t> numberedChanges(const std::string& name, const std::string& prefix) {
    Dimension<std::size_t> numbers{name};
    for (const Choice<RouteChange>& each : routeChanges().choices) {
        numbers.choices.push_back({prefix + each.name, numbers.choices.size()});
    }
    return numbers;
}

Route routeWith(std::size_t first, std::size_t second) {
    static const std::vector kChanges = routeChanges().choices;
    return changed(changed({}, kChanges[first].value), kChanges[second].value);
}

SceneBuilder withTwoOptions(std::size_t first, std::size_t second) {
    // The first works, which a later one must not displace.
    static const std::vector kWorks = workloads().choices;
    constexpr std::size_t kWorksInTurn = 11;
    return kWorks[(first + second) % kWorksInTurn].value.build(Format::Common,
                                                               routeWith(first, second));
}

} // namespace

void addRouteCases(Catalog& catalog) {
    const auto plain = product(workloads(), stencilFormats());
    catalog
        .add("route.plain", "Runs each kind of work that the routes are tried on, with no option.",
             rules::kWholePipeline, plain,
             [](const Workload& work, Format format) { return work.build(format, {}); })
        .waitsForFullTier = plain.test([](const Workload& work, Format format) {
        return format != Format::D24S8 && !work.transfers;
    });

    const auto options = product(routeChanges(), workloads()).where(canShowBug);
    Family& option = catalog.add(
        "route.option", "Runs each kind of work with one option that must not change its result.",
        rules::kWholePipeline, options, [](const RouteChange& change, const Workload& work) {
            return work.build(Format::Common, changed({}, change));
        });
    option.waitsForFullTier = options.test([](const RouteChange& change, const Workload& work) {
        using enum Workload::Stress;
        if (isSlight(changed({}, change))) {
            return work.stress != Neither;
        }
        return work.stress == (change.scope == RouteChange::Scope::Pipelines ? Passes : Pipelines);
    });
    option.cost = 2;

    catalog.add("route.indexed_indirect",
                "Draws by indices with several draws in one indirect call.", rules::kPrimitiveOrder,
                product(eitherOf("form", "multi_draw", "counted_draw")), [](bool isCounted) {
                    Draw draw = bothFacesIn({0, 0, 16, 16});
                    draw.call = DrawCall::IndexedIndirect;
                    const IndirectForm form =
                        isCounted ? IndirectForm::Counted : IndirectForm::Multi;
                    return SceneBuilder({}, {.indirect = form}).fill().draw(twoSidedState(), draw);
                });

    const auto inSetting = [](const RouteChange& change, const Workload& work, const Setting& in) {
        return work.build(in.format, changed(in.route, change));
    };
    Dimension<Workload> fewWorks = workloads();
    fewWorks.choices.resize(2);
    Dimension<Setting> fewSettings = otherSettings();
    std::erase_if(fewSettings.choices, [](const Choice<Setting>& each) {
        return each.name != "rendering" && each.name != "secondary";
    });
    const auto recordings = product(routeChanges(), fewWorks, fewSettings)
                                .where([](const RouteChange& change, const Workload& work,
                                          const Setting&) { return canShowBug(change, work); });
    Family& recorded = catalog.add(
        "route.recorded", "Tries each option under dynamic rendering, and in secondary buffers.",
        rules::kWholePipeline, recordings, inSetting);
    // These need further pipelines, and "route.mixed" has most of them.
    recorded.waitsForFullTier =
        recordings.test([](const RouteChange& change, const Workload&, const Setting& in) {
            return change.scope == RouteChange::Scope::Pipelines && in.route.dynamicRendering;
        });
    recorded.cost = 2;

    Family& crossed = catalog.add(
        "route.crossed", "Tries each option with the other formats and the named routes.",
        rules::kWholePipeline,
        pairwise(routeChanges(), workloads(), otherSettings())
            .where([](const RouteChange& change, const Workload& work, const Setting&) {
                return canShowBug(change, work);
            }),
        inSetting);
    Family& pairs =
        catalog.add("route.pair", "Tries every two options together, on the kinds of work in turn.",
                    rules::kWholePipeline,
                    product(numberedChanges("first", ""), numberedChanges("second", "with_"))
                        .where([](std::size_t first, std::size_t second) {
                            // Only OpenGL has direct state access, and it lacks most of the other
                            // options.
                            return first < second && !routeWith(first, second).directStateAccess;
                        }),
                    withTwoOptions);
    crossed.fullStrength = 2;
    crossed.tier = pairs.tier = Tier::Full;
    crossed.cost = pairs.cost = 3;
}

} // namespace stencil
