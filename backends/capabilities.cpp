#include "backends/capabilities.hpp"

namespace stencil {
void Capabilities::deriveFormatFeatures() {
    features.set(Feature::FormatS8, offers(Format::S8));
    features.set(Feature::FormatD16S8, offers(Format::D16S8));
    features.set(Feature::FormatD24S8, offers(Format::D24S8));
    features.set(Feature::FormatD32S8, offers(Format::D32S8));
    features.set(Feature::OtherWidths,
                 offers(Format::S1) || offers(Format::S4) || offers(Format::S16));
    features.set(Feature::Direct3d9Formats, offers(Format::D15S1) || offers(Format::D24X4S4) ||
                                                offers(Format::D24FS8) || offers(Format::Intz));
}

bool Capabilities::canSample(const Target& target, Aspect aspect) const {
    const auto support = formats.find(target.format);
    if (support == formats.end() ||
        (target.storage != Storage::Texture && !profile().samplesAnyStorage)) {
        return false;
    }
    const unsigned counts =
        aspect == Aspect::Stencil ? support->second.sampledStencil : support->second.sampledDepth;
    return (counts & target.samples) != 0;
}

Format Capabilities::ownFormatFor(Format format) const {
    if (format != Format::Common) {
        return format;
    }
    return offers(Format::D24S8) ? Format::D24S8 : Format::D32S8;
}

Scene withDeviceFormats(Scene scene, const Capabilities& capabilities) {
    for (Target& target : scene.targets) {
        target.format = capabilities.ownFormatFor(target.format);
    }
    return scene;
}

} // namespace stencil
