#include "suite/causes/factor_builders.hpp"
#include "suite/causes/target_edits.hpp"

#include <bit>

// The shape of the targets.
namespace stencil {
namespace {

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

template <int kSide>
Factor sideOver(std::string_view name, std::string_view clause, FactorKind kind) {
    return ofScene(
        yesOrNo(name, clause, &rules::kTarget, kind),
        anyTarget([](const Target& t) { return std::max(t.width, t.height) > kSide; }),
        [](Scene& scene) { resizeTargets(scene, [](int side) { return std::min(side, kSide); }); });
}

template <int kCount>
Factor layersOver(std::string_view name, std::string_view clause, FactorKind kind) {
    return ofScene(yesOrNo(name, clause, &rules::kTarget, kind),
                   anyTarget([](const Target& target) { return target.layers > kCount; }),
                   [](Scene& scene) {
                       for (Target& target : scene.targets) {
                           target.layers = std::min(target.layers, kCount);
                       }
                       fitCommandsToTargets(scene);
                   });
}

/// One step of each scale sorts failures. The others only say where the bug begins.
void addSizeFactors(std::vector<Factor>& list) {
    using enum FactorKind;
    list.push_back(sideOver<32>("large", "the target is larger than 32 pixels", Setting));
    list.push_back(refining(
        {"large"}, sideOver<256>("side_256", "a side of the target is over 256 pixels", Detail)));
    list.push_back(
        refining({"large", "side_256"},
                 sideOver<1024>("side_1024", "a side of the target is over 1,024 pixels", Detail)));
    list.push_back(
        refining({"subresources"},
                 layersOver<8>("many_layers", "the target has more than 8 layers", Setting)));
    list.push_back(
        refining({"subresources", "many_layers"},
                 layersOver<64>("layers_64", "the target has more than 64 layers", Detail)));
}

constexpr std::array kVariedFormats{Format::D24S8,  Format::D32S8, Format::D16S8,   Format::S8,
                                    Format::D24FS8, Format::Intz,  Format::D24X4S4, Format::D15S1};

Factor formatFactor() {
    constexpr int kOther = kVariedFormats.size();
    return ofTargets(
        {.name = "format",
         .kind = FactorKind::Setting,
         .clause = "the format is {}",
         .words = {"D24S8", "D32S8", "D16S8", "S8", "D24FS8", "INTZ", "D24X4S4", "D15S1",
                   "another"},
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

} // namespace

void addTargetFactors(std::vector<Factor>& list) {
    list.push_back(ofTargets(
        {"storage",
         FactorKind::Setting,
         &rules::kTarget,
         "the target is a {}",
         {"texture", "cube", "renderbuffer", "window"}},
        [](const Target& target) { return valueOf(target.storage); },
        [](Target& target, int to) { target.storage = static_cast<Storage>(to); }));
    list.push_back(ofTargets(
        yesOrNo("preserved", "the canvas is preserved", &rules::kDefinedContents),
        [](const Target& target) { return valueOf(target.preserved); },
        [](Target& target, int to) { target.preserved = to != 0; }));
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
    addSizeFactors(list);
    addRouteFactors(list);
    list.push_back(formatFactor());
}

} // namespace stencil
