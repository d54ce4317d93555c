#include "backends/lowering.hpp"

#include <utility>

namespace stencil {
namespace {

constexpr int kNibble = 4;

/// For each value of the nibble at `shift`, the quads that cover its pixels in `area`. Equal runs
/// in neighbouring rows are joined.
std::array<std::vector<Quad>, 16> quadsByNibble(const std::vector<StencilValue>& values,
                                                const Rect& area, int shift) {
    const Grid grid{area.width, area.height};
    const auto nibbleAt = [&](int x, int y) { return values[grid.index(x, y)] >> shift & 15; };
    std::array<std::vector<Quad>, 16> quads;
    std::vector<std::size_t> startedAtColumn(area.width);
    for (int y = 0; y < area.height; ++y) {
        for (int start = 0, end = 0; start < area.width; start = end) {
            while (end < area.width && nibbleAt(end, y) == nibbleAt(start, y)) {
                ++end;
            }
            const Rect run{area.x + start, area.y + y, end - start, 1};
            std::vector<Quad>& own = quads[nibbleAt(start, y)];
            std::size_t& above = startedAtColumn[start];
            if (above < own.size() && own[above].rect.x == run.x &&
                own[above].rect.bottom() == run.y && own[above].rect.width == run.width) {
                ++own[above].rect.height;
            } else {
                above = own.size();
                own.push_back({run});
            }
        }
    }
    return quads;
}

/// With one reference and one pair of masks, the face that is drawn keeps its own.
void shareFaceValues(const Draw& draw, State& state) {
    const Face shown = showsFace(draw, state, Face::Front) ? Face::Front : Face::Back;
    FaceState& other = state.face(opposite(shown));
    const bool wroteBefore = state.mayWriteStencil();
    other.reference = state.face(shown).reference;
    other.readMask = state.face(shown).readMask;
    other.writeMask = state.face(shown).writeMask;
    if (!wroteBefore && state.mayWriteStencil()) {
        // Its own mask of 0 is what made these ops legal in a read-only pass.
        other.fail = other.depthFail = other.pass = StencilOp::Keep;
    }
}

} // namespace

Lowering::Lowering(const Scene& original, const Capabilities& capabilities, unsigned exactEdges)
    : capabilities_(capabilities),
      exactEdges_(exactEdges), scene_{.targets = original.targets, .route = original.route} {
    scene_.commands.reserve(original.commands.size() + 8);
    for (const Place& place : original.places()) {
        if (original.targetOf(place).color) {
            add(BeginPass{.at = place,
                          .stencil = {.attached = false},
                          .depth = {.attached = false},
                          .clearColor = Color{},
                          .ignoresRoute = true});
            add(EndPass{});
        }
    }
}

Place Lowering::addTarget(const Target& target) {
    scene_.targets.push_back(target);
    return {static_cast<int>(scene_.targets.size()) - 1};
}

void Lowering::add(const Command& command) {
    std::visit(Overloaded{[&](const SetState& set) { wanted_ = set.state; },
                          [&](const Draw& draw) { addDraw(draw, wanted_); },
                          [&](const Clear& clear) { addClear(clear); },
                          [&](const Upload& upload) { addUpload(upload); },
                          [&](const Copy& copy) { addCopy(copy); },
                          [&](const BeginPass& pass) { addPass(pass); },
                          [&](const EndPass& end) { scene_.commands.emplace_back(end); },
                          [&](const ClearImage& clear) { scene_.commands.emplace_back(clear); },
                          [&](const Flush& flush) { scene_.commands.emplace_back(flush); }},
               command);
}

void Lowering::addUpload(const Upload& upload) {
    if (!canCopy(upload)) {
        uploadByDraws(upload);
    } else if (upload.depth && capabilities_.profile().copiesOnlyStencil) {
        uploadByDraws({.at = upload.at, .area = upload.area, .depth = upload.depth});
        if (upload.stencil) {
            std::get<Upload>(scene_.commands.emplace_back(upload)).depth.reset();
        }
    } else {
        scene_.commands.emplace_back(upload);
    }
}

void Lowering::addPass(BeginPass begin) {
    pass_.emplace(scene_, begin);
    if (!capabilities_.profile().clearsWholeViewsOnly || !loadsPartOfView(*pass_)) {
        scene_.commands.emplace_back(begin);
        return;
    }
    const Clear loaded{begin.loadedStencil(), begin.loadedDepth()};
    const std::optional<Color> color = std::exchange(begin.clearColor, std::nullopt);
    for (AspectUse* use : {&begin.stencil, &begin.depth}) {
        use->load = use->load == LoadOp::Clear ? LoadOp::Load : use->load;
    }
    scene_.commands.emplace_back(begin);
    clearByDraws(loaded, color);
}

void Lowering::addClear(const Clear& clear) {
    const ApiProfile& profile = capabilities_.profile();
    if (profile.clearsOnlyByLoad ||
        (profile.clearsWholeViewsOnly && clearsPartOfView(*pass_, clear))) {
        clearByDraws(clear, std::nullopt);
    } else {
        send(wanted_);
        scene_.commands.emplace_back(clear);
    }
}

void Lowering::clearByDraws(const Clear& clear, std::optional<Color> color) {
    uploadedByDraws_ = true;
    uploadedDepthByDraws_ = uploadedDepthByDraws_ || clear.depth;
    const std::uint32_t max = (1U << capabilities_.dialect.stencilBits(pass_->target.format)) - 1;
    const FaceState replace{.pass = StencilOp::Replace,
                            .reference =
                                static_cast<std::int32_t>(clear.stencil.value_or(0) & max)};
    const State state{.stencilTest = clear.stencil.has_value(),
                      .front = replace,
                      .back = replace,
                      .depthTest = clear.depth.has_value(),
                      .depthCompare = CompareOp::Always,
                      .colorMask = color ? 0xFU : 0U};
    Draw draw{.color = color.value_or(Color{}), .condition = clear.condition};
    for (const Rect& rect : clear.rects.empty() ? std::vector{pass_->area} : clear.rects) {
        draw.quads.push_back({.rect = rect, .depth = clear.depth.value_or(0.5F)});
    }
    const int end = clear.layer ? *clear.layer + 1 : pass_->begin.layers;
    for (draw.layer = clear.layer.value_or(0); draw.layer < end; ++draw.layer) {
        addDraw(draw, state);
    }
}

void Lowering::addCopy(const Copy& copy) {
    const ApiProfile& profile = capabilities_.profile();
    if (std::array{profile.copiesLayersAtOnce, profile.buffersLayersAtOnce,
                   profile.blitsLayersAtOnce}[indexOf(copy.method)]) {
        scene_.commands.emplace_back(copy);
        return;
    }
    for (int layer = 0; layer < copy.layers; ++layer) {
        Copy single = copy;
        single.from = copy.from.plusLayers(layer);
        single.to = copy.to.plusLayers(layer);
        single.layers = 1;
        scene_.commands.emplace_back(single);
    }
}

bool Lowering::canCopy(const Upload& upload) const {
    if (upload.method != Upload::Method::Any) {
        // A device that cannot copy has skipped a scene that insists on it.
        return upload.method == Upload::Method::Copy;
    }
    const Target& target = scene_.targetOf(upload.at);
    const Rect extent = target.extent(upload.at.level);
    const bool everyAspect = upload.stencil.has_value() == target.has(Aspect::Stencil) &&
                             upload.depth.has_value() == target.has(Aspect::Depth);
    return target.samples == 1 && target.storage <= Storage::Cube &&
           capabilities_.has(Feature::UploadCopy) &&
           capabilities_.formats.at(target.format).copiesWithBuffers() &&
           (everyAspect || capabilities_.has(Feature::UploadOneAspect)) &&
           (upload.area.value_or(extent) == extent || capabilities_.has(Feature::PartialTransfer));
}

void Lowering::uploadByDraws(const Upload& upload) {
    uploadedByDraws_ = true;
    const Target target = scene_.targetOf(upload.at);
    const Rect area = upload.area.value_or(target.extent(upload.at.level));
    add(BeginPass{.at = upload.at, .color = false, .ignoresRoute = true});
    const int rounds = capabilities_.has(Feature::SampleMask) ? target.samples : 1;
    for (int sample = 0; sample < rounds; ++sample) {
        const State state{.sampleMask = rounds == 1 ? kAllBits : 1U << sample};
        if (upload.stencil) {
            drawStencil(*upload.stencil, area, capabilities_.dialect.stencilBits(target.format),
                        sample, state);
        }
        if (upload.depth) {
            drawDepth(*upload.depth, area, sample, state);
        }
    }
    add(EndPass{});
}

void Lowering::drawStencil(const Pattern& pattern, const Rect& area, int bits, int sample,
                           State state) {
    const auto replace = [&](std::vector<Quad> quads, std::uint32_t value, std::uint32_t mask) {
        state.stencilTest = true;
        state.front = state.back = {.pass = StencilOp::Replace,
                                    .reference = static_cast<std::int32_t>(value & mask),
                                    .writeMask = mask};
        if (!quads.empty()) {
            addDraw({.quads = std::move(quads)}, state);
        }
    };
    const std::uint32_t max = (1U << bits) - 1;
    if (pattern.kind == Pattern::Kind::Constant) {
        replace({{area}}, pattern.value, max);
        return;
    }
    std::vector<StencilValue> values;
    values.reserve(Grid{area.width, area.height}.size());
    forEachPixel({0, 0, area.width, area.height},
                 [&](int x, int y) { values.push_back(pattern.at(x, y, sample)); });
    // By nibbles, a cell of all values takes 32 quads, and only two pipeline states. The
    // first nibble writes every bit, so that nothing rests on undefined contents.
    for (int shift = 0; shift < bits; shift += kNibble) {
        for (std::uint32_t nibble = 0;
             std::vector<Quad> & quads : quadsByNibble(values, area, shift)) {
            replace(std::move(quads), nibble++ << shift, shift == 0 ? max : 15U << shift & max);
        }
    }
}

void Lowering::drawDepth(const DepthPattern& pattern, const Rect& area, int sample, State state) {
    uploadedDepthByDraws_ = true;
    state.depthTest = true;
    state.depthCompare = CompareOp::Always;
    const int step = pattern.seed == 0 ? std::max(area.width, area.height) : 4;
    Draw draw;
    for (int y = 0; y < area.height; y += step) {
        for (int x = 0; x < area.width; x += step) {
            draw.quads.push_back({.rect = intersection({area.x + x, area.y + y, step, step}, area),
                                  .depth = pattern.at(x, y, sample)});
        }
    }
    addDraw(draw, state);
}

void Lowering::addDraw(const Draw& draw, State state) {
    if (!capabilities_.has(Feature::SeparateFaceValues) && !draw.mayBeRefused) {
        shareFaceValues(draw, state);
    }
    const bool isAntialiased = scene_.route.antialias && pass_->target.storage == Storage::Window;
    const bool hasExactEdges = ((exactEdges_ | 1U) & pass_->target.samples) != 0 && !isAntialiased;
    if (hasExactEdges || draw.quads.empty()) {
        send(state);
        scene_.commands.emplace_back(draw);
    } else {
        addScissoredQuads(draw, state);
    }
}

/// A sample may lie on its pixel's border, where an edge leaves it undecided. A scissor does not.
void Lowering::addScissoredQuads(const Draw& draw, const State& state) {
    const Rect viewport = pass_->viewport(state);
    Draw part = draw;
    part.triangles.clear();
    for (Quad quad : draw.quads) {
        State scissored = state;
        scissored.scissor = intersection(
            intersection(quad.rect.moved(viewport.x, viewport.y), viewport), pass_->scissor(state));
        scissored.viewport = scissored.scissor->grown(1);
        quad.rect = {0, 0, scissored.viewport->width, scissored.viewport->height};
        part.quads = {quad};
        send(scissored);
        scene_.commands.emplace_back(part);
        part.queryState = false;
    }
    if (!draw.triangles.empty()) {
        part.quads.clear();
        part.triangles = draw.triangles;
        send(state);
        scene_.commands.emplace_back(part);
    }
}

void Lowering::send(const State& state) {
    if (state != sent_) {
        sent_ = state;
        scene_.commands.emplace_back(SetState{state});
    }
}

} // namespace stencil
