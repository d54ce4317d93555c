#pragma once

#include "backends/features.hpp"
#include "backends/topic.hpp"
#include "reference/api.hpp"

#include <map>

namespace stencil {

/// What happens to a scene that uses a feature.
enum class Availability : std::uint8_t {
    /// Every device must have the feature. On one that has not, the case fails.
    Mandatory,
    /// On a device without the feature, the case is skipped.
    Optional,
    /// The API makes no such distinction, and the result is the same, so the case runs. For
    /// example, Vulkan makes a renderbuffer as it makes any other image.
    Ignored,
    /// The API lacks or forbids it, and the case is skipped.
    Absent
};

/// One field of `Route`, or one value of a field, that an API acts on.
struct RouteOption {
    /// The field's key in scene files.
    std::string_view key;
    bool (*isUsedBy)(const Route&);
    /// What a scene with this option needs. Without a feature, other APIs cannot skip the scene:
    /// they run it as if the option were off.
    std::optional<Feature> feature;
};

/// What shared code needs to know of an API, whichever device it runs on. A profile is in the
/// folder of its backend, and is built even where the backend is not. What changes the expected
/// image is in `ApiRules` instead, since the model cannot see a profile.
struct ApiProfile {
    // A feature that is in none of these three is absent.
    FeatureSet mandatory;
    FeatureSet optional;
    FeatureSet ignored;

    /// What the API forbids of features that it has one by one, or nothing. It may be null.
    std::string_view (*findForbidden)(const Scene&) = nullptr;

    /// Mandatory features that stand or fall together, by the name of what they all rest on.
    std::map<std::string_view, FeatureSet> foundations;

    /// The sample counts that every format must offer, or-ed together.
    unsigned mandatorySamples = 0;
    /// Every format must offer a renderbuffer with this many samples, or with some larger count.
    int leastRenderbufferSamples = 0;

    /// Whether one call can copy, blit or buffer several layers. If not, the plan makes one for
    /// each.
    bool copiesLayersAtOnce = false;
    bool blitsLayersAtOnce = false;
    bool buffersLayersAtOnce = false;
    /// Whether a copy of less than a whole image moves depth and stencil one by one.
    bool copiesPlacesByAspect = false;
    /// Whether the backend's shaders can read a cube face, or a renderbuffer.
    bool samplesAnyStorage = false;
    /// Whether a shader's colour must be rounded to the nearest byte. Then the backend's shader
    /// fetches depth as `Encoding::FloatBytes`, and otherwise as `Encoding::FixedPoint`.
    bool roundsColorToNearest = false;
    /// Whether only an extension can copy stencil out. Then only a scene that asks for a copy gets
    /// one, and the others are read in the way that every device of the API has.
    bool copiesOutOnlyOnRequest = false;
    /// Whether a clear always takes the whole view. Then the plan draws where less is cleared.
    bool clearsWholeViewsOnly = false;
    /// Whether only a load op clears. Then the plan draws for each clear inside a pass.
    bool clearsOnlyByLoad = false;
    /// Whether the host can write and read only stencil. Then the plan draws and fetches depth.
    bool copiesOnlyStencil = false;
    /// Whether nothing copies a window's stencil. Then test draws paint it over its own colour.
    bool readsWindowInPlace = false;
    /// Whether the device is in a browser, which each worker starts anew.
    bool runsInBrowser = false;
    /// Whether a run leaves the API out unless `--api` asks for it.
    bool runsOnlyOnRequest = false;

    std::vector<RouteOption> routeOptions;

    /// Where the specification deals with a topic. Write it as a switch with no default.
    std::string_view (*placeOf)(Topic) = nullptr;
    /// Its address. One that ends in "#" takes a place's first word, and a PDF its first section.
    std::string_view specification;
    /// For places that are in another document, or whose anchors are not their names: the address,
    /// by the end of the place's first part, with or without its section. An address that starts
    /// with
    /// "#" is in the specification, and one that ends in "-" takes the section.
    std::map<std::string_view, std::string_view> addresses;

    /// Environment variables that choose the driver, and so belong in a command that replays a bug.
    std::vector<const char*> driverVariables;
    /// Variables that a worker needs, as name and value. One that the user has set keeps its value.
    std::map<std::string, std::string> workerEnvironment;

    /// In lower case, how the API's enumerators begin: scene files may keep such a prefix.
    std::vector<std::string_view> enumPrefixes;
    /// The API's own words for the values of scene files, where they differ from ours.
    std::map<std::string_view, std::string_view> spellings;

    Availability availabilityOf(Feature feature) const;
    std::string linkTo(Topic topic) const;
};

const ApiProfile& profileOf(Api api);

// One for each API, in the folder of its backend.
const ApiProfile& vulkanProfile();
const ApiProfile& openGlProfile();
const ApiProfile& glesProfile();
const ApiProfile& d3d12Profile();
const ApiProfile& d3d11Profile();
const ApiProfile& d3d9Profile();
const ApiProfile& webGlProfile();
const ApiProfile& webGl2Profile();
const ApiProfile& webGpuProfile();

} // namespace stencil
