#pragma once

#include "backends/helper.hpp"
#include "backends/profile.hpp"
#include "reference/dialect.hpp"

#include <map>
#include <set>

namespace stencil {

/// Sample counts are sets: the bit of value n is set if n samples are offered.
struct FormatSupport {
    unsigned textureSamples = 0;
    unsigned renderbufferSamples = 0;
    /// Where a shader can read the aspect.
    unsigned sampledStencil = 0;
    unsigned sampledDepth = 0;
    bool transfers = true;
    bool blits = true;
    bool cubes = true;
    bool multisampledLayers = true;
    bool copiesThroughBuffer = true;
    /// Whether the host can write and read the format at all.
    bool reachesHost = true;
    /// Off once a round trip through buffers has failed calibration.
    bool trustsBuffers = true;

    bool copiesWithBuffers() const { return transfers && reachesHost && trustsBuffers; }
};

/// What one device can do.
struct Capabilities {
    Dialect dialect;
    FeatureSet features;
    /// `Format::None` describes the colour image.
    std::map<Format, FormatSupport> formats;
    int maxSize = 4096;
    int maxViewport = 4096;
    int maxLayers = 256;
    /// Of one pass, where that is less.
    int maxPassLayers = INT32_MAX;
    /// Depth can be copied out even if stencil cannot.
    bool copiesDepth = false;
    /// Optional in the profile, but required by the version of the API that the device claims.
    FeatureSet requiredByVersion;
    /// The same for sample counts, or-ed together.
    unsigned samplesRequiredByVersion = 0;
    std::set<StencilOp> lackedOps;
    /// For a feature that is off only because a tool is missing: the tool, which the skip names.
    std::map<Feature, std::string_view> missingTools;
    /// Whether a shader can read one sample of a colour image. If not, the plan resolves colour.
    bool fetchesSamples = true;
    /// These failed calibration. The plan takes another way where there is one, and leaves depth
    /// or colour unread where there is none.
    Helpers avoided;

    const ApiProfile& profile() const { return profileOf(dialect.api); }
    bool has(Feature feature) const { return features.has(feature); }
    bool offers(Format format) const { return formats.contains(format); }
    /// The format itself, unless it is `Format::Common`.
    Format ownFormatFor(Format format) const;
    /// Sets the features that say which formats there are.
    void deriveFormatFeatures();
    bool canSample(const Target& target, Aspect aspect) const;
};

/// Replaces `Format::Common` by the device's own.
Scene withDeviceFormats(Scene scene, const Capabilities& capabilities);

} // namespace stencil
