#include "suite/cases/families.hpp"
#include "suite/cases/workloads.hpp"

// The rules that only WebGL or WebGPU has.
namespace stencil {
namespace {

constexpr Rect kWholeArea{0, 0, 32, 32};

/// Elsewhere these scenes would assert nothing, or repeat other families.
struct WebScene {
    SceneBuilder scene;
    std::vector<Api> apis{Api::WebGl, Api::WebGl2, Api::WebGpu};

    Scene build() {
        Scene built = scene.build();
        built.apis = apis;
        return built;
    }
};

Target webTargetOf(Format format) {
    return {.format = format, .width = kWholeArea.width, .height = kWholeArea.height};
}

Dimension<Format> webFormats() {
    return {"format", {{"s8", Format::S8}, {"d24s8", Format::D24S8}, {"d32s8", Format::D32S8}}};
}

/// Its result tells 0 from every other stored value.
State countingWhereZero() {
    const FaceState face{CompareOp::Equal, StencilOp::Invert, StencilOp::Keep, StencilOp::IncrWrap};
    return {.stencilTest = true, .front = face, .back = face};
}

/// A browser zeroes an image only once it is needed, and each kind of use must see to that.
enum class FirstUse : std::uint8_t { Read, Draw, PartialClear, DepthClear };
constexpr auto namesOf(FirstUse) {
    return nameList("read", "draw", "partial_clear", "depth_clear");
}

void useFirst(SceneBuilder& scene, FirstUse use) {
    switch (use) {
    case FirstUse::Read: scene.add(Flush{}); break;
    case FirstUse::Draw: scene.draw(countingWhereZero(), bothFacesIn(kWholeArea)); break;
    case FirstUse::PartialClear: scene.add(Clear{.stencil = 0xA5, .rects = {{3, 5, 17, 9}}}); break;
    case FirstUse::DepthClear: scene.add(Clear{.depth = 0.25F}); break;
    }
}

bool canUse(Format format, FirstUse use) { return use != FirstUse::DepthClear || hasDepth(format); }

void addDefinedFamilies(Catalog& catalog) {
    catalog.add(
        "defined.new", "Uses an image that nothing has written.", rules::kDefinedContents,
        product(every<FirstUse>("use"), allShapes(), webFormats())
            .where([](FirstUse use, const Shape&, Format format) { return canUse(format, use); }),
        [](FirstUse use, const Shape& shape, Format format) {
            SceneBuilder scene(shape.appliedTo(webTargetOf(format)));
            useFirst(scene.drawingTo({.at = shape.place()}), use);
            return WebScene{scene};
        });
    catalog.add("defined.new_samples", "Resolves or reads samples that nothing has written.",
                rules::kDefinedContents,
                product(eitherOf("reading", "each_sample", "resolved"), webFormats()),
                [](bool resolves, Format format) {
                    Target target = webTargetOf(format);
                    target.storage = Storage::Renderbuffer;
                    const Target single = target;
                    target.samples = 4;
                    SceneBuilder scene(target);
                    if (resolves) {
                        const Place to = scene.addTarget(single);
                        scene.fill(to).drawingTo(
                            {.stencil = {.resolve = ResolveMode::Any}, .resolveTo = to});
                    }
                    return WebScene{scene.draw(countingWhereZero(), {.quads = {{{4, 4, 16, 16}}}})};
                });
    catalog.add("defined.discarded", "Uses an image after a pass has discarded one aspect or both.",
                rules::kDefinedContents,
                product(aspectChoices(), every<FirstUse>("use"), webFormats())
                    .where([](Aspects aspects, FirstUse use, Format format) {
                        return aspects.fits(format) && canUse(format, use);
                    }),
                [](Aspects dropped, FirstUse use, Format format) {
                    const auto storeOf = [](bool drops) {
                        return drops ? StoreOp::DontCare : StoreOp::Store;
                    };
                    // WebGL may keep the old contents, so only where those are 0 is the result
                    // known.
                    SceneBuilder scene(webTargetOf(format));
                    scene.fill()
                        .add(BeginPass{.stencil = {.store = storeOf(dropped.stencil)},
                                       .depth = {.store = storeOf(dropped.depth)}})
                        .draw(twoSidedState(), bothFacesIn(kWholeArea))
                        .add(Clear{.stencil = 0, .rects = {{8, 2, 20, 24}}})
                        .end();
                    useFirst(scene, use);
                    return WebScene{scene, {Api::WebGl2, Api::WebGpu}};
                });
    catalog.add(
        "defaults.each_pass", "Leaves the reference at 0 in a pass that follows another value.",
        rules::kDefaults, product(eitherOf("recording", "direct", "bundle")), [](bool usesBundles) {
            SceneBuilder scene(webTargetOf(Format::Common),
                               {.recording = usesBundles ? Recording::Bundle : Recording::Primary});
            scene.fill();
            for (const int reference : {0x6B, 0}) {
                const FaceState face{.pass = StencilOp::Replace, .reference = reference};
                scene.add(BeginPass{})
                    .draw({.stencilTest = true, .front = face, .back = face},
                          bothFacesIn({0, reference == 0 ? 12 : 0, 32, 20}));
            }
            return WebScene{scene, {Api::WebGpu}};
        });
}

SceneBuilder canvasOf(Format format, bool antialias, bool preserved) {
    Target canvas = webTargetOf(format);
    canvas.storage = Storage::Window;
    canvas.preserved = preserved;
    return SceneBuilder(canvas, {.antialias = antialias});
}

void addCanvasFamilies(Catalog& catalog) {
    const auto smoothing = eitherOf("antialias", "aliased", "antialiased");
    const auto keeping = eitherOf("preserve", "unpreserved", "preserved");
    const Dimension<Format> buffers{"buffers",
                                    {{"color_only", Format::None},
                                     {"depth", Format::D16},
                                     {"stencil", Format::S8},
                                     {"depth_and_stencil", Format::D24S8}}};
    catalog.add(
        "canvas.attributes", "Tests and writes stencil on a new canvas, whether it has any or not.",
        rules::kDefinedContents, product(buffers, smoothing, keeping),
        [](Format format, bool antialias, bool preserved) {
            const FaceState never{.compare = CompareOp::Never, .fail = StencilOp::DecrWrap};
            SceneBuilder scene = canvasOf(format, antialias, preserved);
            scene.draw(countingWhereZero(), {.quads = {{{2, 2, 20, 20}}}, .queryState = true})
                .draw({.stencilTest = true, .front = never, .back = never},
                      {.quads = {{{10, 10, 20, 20}}}, .color = {200, 40, 70, 255}});
            return WebScene{scene, {Api::WebGl, Api::WebGl2}};
        });
    catalog.add(
        "canvas.events", "Draws on a canvas before and after it is resized or presented.",
        rules::kDefinedContents,
        product(
            Dimension<WindowEvent>{
                "event", {{"resize", WindowEvent::Resize}, {"present", WindowEvent::Present}}},
            eitherOf("buffers", "stencil", "depth_and_stencil"), smoothing, keeping,
            eitherOf("state", "plain", "masked")),
        [](WindowEvent event, bool hasDepth, bool antialias, bool preserved, bool isMasked) {
            // The browser's own clear must obey neither the write mask nor the scissor.
            State last = countingWhereZero();
            last.front.writeMask = last.back.writeMask = isMasked ? 0x0F : kAllBits;
            last.scissor = isMasked ? std::optional(Rect{4, 4, 16, 20}) : std::nullopt;
            const Draw draw{.quads = {{{2, 2, 28, 14}}}};
            SceneBuilder scene =
                canvasOf(hasDepth ? Format::D24S8 : Format::S8, antialias, preserved);
            scene.add(Clear{.stencil = 0xA5})
                .draw(last, draw)
                .add(Flush{.window = event})
                .draw(last, draw);
            return WebScene{scene, {Api::WebGl, Api::WebGl2}};
        });
}

enum class FaceField : std::uint8_t { Reference, ReadMask, WriteMask };
constexpr auto namesOf(FaceField) { return nameList("reference", "read_mask", "write_mask"); }

/// Where the rule on unequal faces holds, and the two places where it does not.
enum class Testing : std::uint8_t { On, Off, WithoutStencil };
constexpr auto namesOf(Testing) { return nameList("tested", "test_off", "no_stencil"); }

/// Of the front and the back.
using FaceValues = std::pair<std::uint32_t, std::uint32_t>;

WebScene withUnequalFaces(FaceField field, FaceValues values, Testing testing) {
    State state{.stencilTest = testing != Testing::Off, .front = kBusyFace, .back = kBusyFace};
    const auto set = [&](FaceState& face, std::uint32_t value) {
        switch (field) {
        case FaceField::Reference: face.reference = static_cast<std::int32_t>(value); break;
        case FaceField::ReadMask: face.readMask = value; break;
        case FaceField::WriteMask: face.writeMask = value; break;
        }
    };
    set(state.front, values.first);
    set(state.back, values.second);
    Draw draw = bothFacesIn(kWholeArea);
    draw.mayBeRefused = true;
    SceneBuilder scene(
        webTargetOf(testing == Testing::WithoutStencil ? Format::D16 : Format::D24S8));
    return {scene.fill().draw(state, draw), {Api::WebGl, Api::WebGl2}};
}

/// Why a pipeline with ops does or does not count as one that writes.
enum class Writer : std::uint8_t { Writes, KeepsOnly, MaskOfZero, CulledFace, DepthOnly };
constexpr auto namesOf(Writer) {
    return nameList("writes", "keeps_only", "mask_of_zero", "culled_face", "writes_depth");
}

WebScene writingUnderReadOnly(Writer writer, Aspects readOnly) {
    const bool hasOps = writer != Writer::KeepsOnly && writer != Writer::DepthOnly;
    const FaceState keeps{.compare = CompareOp::Less,
                          .reference = 0x6B,
                          .writeMask = writer == Writer::MaskOfZero ? 0U : 0xFFU};
    State state{.stencilTest = true,
                .front = keeps,
                .back = keeps,
                .depthTest = true,
                .depthWrite = writer == Writer::DepthOnly,
                .cull = writer == Writer::CulledFace ? CullMode::Back : CullMode::None};
    state.back.pass = hasOps ? StencilOp::Invert : StencilOp::Keep;
    Draw draw = bothFacesIn(kWholeArea);
    draw.mayBeRefused = true;
    SceneBuilder scene(webTargetOf(Format::D24S8));
    scene.fill()
        .add(BeginPass{.stencil = {.readOnly = readOnly.stencil},
                       .depth = {.readOnly = readOnly.depth}})
        .draw(state, draw);
    return {scene, {Api::WebGpu}};
}

void addRefusalFamilies(Catalog& catalog) {
    // The last two differ for a mask and not for a reference, or the other way round.
    const Dimension<FaceValues> values{"values",
                                       {{"equal", {0x6B, 0x6B}},
                                        {"unequal", {0x6B, 0x6A}},
                                        {"unequal_above_255", {0x12C, 0x190}},
                                        {"equal_low_bits", {0x6B, 0x16B}}}};
    catalog.add("refusal.faces",
                "Draws with a reference or a mask that may differ between the faces.",
                rules::kRefusal, product(every<FaceField>("field"), values, every<Testing>("test")),
                withUnequalFaces);
    catalog.add("refusal.attachment",
                "Draws with a packed image on the point of one aspect, or of both.",
                rules::kRefusal, product(aspectChoices()), [](Aspects attached) {
                    Target target = webTargetOf(Format::D24S8);
                    target.storage = Storage::Renderbuffer;
                    SceneBuilder scene(target);
                    scene.fill()
                        .add(BeginPass{.stencil = {.attached = attached.stencil},
                                       .depth = {.attached = attached.depth}})
                        .draw(countingWhereZero(), {.quads = {{}}, .mayBeRefused = true});
                    return WebScene{scene, {Api::WebGl, Api::WebGl2}};
                });
    catalog.add(
        "refusal.read_only", "Sets a pipeline that may write, in a pass with a read-only aspect.",
        rules::kRefusal, product(every<Writer>("pipeline"), aspectChoices()), writingUnderReadOnly);
}

} // namespace

void addWebCases(Catalog& catalog) {
    addDefinedFamilies(catalog);
    addCanvasFamilies(catalog);
    addRefusalFamilies(catalog);
}

} // namespace stencil
