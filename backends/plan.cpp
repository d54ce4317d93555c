#include "backends/plan.hpp"

#include "backends/lowering.hpp"

#include <bit>
#include <span>

namespace stencil {
namespace {

using Encoding = Assembly::Encoding;

constexpr int kChannels = 4;

State testOfEquality(int reference, std::uint32_t mask) {
    const FaceState test{.compare = CompareOp::Equal, .reference = reference, .readMask = mask};
    return {.stencilTest = true, .front = test, .back = test, .blend = Blend::Add};
}

/// Passes where the bit is set.
State testOfBit(int bit, int bits) { return testOfEquality((1 << bits) - 1, 1U << bit); }

/// Appends the commands that bring an aspect into images that the device can copy out.
class ReadPlanner {
  public:
    ReadPlanner(Lowering& lowering, const Capabilities& capabilities, std::vector<Read>& reads,
                Helpers& used)
        : lowering_(lowering), capabilities_(capabilities), reads_(reads), used_(used) {}

    /// Nothing where the device has no way to read the aspect.
    std::optional<Encoding> read(const Place& place, Aspect aspect) {
        if (lowering_.scene().targetOf(place).samples > 1 &&
            !capabilities_.has(Feature::Multisample)) {
            return std::nullopt;
        }
        if (lowering_.scene().targetOf(place).storage == Storage::Window &&
            capabilities_.profile().readsWindowInPlace) {
            return readInPlace(place, aspect);
        }
        switch (aspect) {
        case Aspect::Stencil: return stencil(outOfWindow(place, aspect));
        case Aspect::Depth: return depth(outOfWindow(place, aspect));
        case Aspect::Color: break;
        }
        if (lowering_.scene().targetOf(place).samples > 1 &&
            (avoids(Helper::MultisampledColorFetch) || !capabilities_.fetchesSamples)) {
            return std::nullopt;
        }
        return color(place);
    }

  private:
    bool avoids(Helper helper) const { return capabilities_.avoided.contains(helper); }

    /// A window takes no other colour attachment and has no texture, so only a copy can read it.
    Place outOfWindow(const Place& place, Aspect aspect) {
        const Target target = lowering_.scene().targetOf(place);
        const bool isCopied = lowering_.scene().route.readBack <= ReadBack::Copy &&
                              canCopy(target) && !capabilities_.profile().copiesOutOnlyOnRequest;
        if (target.storage != Storage::Window || isCopied) {
            return place;
        }
        const Place texture = scratch(place, {.format = target.format, .color = false});
        lowering_.add(Copy{.from = place,
                           .to = texture,
                           .stencil = aspect == Aspect::Stencil,
                           .depth = aspect == Aspect::Depth,
                           .method = Copy::Method::Blit});
        return texture;
    }

    /// Stencil comes first, and sets the window's colour aside before it paints over it.
    std::optional<Encoding> readInPlace(const Place& window, Aspect aspect) {
        if (aspect == Aspect::Depth) {
            return std::nullopt;
        }
        if (aspect == Aspect::Color) {
            return color(colorOfWindow_.value_or(window));
        }
        colorOfWindow_ = scratch(window, {.format = Format::None});
        lowering_.add(
            Copy{.from = window, .to = *colorOfWindow_, .stencil = false, .depth = false});
        used_.insert(Helper::TestDraws);
        drawBits(window, window);
        return Encoding::AddedBits;
    }

    Encoding stencil(const Place& place) {
        const Target target = lowering_.scene().targetOf(place);
        const bool single = target.samples == 1;
        const Helper byFetch = single ? Helper::StencilFetch : Helper::MultisampledStencilFetch;
        const Helper byDraws = single ? Helper::TestDraws : Helper::MultisampledTestDraws;
        const ReadBack wanted = lowering_.scene().route.readBack;
        const bool canFetch = capabilities_.canSample(target, Aspect::Stencil);
        const bool asksForFetch = wanted == ReadBack::Sampling && canFetch;
        const bool prefersCopy = wanted == ReadBack::Copy ||
                                 !capabilities_.profile().copiesOutOnlyOnRequest || avoids(byDraws);
        if (!asksForFetch && wanted != ReadBack::TestDraws && prefersCopy && canCopy(target)) {
            reads_.push_back({place, Aspect::Stencil});
            return Encoding::Plain;
        }
        if (asksForFetch ||
            (wanted == ReadBack::Any && canFetch && avoids(byDraws) && !avoids(byFetch))) {
            used_.insert(byFetch);
            fetch(place, Aspect::Stencil);
            return Encoding::Nibbles;
        }
        used_.insert(byDraws);
        if (!single && !capabilities_.fetchesSamples) {
            resolveBits(place);
            return Encoding::ResolvedBits;
        }
        drawBits(place, scratch(place, {.format = Format::None, .samples = target.samples}));
        return Encoding::AddedBits;
    }

