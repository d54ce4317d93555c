#include "backends/plan.hpp"

#include "backends/lowering.hpp"

#include <bit>

namespace stencil {
namespace {

using Encoding = Assembly::Encoding;

/// Appends the commands that bring an aspect into images that the device can copy out.
class ReadPlanner {
  public:
    ReadPlanner(Lowering& lowering, const Capabilities& capabilities, std::vector<Read>& reads)
        : lowering_(lowering), capabilities_(capabilities), reads_(reads) {}

    Encoding stencil(const Place& place) {
        const Target target = lowering_.scene().targetOf(place);
        const ReadBack wanted = lowering_.scene().route.readBack;
        if (wanted == ReadBack::Sampling && capabilities_.canSample(target, Aspect::Stencil)) {
            fetch(place, Aspect::Stencil);
            return Encoding::Nibbles;
        }
        if (wanted != ReadBack::TestDraws && canCopy(target)) {
            reads_.push_back({place, Aspect::Stencil});
            return Encoding::Plain;
        }
        color(drawBits(place));
        return Encoding::AddedBits;
    }

    /// Nothing where the device has no way to read it.
    std::optional<Encoding> depth(Place place) {
        const Target target = lowering_.scene().targetOf(place);
        if (canCopy(target) || (capabilities_.copiesDepth && target.samples == 1)) {
            reads_.push_back({place, Aspect::Depth});
            return Encoding::Plain;
        }
        if (!capabilities_.canSample(target, Aspect::Depth)) {
            // A renderbuffer or a cube face can be blitted to a texture, which a shader can read.
            const bool textureWouldHelp =
                target.samples == 1 && capabilities_.has(Feature::Blit) &&
                capabilities_.canSample({.format = target.format}, Aspect::Depth);
            if (!textureWouldHelp) {
                return std::nullopt;
            }
            const Place texture = scratch(place, {.format = target.format, .color = false});
            lowering_.add(
                Copy{.from = place, .to = texture, .stencil = false, .method = Copy::Method::Blit});
            place = texture;
        }
        fetch(place, Aspect::Depth);
        return capabilities_.profile().roundsColorToNearest ? Encoding::FloatBytes
                                                            : Encoding::FixedPoint;
    }

    Encoding color(const Place& place) {
        if (lowering_.scene().targetOf(place).samples == 1) {
            reads_.push_back({place, Aspect::Color});
        } else {
            fetch(place, Aspect::Color);
        }
        return Encoding::Plain;
    }

  private:
    bool canCopy(const Target& target) const {
        return target.samples == 1 && capabilities_.has(Feature::ReadCopy) &&
               capabilities_.formats.at(target.format).transfers;
    }

    Place scratch(const Place& sizeOf, Target target) {
        const Rect extent = lowering_.scene().extentOf(sizeOf);
        target.width = extent.width;
        target.height = extent.height;
        return lowering_.addTarget(target);
    }

    void fetch(const Place& place, Aspect aspect) {
        const int samples = lowering_.scene().targetOf(place).samples;
        const Place first = scratch(place, {.format = Format::None, .layers = samples});
        lowering_.add(SetState{});
        for (int sample = 0; sample < samples; ++sample) {
            lowering_.add(BeginPass{
                .at = first.plusLayers(sample), .clearColor = Color{}, .ignoresRoute = true});
            lowering_.add(
                Draw{.quads = {{lowering_.scene().extentOf(place)}},
                     .shader = {.effect = Effect::Fetch, .source = {place, aspect, sample}}});
            lowering_.add(EndPass{});
            reads_.push_back({first.plusLayers(sample), Aspect::Color});
        }
    }

    /// One draw a bit, which passes where the bit is set.
    Place drawBits(const Place& place) {
        const Target target = lowering_.scene().targetOf(place);
        const Place sum = scratch(place, {.format = Format::None, .samples = target.samples});
        lowering_.add(
            BeginPass{.at = place, .clearColor = Color{}, .colorAt = sum, .ignoresRoute = true});
        const int bits = capabilities_.dialect.stencilBits(target.format);
        for (int bit = 0; bit < bits; ++bit) {
            const FaceState test{
                .compare = CompareOp::Equal, .reference = (1 << bits) - 1, .readMask = 1U << bit};
            Color weight{};
            weight[bit / 4] = static_cast<std::uint8_t>(16 << bit % 4);
            lowering_.add(
                SetState{{.stencilTest = true, .front = test, .back = test, .blend = Blend::Add}});
            lowering_.add(Draw{.quads = {{target.extent(place.level)}}, .color = weight});
        }
        lowering_.add(EndPass{});
        return sum;
    }

