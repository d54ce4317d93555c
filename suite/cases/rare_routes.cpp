#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// Parts of the APIs that few programs use together with stencil.
namespace stencil {
namespace {

Draw bothFacesAs(Primitive primitive, const Rect& area) {
    Draw draw = bothFacesIn(area);
    draw.primitive = primitive;
    return draw;
}

/// The face belongs to what the rasteriser gets, whatever the draw call or the pipeline says.
SceneBuilder primitivesInTurn(const Route& route, const std::vector<Primitive>& primitives) {
    SceneBuilder scene(kTwoCellsSquare, route);
    scene.fill();
    const int height = kTwoCellsSquare.height / static_cast<int>(primitives.size());
    for (int row = 0; const Primitive primitive : primitives) {
        scene.draw(twoSidedState(), bothFacesAs(primitive, {0, height * row++, 32, height}));
    }
    return scene;
}

void addPrimitiveFamilies(Catalog& catalog) {
    using enum Primitive;
    using Primitives = Dimension<std::vector<Primitive>>;
    catalog.add("primitive.reshaped",
                "Has a geometry shader make quads from lines, and lines from triangles.",
                rules::kFacing,
                product(Primitives{
                    "made", {{"quads", {Triangles}}, {"in_turn", {Triangles, Lines, Triangles}}}}),
                [](const std::vector<Primitive>& primitives) {
                    return primitivesInTurn({.stage = Stage::Reshaping}, primitives);
                });
    catalog.add(
        "primitive.topology", "Draws several kinds of primitive with one pipeline.", rules::kFacing,
        product(eitherOf("topology", "dynamic", "any_class"),
                Primitives{"primitives",
                           {{"polygons", {Triangles, Strip, Triangles}},
                            {"with_lines", {Lines, Triangles, Lines, Strip}}}}),
        [](bool isOfAnyClass, const std::vector<Primitive>& primitives) {
            return primitivesInTurn(
                {.topology = isOfAnyClass ? Topology::AnyClass : Topology::Dynamic}, primitives);
        });
    catalog.add("primitive.lower_left_domain", "Tessellates with the origin that OpenGL has.",
                rules::kFacing, product(), [] {
                    return primitivesInTurn({.stage = Stage::Tessellation, .lowerLeftDomain = true},
                                            {Triangles});
                });
    const auto outputs =
        product(eitherOf("output", "clipped", "captured"),
                Dimension<Shader>{
                    "shader",
                    {{"plain", {}}, {"absent", {Effect::Absent}}, {"early", {.earlyTests = true}}}},
                Dimension<int>{"samples", {{"x1", 1}, {"x4", 4}}});
    catalog
        .add("primitive.vertex_output",
             "Draws in two halves by a clip distance, or under transform feedback.",
             rules::kRemoved, outputs,
             [](bool isCaptured, const Shader& shader, int samples) {
                 Target target = kTwoCellsSquare;
                 target.samples = samples;
                 State state = twoSidedState();
                 state.colorMask = shader.effect == Effect::Absent ? 0 : 0xF;
                 Draw draw = bothFacesIn(target.extent());
                 draw.shader = shader;
                 return SceneBuilder(target, {.vertexOutput = isCaptured ? VertexOutput::Captured
                                                                         : VertexOutput::Clipped})
                     .fill()
                     .draw(state, draw);
             })
        .waitsForFullTier = outputs.test([](bool isCaptured, const Shader& shader, int samples) {
        return samples > 1 || (isCaptured && shader != Shader{});
    });
}

enum class ViewWork : std::uint8_t { Draw, LoadClear, Clear, Resolve };
constexpr auto namesOf(ViewWork) { return nameList("draw", "load_clear", "clear", "resolve"); }

SceneBuilder withSkippedViews(std::uint32_t skipped, ViewWork work, const Route& route) {
    const bool resolves = work == ViewWork::Resolve;
    SceneBuilder scene({.layers = 4, .samples = resolves ? 4 : 1, .color = false}, route);
    BeginPass pass{.layering = Layering::Multiview,
                   .layers = 4,
                   .clearStencil = 0x9A,
                   .skippedViews = skipped};
    pass.stencil.load = work == ViewWork::LoadClear || resolves ? LoadOp::Clear : LoadOp::Load;
    if (resolves) {
        pass.resolveTo = scene.addTarget({.layers = 4, .color = false});
        pass.depth.load = LoadOp::Clear;
        pass.stencil.resolve = pass.depth.resolve = ResolveMode::Any;
    }
    scene.fillAll().add(pass);
    if (work == ViewWork::Draw) {
        scene.draw(twoSidedState(), bothFacesIn({0, 0, 16, 16}));
    } else if (work == ViewWork::Clear) {
        scene.add(Clear{.stencil = 0x35, .rects = {{2, 3, 11, 9}}});
    }
    return scene;
}

SceneBuilder onOneRow(Format format, std::optional<Copy::Method> method) {
    const Target row{.format = format, .width = 512, .height = 1, .levels = 2};
    SceneBuilder scene(row, {.oneDimensional = true});
    const Place other = method ? scene.addTarget(row) : Place{};
    const Draw faces{.quads = {{{1, 0, 250, 1}}, {{256, 0, 250, 1}, Winding::CounterClockwise}}};
    scene.fillAll()
        .draw(twoSidedState(), faces)
        .add(BeginPass{.at = {0, 1}})
        .add(Clear{.stencil = 0x35, .rects = {{9, 0, 70, 1}}});
    if (method) {
        scene.add(Copy{.to = other, .area = Rect{3, 0, 300, 1}, .toX = 77, .method = *method});
    }
    return scene;
}

/// The second context has never seen what a driver keeps beside an image, such as a pending clear.
SceneBuilder handedOver(Format format, bool isCleared) {
    SceneBuilder scene({.format = format, .width = 32, .height = 32}, {.sharedContext = true});
    scene.fill().draw(twoSidedState(), bothFacesIn(kTwoCellsSquare.extent()));
    if (isCleared) {
        scene.add(Clear{.stencil = 0x9A});
    }
    return scene.add(Flush{.wait = true})
        .draw(twoSidedState(), bothFacesIn({0, 8, 32, 20}, 11.0F / 32));
}

void addImageFamilies(Catalog& catalog) {
    const auto gaps =
        product(Dimension<std::uint32_t>{"skipped",
                                         {{"middle", 0x6}, {"first", 0x1}, {"all_but_one", 0xB}}},
                every<ViewWork>("work"), passKinds());
    catalog
        .add("target.view_gaps", "Works in a multiview pass whose mask leaves out some layers.",
             rules::kTarget, gaps, withSkippedViews)
        .waitsForFullTier = gaps.test([](std::uint32_t skipped, ViewWork work, const Route&) {
        return work == ViewWork::Resolve || (work == ViewWork::Draw && skipped != 0x6);
    });
    const auto rows = product(
        stencilFormats(),
        Dimension<std::optional<Copy::Method>>{
            "work",
            {{"drawn", {}}, {"copied", Copy::Method::Image}, {"blitted", Copy::Method::Blit}}});
    catalog
        .add("target.one_dimensional", "Works on a one-dimensional image.", rules::kTarget, rows,
             onOneRow)
        .waitsForFullTier = rows.test([](Format format, auto) { return format != Format::D32S8; });
    const Dimension<Format> ofOpenGl{
        "format", {{"s8", Format::S8}, {"d24s8", Format::D24S8}, {"d32s8", Format::D32S8}}};
    const auto handovers = product(ofOpenGl, eitherOf("last", "drawn", "cleared"));
    catalog
        .add("state.shared_context", "Finishes in one context what another has begun.",
             rules::kStatePersists, handovers, handedOver)
        .waitsForFullTier = handovers.test(
        [](Format format, bool isCleared) { return format != Format::D24S8 || !isCleared; });
    catalog.add("shader.sampler_object",
                "Samples a texture that only its sampler object makes complete.", rules::kSampling,
                product(eitherOf("lookup", "texel", "nearest"), ofOpenGl),
                [](bool isNearest, Format format) {
                    return sampledOn({.samplerObjects = true},
                                     isNearest ? Lookup::Nearest : Lookup::Texel, format);
                });
    catalog.add("shader.custom_border", "Samples stencil at a border of the program's own choice.",
                rules::kSampling, product(stencilFormats()), [](Format format) {
                    return sampledOn({.customBorder = true}, Lookup::Border, format);
                });
}

void addSubpassFamily(Catalog& catalog) {
    constexpr PassSplit kSplit = PassSplit::AmongOthers;
    const auto rows =
        product(
            workloads(),
            Dimension<Route>{"route",
                             {{"plain", {.split = kSplit}},
                              {"secondary", {.recording = Recording::Secondary, .split = kSplit}},
                              {"commands2", {.split = kSplit, .commands2 = true}}}})
            .where([](const Workload& work, const Route&) { return !work.transfers; });
    catalog
        .add("pass.among_others", "Works in a subpass between two that have another image.",
             rules::kLoadStore, rows,
             [](const Workload& work, const Route& route) {
                 return work.build(Format::Common, route);
             })
        .waitsForFullTier = rows.test([](const Workload& work, const Route& route) {
        return work.stress == Workload::Stress::Pipelines || route != Route{.split = kSplit};
    });
}

} // namespace

void addRareRouteCases(Catalog& catalog) {
    addPrimitiveFamilies(catalog);
    addImageFamilies(catalog);
    addSubpassFamily(catalog);
}

} // namespace stencil