    std::optional<Encoding> depth(Place place) {
        const Target target = lowering_.scene().targetOf(place);
        const ApiProfile& profile = capabilities_.profile();
        if ((canCopy(target) && !profile.copiesOutOnlyOnRequest && !profile.copiesOnlyStencil) ||
            (capabilities_.copiesDepth && target.samples == 1)) {
            reads_.push_back({place, Aspect::Depth});
            return Encoding::Plain;
        }
        const Helper byFetch =
            target.samples == 1 ? Helper::DepthFetch : Helper::MultisampledDepthFetch;
        if (avoids(byFetch)) {
            return std::nullopt;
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
        used_.insert(byFetch);
        fetch(place, Aspect::Depth);
        return capabilities_.profile().roundsColorToNearest ? Encoding::FloatBytes
                                                            : Encoding::FixedPoint;
    }

    Encoding color(const Place& place) {
        if (lowering_.scene().targetOf(place).samples == 1) {
            reads_.push_back({place, Aspect::Color});
        } else {
            used_.insert(Helper::MultisampledColorFetch);
            fetch(place, Aspect::Color);
        }
        return Encoding::Plain;
    }

    bool canCopy(const Target& target) const {
        return target.samples == 1 && capabilities_.has(Feature::ReadCopy) &&
               capabilities_.formats.at(target.format).copiesWithBuffers();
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
    void drawBits(const Place& place, const Place& sum) {
        const Target target = lowering_.scene().targetOf(place);
        lowering_.add(
            BeginPass{.at = place, .clearColor = Color{}, .colorAt = sum, .ignoresRoute = true});
        const int bits = capabilities_.dialect.stencilBits(target.format);
        const auto addWhere = [&](const State& test, int value, int bit) {
            Color weight{};
            weight[bit / 4] = static_cast<std::uint8_t>(16 * value << bit % 4);
            lowering_.add(SetState{test});
            lowering_.add(Draw{.quads = {{target.extent(place.level)}}, .color = weight});
        };
        // Each mask needs a pipeline, and multisampled ones are slow to compile.
        const bool testsPairs = target.samples > 1 && bits % 2 == 0;
        for (int bit = 0; bit < bits; bit += testsPairs ? 2 : 1) {
            if (!testsPairs) {
                addWhere(testOfBit(bit, bits), 1, bit);
                continue;
            }
            for (const int value : {1, 2, 3}) {
                addWhere(testOfEquality(value << bit, 3U << bit), value, bit);
            }
        }
        lowering_.add(EndPass{});
        color(sum);
    }

    /// A resolve averages, so each round lights one sample alone, with a channel for each bit.
    void resolveBits(const Place& place) {
        const Target target = lowering_.scene().targetOf(place);
        const Place lit = scratch(place, {.format = Format::None, .samples = target.samples});
        const int bits = capabilities_.dialect.stencilBits(target.format);
        for (int sample = 0; sample < target.samples; ++sample) {
            for (const int firstBit : {0, kChannels}) {
                const Place resolved = scratch(place, {.format = Format::None});
                lowering_.add(BeginPass{.at = place,
                                        .clearColor = Color{},
                                        .colorAt = lit,
                                        .resolveTo = resolved,
                                        .ignoresRoute = true});
                for (int bit = firstBit; bit < std::min(firstBit + kChannels, bits); ++bit) {
                    State state = testOfBit(bit, bits);
                    state.sampleMask = 1U << sample;
                    Color light{};
                    light[bit - firstBit] = 255;
                    lowering_.add(SetState{state});
                    lowering_.add(Draw{.quads = {{target.extent()}}, .color = light});
                }
                lowering_.add(EndPass{});
                reads_.push_back({resolved, Aspect::Color});
            }
        }
    }

    Lowering& lowering_;
    const Capabilities& capabilities_;
    std::vector<Read>& reads_;
    Helpers& used_;
    std::optional<Place> colorOfWindow_;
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

StencilValue nibbleOfLitChannels(Color color) {
    // One sample of 16 leaves 16 in its channel.
    constexpr int kLeastLight = 4;
    unsigned nibble = 0;
    for (int channel = 0; channel < kChannels; ++channel) {
        nibble |= color[channel] >= kLeastLight ? 1U << channel : 0U;
    }
    return static_cast<StencilValue>(nibble);
}

void appendSample(Encoding encoding, std::span<Surface> reads, Surface& surface) {
    Surface& read = reads.front();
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
    case Encoding::ResolvedBits:
        for (std::size_t i = 0; i < read.color.size(); ++i) {
            surface.stencil.push_back(nibbleOfLitChannels(read.color[i]) |
                                      nibbleOfLitChannels(reads[1].color[i]) << kChannels);
        }
        break;
    }
}

} // namespace

Plan::Plan(const Scene& scene, const Capabilities& capabilities, unsigned exactEdges) {
    Lowering lowering(scene, capabilities, exactEdges);
    for (const Command& command : scene.commands) {
        starts_.push_back(lowering.scene().commands.size());
        lowering.add(command);
    }
    starts_.push_back(lowering.scene().commands.size());
    if (lowering.hasUploadedByDraws()) {
        helpers_.insert(Helper::UploadDraws);
    }
    ReadPlanner planner(lowering, capabilities, job_.reads, helpers_);
    for (const Place& place : scene.places()) {
        const Target& target = scene.targetOf(place);
        for (const Aspect aspect : allOf<Aspect>()) {
            if (!target.has(aspect) || (scene.stencilOnly && aspect != Aspect::Stencil)) {
                continue;
            }
            const std::size_t firstRead = job_.reads.size();
            if (const std::optional<Encoding> encoding = planner.read(place, aspect)) {
                assemblies_.push_back({outline_.surfaces.size(), *encoding, firstRead, aspect});
                if (aspect == Aspect::Stencil) {
                    outline_.stencilReadBy = nameOf(readBackOf(*encoding));
                }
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
            appendSample(
                assembly.encoding,
                {&reads.surfaces.at(assembly.firstReadOf(sample)), assembly.readsForEachSample()},
                surface);
        }
    }
    return frame;
}

} // namespace stencil