    Lowering& lowering_;
    const Capabilities& capabilities_;
    std::vector<Read>& reads_;
};

ReadBack readBackOf(Encoding ofStencil) {
    if (ofStencil == Encoding::Plain) {
        return ReadBack::Copy;
    }
    return ofStencil == Encoding::Nibbles ? ReadBack::Sampling : ReadBack::TestDraws;
}

template <class T> void append(std::vector<T>& to, std::vector<T>& from) {
    if (to.empty()) {
        to = std::move(from);
    } else {
        to.insert(to.end(), from.begin(), from.end());
    }
}

template <class T, class Decode>
void appendDecoded(std::vector<T>& to, const std::vector<Color>& colors, Decode decode) {
    const std::size_t start = to.size();
    to.resize(start + colors.size());
    std::transform(colors.begin(), colors.end(), to.begin() + static_cast<std::ptrdiff_t>(start),
                   decode);
}

/// The reverse of FETCH_DEPTH in backends/shaders/draw.frag.
float depthOfFixedPoint(Color color) {
    constexpr int kOne = 1 << 26;
    const int fixedPoint =
        color[0] / 2 | color[1] / 2 << 7 | color[2] / 2 << 14 | color[3] / 2 << 21;
    return static_cast<float>(static_cast<double>(fixedPoint - kOne) / kOne);
}

void appendSample(Encoding encoding, Surface& read, Surface& surface) {
    switch (encoding) {
    case Encoding::Plain:
        append(surface.stencil, read.stencil);
        append(surface.depth, read.depth);
        append(surface.color, read.color);
        surface.depthConversions = std::max(surface.depthConversions, read.depthConversions);
        break;
    case Encoding::Nibbles:
        appendDecoded(surface.stencil, read.color, [](Color c) {
            return static_cast<StencilValue>((c[0] + 8) / 17 | (c[1] + 8) / 17 << 4);
        });
        break;
    case Encoding::FloatBytes:
        // The fetch, and the blit that may have come before it.
        surface.depthConversions = 2;
        appendDecoded(surface.depth, read.color, [](Color c) { return std::bit_cast<float>(c); });
        break;
    case Encoding::FixedPoint:
        surface.depthConversions = 2;
        appendDecoded(surface.depth, read.color, depthOfFixedPoint);
        break;
    case Encoding::AddedBits:
        appendDecoded(surface.stencil, read.color, [](Color c) {
            return static_cast<StencilValue>((c[0] + 8) / 16 | (c[1] + 8) / 16 << 4 |
                                             (c[2] + 8) / 16 << 8 | (c[3] + 8) / 16 << 12);
        });
        break;
    }
}

} // namespace

Plan::Plan(const Scene& scene, const Capabilities& capabilities, unsigned exactEdges) {
    Lowering lowering(scene, capabilities, exactEdges);
    for (const Command& command : scene.commands) {
        lowering.add(command);
    }
    ReadPlanner planner(lowering, capabilities, job_.reads);
    for (const Place& place : scene.places()) {
        const Target& target = scene.targetOf(place);
        for (const Aspect aspect : allOf<Aspect>()) {
            if (!target.has(aspect) || (scene.stencilOnly && aspect != Aspect::Stencil)) {
                continue;
            }
            const std::size_t firstRead = job_.reads.size();
            std::optional<Encoding> encoding;
            if (aspect == Aspect::Stencil) {
                encoding = planner.stencil(place);
                outline_.stencilReadBy = nameOf(readBackOf(*encoding));
            } else {
                encoding = aspect == Aspect::Depth ? planner.depth(place) : planner.color(place);
            }
            if (encoding) {
                assemblies_.push_back({outline_.surfaces.size(), *encoding, firstRead});
            }
        }
        outline_.surfaces.push_back({.place = place,
                                     .grid = gridOf(target, place.level),
                                     .depthUploadedByDraws = lowering.hasUploadedDepthByDraws()});
    }
    job_.scene = std::move(lowering).finish();
}

Frame Plan::assemble(Frame reads) const {
    Frame frame = outline_;
    frame.measurements = std::move(reads.measurements);
    for (const Assembly& assembly : assemblies_) {
        Surface& surface = frame.surfaces[assembly.surface];
        for (int sample = 0; sample < surface.grid.samples; ++sample) {
            appendSample(assembly.encoding, reads.surfaces.at(assembly.firstRead + sample),
                         surface);
        }
    }
    return frame;
}

} // namespace stencil
