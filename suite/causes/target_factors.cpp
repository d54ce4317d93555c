#include "suite/causes/factor_builders.hpp"

#include <bit>

// The shape of the targets, and the route to the driver.
namespace stencil {
namespace {

constexpr int kLargestSmallSide = 32;

/// Completes a factor of which each target has one value.
Factor ofTargets(Factor factor, int (*get)(const Target&), void (*set)(Target&, int)) {
    factor.valuesIn = [get](const Scene& scene) {
        Values values = 0;
        for (const Target& target : scene.targets) {
            values |= only(get(target));
        }
        return values;
    };
    factor.change = [get, set](Scene& scene, Values from, int to) {
        for (Target& target : scene.targets) {
            if (holds(from, get(target))) {
                set(target, to);
            }
        }
    };
    return factor;
}

std::function<bool(const Scene&)> anyTarget(bool (*has)(const Target&)) {
    return [has](const Scene& scene) {
        return std::any_of(scene.targets.begin(), scene.targets.end(), has);
    };
}

constexpr int kLevels = 1;
constexpr int kLayers = 2;

Values subresourcesIn(const Scene& scene) {
    Values values = 0;
    for (const Target& target : scene.targets) {
        values |= (target.levels > 1 ? only(kLevels) : 0) | (target.layers > 1 ? only(kLayers) : 0);
    }
    return values == 0 ? only(0) : values;
}

/// Moves all that a plain target holds to a second level or layer.
void moveToSecond(Scene& scene, int kind) {
    std::vector<bool> moved;
    for (Target& target : scene.targets) {
        moved.push_back(target.levels * target.layers == 1 && target.storage == Storage::Texture &&
                        (kind == kLayers || target.samples == 1));
        if (moved.back() && kind == kLevels) {
            target = {target.format,  2 * target.width, 2 * target.height, 2, 1, 1,
                      target.storage, target.color};
        } else if (moved.back()) {
            target.layers = 2;
        }
    }
    for (Command& command : scene.commands) {
        forEachPlace(command, [&](Place& place) {
            (kind == kLevels ? place.level : place.layer) += moved[place.target] ? 1 : 0;
        });
    }
}

void changeSubresources(Scene& scene, Values from, int to) {
    if (holds(from, kLevels)) {
        splitTargets(scene, &Target::levels, &Place::level);
    }
    if (holds(from, kLayers)) {
        splitTargets(scene, &Target::layers, &Place::layer);
    }
    if (to != 0) {
        moveToSecond(scene, to);
    }
}

constexpr std::array kVariedFormats{Format::D24S8, Format::D32S8, Format::D16S8, Format::S8};

Factor formatFactor() {
    constexpr int kOther = kVariedFormats.size();
    return ofTargets(
        {.name = "format",
         .kind = FactorKind::Setting,
         .clause = "the format is {}",
         .words = {"D24S8", "D32S8", "D16S8", "S8", "another"},
         .probes = kEveryValue},
        [](const Target& target) {
            return static_cast<int>(
                std::find(kVariedFormats.begin(), kVariedFormats.end(), target.format) -
                kVariedFormats.begin());
        },
        [](Target& target, int to) {
            target.format =
                to == kOther || !hasStencil(target.format) ? target.format : kVariedFormats[to];
        });
}

/// Completes a factor of which a route has one value.
template <class Value>
Factor ofRoute(Factor factor, const std::function<Value&(Route&)>& member,
               bool isInverted = false) {
    factor.kind = FactorKind::Setting;
    factor.valuesIn = [=](const Scene& scene) {
        Route route = scene.route;
        return only(valueOf(member(route)) ^ valueOf(isInverted));
    };
    factor.change = [=](Scene& scene, Values /*from*/, int to) {
        member(scene.route) = static_cast<Value>(to ^ valueOf(isInverted));
    };
    return factor;
}

void addRouteFactors(std::vector<Factor>& list) {
    list.push_back(ofRoute<Recording>(
        {.name = "recording",
         .rule = &rules::kStatePersists,
         .clause = "commands are recorded {}",
         .words = {"directly", "in secondary buffers", "in bundles", "on several threads"}},
        [](Route& route) -> Recording& { return route.recording; }));
    list.push_back(ofRoute<ReadBack>(
        {.name = "read_back",
         .rule = &rules::kTransfer,
         .clause = "stencil is read back {}",
         .words = {"in the usual way", "by a copy", "by sampling", "by test draws"}},
        [](Route& route) -> ReadBack& { return route.readBack; }));
    const auto addSwitch = [&](std::string_view name, std::string_view clause,
                               bool Route::*member) {
        list.push_back(ofRoute<bool>(yesOrNo(name, clause, nullptr),
                                     [member](Route& route) -> bool& { return route.*member; }));
    };
    addSwitch("reuse_targets", "the images were used before", &Route::reuseTargets);
    addSwitch("alternate_static", "static and dynamic pipelines alternate",
              &Route::alternateStatic);
    addSwitch("dynamic_rendering", "dynamic rendering is used", &Route::dynamicRendering);
    addSwitch("general_layout", "the layout is GENERAL", &Route::generalLayout);
    addSwitch("clear_buffer", "glClearBuffer is used", &Route::clearBuffer);
    addSwitch("both_faces_first", "both faces are set by one call", &Route::bothFacesFirst);
    addSwitch("split_attachment", "depth and stencil are attached one by one",
              &Route::splitAttachment);
    addSwitch("fresh_context", "the context is new", &Route::freshContext);
    addSwitch("render_passes", "BeginRenderPass is used", &Route::renderPasses);
    addSwitch("placed_resources", "the resource is placed", &Route::placedResources);
    const auto dynamic = [](bool DynamicState::*member) {
        return [member](Route& route) -> bool& { return route.dynamic.*member; };
    };
    const auto addDynamic = [&](std::string_view name, std::string_view clause,
                                bool DynamicState::*member) {
        list.push_back(
            ofRoute<bool>(yesOrNo(name, clause, &rules::kStatePersists), dynamic(member)));
    };
    addDynamic("dynamic_test", "the stencil test is enabled dynamically",
               &DynamicState::stencilTest);
    addDynamic("dynamic_ops", "the ops are dynamic", &DynamicState::ops);
    addDynamic("dynamic_read_mask", "the read mask is dynamic", &DynamicState::readMask);
    addDynamic("dynamic_write_mask", "the write mask is dynamic", &DynamicState::writeMask);
    addDynamic("dynamic_depth", "the depth state is dynamic", &DynamicState::depth);
    addDynamic("dynamic_facing", "the facing is dynamic", &DynamicState::facing);
    list.push_back(ofRoute<bool>({.name = "static_reference",
                                  .rule = &rules::kStatePersists,
                                  .clause = "the reference is {}",
                                  .words = {"dynamic", "static"}},
                                 dynamic(&DynamicState::reference), true));
}

} // namespace

void addTargetFactors(std::vector<Factor>& list) {
    list.push_back(ofTargets(
        {"storage",
         FactorKind::Setting,
         &rules::kTarget,
         "the target is a {}",
         {"texture", "cube", "renderbuffer"}},
        [](const Target& target) { return valueOf(target.storage); },
        [](Target& target, int to) { target.storage = static_cast<Storage>(to); }));
    list.push_back({"subresources",
                    FactorKind::Setting,
                    &rules::kTarget,
                    "the target has {}",
                    {"one image", "mip levels", "layers"},
                    subresourcesIn,
                    changeSubresources});
    list.push_back(ofTargets(
        {.name = "samples",
         .kind = FactorKind::Setting,
         .rule = &rules::kMultisample,
         .clause = "the target has {}",
         .words = {"1 sample", "2 samples", "4 samples", "8 samples", "16 samples", "32 samples"},
         .probes = only(2),
         .anyOther = "several samples"},
        [](const Target& target) {
            return std::countr_zero(static_cast<unsigned>(target.samples));
        },
        [](Target& target, int to) { target.samples = static_cast<int>(only(to)); }));
    list.push_back(ofScene(
        yesOrNo("odd_size", "a side of the target is odd", &rules::kTarget, FactorKind::Setting),
        anyTarget(
            [](const Target& t) { return ((t.width | t.height) & ((1 << t.levels) - 1)) != 0; }),
        [](Scene& scene) {
            resizeTargets(scene, [](int side) {
                return static_cast<int>(std::bit_ceil(static_cast<unsigned>(side)));
            });
        }));
    list.push_back(ofScene(
        yesOrNo("large", "the target is larger than 32 pixels", &rules::kTarget,
                FactorKind::Setting),
        anyTarget([](const Target& t) { return std::max(t.width, t.height) > kLargestSmallSide; }),
        [](Scene& scene) {
            resizeTargets(scene, [](int side) { return std::min(side, kLargestSmallSide); });
        }));
    addRouteFactors(list);
    list.push_back(formatFactor());
}

} // namespace stencil
