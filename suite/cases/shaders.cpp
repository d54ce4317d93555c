#include "suite/cases/families.hpp"
#include "suite/cases/past.hpp"

namespace stencil {
namespace {

enum class ColorUse : std::uint8_t { Written, MaskedOff, Unattached };
constexpr auto namesOf(ColorUse) { return nameList("color", "color_masked", "no_color"); }

SceneBuilder drawWithShader(const Setup& setup, const Shader& shader, ColorUse color, int samples) {
    Target target = setup.target();
    target.samples = samples;
    target.height = samples > 1 ? 16 : target.height;
    target.color = color != ColorUse::Unattached;
    State state = setup.state();
    state.colorMask = color == ColorUse::Written && shader.effect != Effect::Absent ? 0xF : 0;
    Draw draw = setup.draw(target.extent());
    draw.shader = shader;
    return SceneBuilder(target, setup.route).fill().draw(state, draw);
}

Dimension<int> oneOrFourSamples() { return {"samples", {{"x1", 1}, {"x4", 4, kRare}}}; }

SceneBuilder drawAndSample(Swizzle swizzle, const Shape& shape, int samples, bool attached,
                           Format format, const Route& route, Past past, bool secondView) {
    SceneBuilder scene(shape.appliedTo({.format = format, .width = 32, .samples = samples}), route);
    addPast(scene, past, {shape.place()}, 0x59, testing(Face::Front, kBusyFace),
            {.quads = {{{0, 0, 20, 16}}}});
    const Draw fetch{.quads = {{{0, 0, 32, 16}}},
                     .shader = {.effect = Effect::Fetch,
                                .source = {shape.place(), Aspect::Stencil, samples - 1, swizzle}}};
    if (secondView) {
        Draw first = fetch;
        first.shader.source.swizzle = swizzle == Swizzle::Green ? Swizzle::Red : Swizzle::Green;
        scene.add(BeginPass{scene.addTarget({.format = Format::None, .width = 32})})
            .draw({}, first);
    }
    if (attached) {
        const FaceState test{.compare = CompareOp::Less, .reference = 0x40};
        return scene
            .add(BeginPass{.at = shape.place(),
                           .stencil = {.readOnly = true},
                           .depth = {.readOnly = hasDepth(format)}})
            .draw({.stencilTest = true, .front = test, .back = test}, fetch);
    }
    const Place picture = scene.addTarget({.format = Format::None, .width = 32});
    // The last draw must not reach back into what was sampled before it.
    return scene.add(BeginPass{picture})
        .draw({}, fetch)
        .end()
        .draw(testing(Face::Front, kBusyFace), {.quads = {{{8, 0, 24, 9}}}});
}

} // namespace

void addShaderCases(Catalog& catalog) {
    constexpr float kShaderDepth = 7.0F / 32;
    const Dimension<Shader> late{
        "shader",
        {{"discard", {.discard = true}},
         {"depth_output", {.effect = Effect::Depth, .depth = kShaderDepth}},
         {"depth_output_discard",
          {.effect = Effect::Depth, .discard = true, .depth = kShaderDepth}},
         {"early", {.earlyTests = true}},
         {"early_discard", {.discard = true, .earlyTests = true}},
         {"absent", {.effect = Effect::Absent}}}};
    catalog
        .cross("shader.tests",
               "Draws with a shader that discards, writes depth, forces early tests or is absent.",
               rules::kShaderOrder, pairwise(late, every<ColorUse>("color"), oneOrFourSamples()),
               drawWithShader)
        .makesPipelines();

    const Dimension<Shader> masks{
        "shader",
        {{"mask_x6", {.effect = Effect::Mask, .value = 6}},
         {"mask_x9_discard", {.effect = Effect::Mask, .discard = true, .value = 9}},
         {"early_mask_x6", {.effect = Effect::Mask, .earlyTests = true, .value = 6}}}};
    catalog
        .cross("shader.output_mask", "Draws with a shader that writes a sample mask.",
               rules::kShaderOrder,
               pairwise(masks, every<ColorUse>("color"),
                        Dimension<int>{"samples", {{"x1", 1}, {"x4", 4}}}),
               drawWithShader)
        .makesPipelines();

    const Dimension<Shader> exports{
        "shader",
        {{"pixel", {.effect = Effect::Export, .value = 0x31}},
         {"wide", {.effect = Effect::Export, .value = 0x531}},
         {"discard", {.effect = Effect::Export, .discard = true, .value = 0x31}}}};
    catalog
        .cross("shader.export", "Draws with a shader that exports the reference for each pixel.",
               rules::kExport, pairwise(exports, every<ColorUse>("color"), oneOrFourSamples()),
               drawWithShader)
        .makesPipelines();

    // From equal samples, because Direct3D need not number them as the masks of a fill do.
    catalog.add(
        "shader.sample_export", "Draws with a shader that exports the reference for each sample.",
        rules::kExport,
        product(eitherOf("use", "replace", "test"), eitherOf("fragments", "all", "discard"),
                stencilFormats()),
        [](bool test, bool discard, Format format) {
            const FaceState replace{.pass = StencilOp::Replace, .reference = 0x6B};
            return SceneBuilder({.format = format, .samples = 4})
                .add(ClearImage{.stencil = 0x80,
                                .depth = hasDepth(format) ? std::optional(1.0F) : std::nullopt})
                .draw(testing(Face::Front, test ? kBusyFace : replace),
                      {.quads = {{}},
                       .shader = {
                           .effect = Effect::SampleExport, .discard = discard, .value = 0x31}});
        });

    const Dimension<Shader> marks{
        "shader",
        {{"late", {.effect = Effect::Mark}},
         {"late_discard", {.effect = Effect::Mark, .discard = true}},
         {"early", {.effect = Effect::Mark, .earlyTests = true}},
         {"early_discard", {.effect = Effect::Mark, .discard = true, .earlyTests = true}}}};
    catalog
        .cross("shader.side_effects",
               "Counts the pixels whose shader wrote to storage, with early and with late tests.",
               rules::kShaderOrder, pairwise(marks, every<ColorUse>("color")),
               [](const Setup& setup, const Shader& shader, ColorUse color) {
                   return drawWithShader(setup, shader, color, 1);
               })
        .makesPipelines();

    // The last levels of a chain often share one tile.
    const Dimension<int> levels{
        "level", {{"level_0", 0}, {"level_2", 2}, {"level_3", 3}, {"level_4", 4}, {"level_5", 5}}};
    catalog.add("shader.sampling_chain", "Samples stencil from one level of a mip chain.",
                rules::kSampling, product(levels, stencilFormats()), [](int level, Format format) {
                    const Target chain{.format = format, .width = 45, .height = 19, .levels = 6};
                    const Rect extent = chain.extent(level);
                    SceneBuilder scene(chain);
                    const Place picture = scene.addTarget(
                        {.format = Format::None, .width = extent.width, .height = extent.height});
                    for (int each = 0; each < chain.levels; ++each) {
                        scene.fill({.level = each});
                    }
                    return scene.drawingTo({picture}).add(
                        Draw{.quads = {{extent}},
                             .shader = {.effect = Effect::Fetch, .source = {{.level = level}}}});
                });

    catalog.add("shader.sampling", "Samples stencil in a shader, through a view with a swizzle.",
                rules::kSampling,
                pairwise(every<Swizzle>("swizzle"), textureShapes(), oneOrFourSamples(),
                         Dimension<bool>{"time", {{"later", false}, {"attached", true, kRare}}},
                         crossedFormats(), routes(), sourcePasts(),
                         eitherOf("views", "", "second_view"))
                    .where([](Swizzle, const Shape& shape, int samples, bool, Format, const Route&,
                              Past, bool) { return samples == 1 || shape.levels == 1; }),
                drawAndSample);
}

} // namespace stencil
