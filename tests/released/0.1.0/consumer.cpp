// A program written against the headers of 0.1.0. It must keep compiling as it is, and exit with 0.
#include <reference/api.hpp>
#include <reference/commands.hpp>
#include <reference/dialect.hpp>
#include <reference/draw.hpp>
#include <reference/equation.hpp>
#include <reference/expected.hpp>
#include <reference/image.hpp>
#include <reference/model.hpp>
#include <reference/names.hpp>
#include <reference/pattern.hpp>
#include <reference/rect.hpp>
#include <reference/route.hpp>
#include <reference/scene.hpp>
#include <reference/state.hpp>
#include <reference/sweep_tile.hpp>
#include <reference/target.hpp>
#include <reference/validate.hpp>

#include <cstdio>

using namespace stencil;

static_assert(isGl(Api::Gles) && !isGl(Api::Vulkan) && titleOf(Api::D3d12) == "Direct3D 12");
static_assert(fromName<Api>("opengl") == Api::OpenGl && nameOf(Outcome::DepthFail) == "depth_fail");
static_assert(allOf<StencilOp>().size() == kCountOf<StencilOp> && indexOf(Format::None) == 9);
static_assert(rulesOf(Api::OpenGl).wideReference == WideReference::Clamped &&
              rulesOf(Api::OpenGl).clearsObeyState && rulesOf(Api::Vulkan).masksSingleSample &&
              rulesOf(Api::D3d12).outputMaskDisablesAlphaToCoverage &&
              rulesOf(Api::Gles).earlyTestOrderIsFixed &&
              rulesOf(Api::Vulkan).wideExportKeepsLowBits &&
              !rulesOf(Api::D3d12).sampleOrderIsFixed && !rulesOf(Api::Gles).countsPartialPixels);
static_assert(stencilTest(CompareOp::Less, 1, 2, 0xFF) && compare(CompareOp::Equal, 1, 1));
static_assert(applyOp(StencilOp::IncrSat, 255, 0, maxValue(8)) == 255);
static_assert(maskedWrite(0x0F, 0xA0, 0xF0) == 0xAF);
static_assert(stencilUpdate({.pass = StencilOp::Invert}, 0x0F, true) == 0xF0);
static_assert(FaceState{.fail = StencilOp::Zero}.op(Outcome::Fail) == StencilOp::Zero);
static_assert(both(Truth::Yes, Truth::Maybe) == either(truthOf(false), Truth::Maybe));
static_assert(stencilBitsOf(Format::S4) == 4 && depthBitsOf(Format::D32S8) == 32 &&
              hasStencil(Format::S8) && !hasDepth(Format::S8));
static_assert(intersection({0, 0, 4, 4}, Rect{2, 2, 4, 4}.grown(1)) == Rect{1, 1, 3, 3});
static_assert(gridOf(Target{}, 1).size() == 64 && cellOfReference(17).x == kCell && kTile == 256);
static_assert(isDiscarded(2, 0) && exportedReference(1, 1, 0, 0) == 8 &&
              stencilAsColor(1)[0] == 17);
static_assert(isPolygon(Primitive::Fan) && isIndexed(DrawCall::IndexedIndirect) &&
              isIndirect(DrawCall::Indirect) && exportsReference(Effect::SampleExport));
static_assert(opposite(Face::Front) == Face::Back && kAllDynamic.isExtended() &&
              !kAllStatic.reference && kCommandNames[4] == "draw" && kDepthMargin > 0);
static_assert(limits::kTargets >= 16 && limits::kSize >= 4096 && limits::kLayers >= 16 &&
              limits::kCommands >= 20000 && limits::kInstances >= 1024 &&
              limits::kPadding >= 1024 && limits::kSamples > 0 && limits::kTouchedSamples > 0 &&
              limits::kPrimitives > 0);

namespace {

Scene incrementingScene() {
    const Target target{Format::D24S8, 16, 16, 1, 1, 1, Storage::Texture, true};
    const FaceState face{
        CompareOp::Always, StencilOp::Keep, StencilOp::Keep, StencilOp::IncrWrap, 0,
        kAllBits,          kAllBits};
    const Route route{.readBack = ReadBack::TestDraws,
                      .recording = Recording::Secondary,
                      .reuseTargets = false,
                      .dynamic = DynamicState{.readMask = true},
                      .alternateStatic = true,
                      .dynamicRendering = true,
                      .generalLayout = true,
                      .clearBuffer = true,
                      .bothFacesFirst = true,
                      .splitAttachment = true,
                      .freshContext = true,
                      .renderPasses = true,
                      .placedResources = true};
    return {{target},
            {ClearImage{.stencil = 7, .depth = 1.0F},
             Upload{Place{}, Rect{0, 0, 8, 8}, Pattern{Pattern::Kind::Constant, 41},
                    DepthPattern{0.5F, 0}, Upload::Method::Any, 0},
             Flush{true}, BeginPass{.stencil = AspectUse{true, LoadOp::Load, StoreOp::Store}},
             SetState{State{.stencilTest = true, .front = face}},
             Draw{.quads = {Quad{}}, .shader = Shader{Effect::Color}, .occlusionQuery = true},
             Clear{.depth = 0.25F}, EndPass{}},
            route,
            false,
            {Expectation{Place{}, 1, 2, 0, 42}}};
}

} // namespace

int main() {
    const Scene scene = incrementingScene();
    const Dialect dialect{Api::Vulkan, true, true, {{Format::S4, 8}}};
    const Expected expected = evaluate(scene, dialect);
    const Expectation& wanted = scene.expectations.front();
    const std::uint32_t wantedStencil = wanted.stencil;
    const ExpectedSurface& surface = expected.surfaces.front();
    const Sample& sample = surface.at(wanted.x, wanted.y, wanted.sample);
    const ExpectedMeasurement& count = expected.measurements.front();
    const std::vector<HistoryStep> history = historyOf(scene, dialect, SamplePosition{wanted.at});
    const std::optional<Problem> problem = findProblem(Scene{{Target{}}, {Draw{}}});
    const std::vector<StencilValue> zeros(Grid{kTile, kTile}.size());
    const Frame frame{{Surface{Place{}, Grid{}, {}, {}, {}, 0}}, {}, "copy"};
    int places = 0;
    for (const Command& command : scene.commands) {
        forEachPlace(command, [&](const Place&) { ++places; });
    }

    const std::array checks{
        !findProblem(scene).has_value(),
        problem.has_value() && problem->where == "commands[0]" && !problem->what.empty(),
        sample.stencil == wantedStencil,
        sample.depth == Depth{0.25F, false},
        sample.color == Shade{Color{255, 255, 255, 255}, 1},
        !expected.advisory && count.min == 256 && count.max == 256 && !count.what.empty(),
        history.size() == 4 && history[2].command == 5 && history[2].after == 42,
        countTileMismatches({.pass = StencilOp::Zero}, true, zeros.data(), kTile) == 0,
        places == 3 && scene.places().size() == 1 && placesOf(ClearImage{}).size() == 1,
        PassInfo(scene, BeginPass{}).hasStencil && dialect.stencilBits(Format::S4) == 8,
        Pattern{}.at(1, 1) == 17 && frame.stencilReadBy == "copy"};
    for (std::size_t i = 0; i < checks.size(); ++i) {
        if (!checks[i]) {
            std::printf("check %zu failed\n", i);
            return 1;
        }
    }
    return 0;
}
