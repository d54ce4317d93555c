#include "suite/catalog/random_scene.hpp"

#include "suite/catalog/direct3d_scene.hpp"
#include "suite/catalog/scene_grower.hpp"
#include "suite/catalog/swarm_scene.hpp"

#include <fmt/format.h>

#include <charconv>

namespace stencil {
namespace {

constexpr auto kPrefixes = nameList("fuzz.seed/", "fuzz.v2/", "fuzz.v3/", "fuzz.v4/", "fuzz.v5/");

/// Whether the scene does something that was invalid when this generator was released. When a rule
/// of validation becomes a feature, that feature goes into this list.
bool wasInvalid(const FeatureSet& used) {
    using enum Feature;
    constexpr std::array kRefused{ManyViews,
                                  WritesReadOnly,
                                  FeedbackLoops,
                                  ClearsMissingAspect,
                                  RenderbufferUploads,
                                  SamplingRenderbuffers,
                                  MultisampledBufferCopies,
                                  MultisampledBlits,
                                  LayeredResolves,
                                  ResolvesBesideUnusedAspect,
                                  FetchingCubeFaces};
    return std::any_of(kRefused.begin(), kRefused.end(),
                       [&](Feature feature) { return used.has(feature); });
}

class FirstStyle final : public GrowthStyle {
    bool allows(const FeatureSet& used) const override { return !wasInvalid(used); }
};

} // namespace

Scene randomScene(const RandomId& id) {
    Random random(digestOf(randomCaseName(id)));
    switch (id.generator) {
    case 1: return growScene(random, FirstStyle());
    case 2: return swarmScene(random);
    case 3: return direct3dScene(random);
    case 4: return routedScene(random);
    default: return rareScene(random);
    }
}

std::string randomCaseName(const RandomId& id) {
    return fmt::format("{}{}/{}", kPrefixes.at(id.generator - 1), id.seed, id.index);
}

std::optional<RandomId> parseRandomCaseName(std::string_view name) {
    for (RandomId id; id.generator <= kRandomGenerators; ++id.generator) {
        const std::string_view prefix = kPrefixes.at(id.generator - 1);
        if (name.starts_with(prefix)) {
            const char* end = name.data() + name.size();
            const char* slash = std::from_chars(name.data() + prefix.size(), end, id.seed).ptr;
            std::from_chars(std::min(slash + 1, end), end, id.index);
            return randomCaseName(id) == name ? std::optional(id) : std::nullopt;
        }
    }
    return std::nullopt;
}

} // namespace stencil
