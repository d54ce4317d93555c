#include "reference/equation.hpp"
#include "reference/sweep_tile.hpp"
#include "suite/check/executor.hpp"
#include "suite/check/judge.hpp"
#include "tools/benchmark/sweep_ratio.hpp"

#include <benchmark/benchmark.h>

#include <chrono>
#include <cstdlib>

// docs/performance.md says what each counter means. Every ratio is of CPU time, over all threads,
// within this one process.
namespace stencil::bench {

namespace {

std::unique_ptr<BareLoop> bareLoopOf(Api api) {
    return api == Api::Vulkan ? makeBareVulkanLoop() : makeBareGlLoop();
}

void sweepAgainstBareLoop(benchmark::State& state, Api api) {
    const std::vector<Case> cases = sweepSample();
    for ([[maybe_unused]] const auto round : state) {
        const SweepCost cost = sweepCostOf(api, *bareLoopOf(api), cases);
        state.counters["bare_s"] = cost.bareSeconds;
        state.counters["ratio"] = cost.ratio();
    }
}

/// The cold states are spread over the run, because a shared machine's speed drifts.
void tierInColdStates(benchmark::State& state, Api api, Tier tier) {
    const std::vector<Case> coldStates = sweepSample();
    for ([[maybe_unused]] const auto round : state) {
        const std::unique_ptr<BareLoop> loop = bareLoopOf(api);
        std::vector<Case> cases;
        std::optional<Renderer> renderer;
        double seconds = cpuSecondsOf([&] {
            cases = Catalog::all().cases(tier);
            renderer.emplace(openDevice(api, 0, {}));
        });
        std::vector<double> units;
        for (std::size_t i = 0; i < cases.size(); ++i) {
            if (units.size() * cases.size() <= i * coldStates.size()) {
                const SweepSlice::Tile tile = coldStates[units.size()].sweep->tiles(0).front();
                loop->resume();
                units.push_back(cpuSecondsOf([&] { loop->render(tile); }));
            }
            seconds +=
                cpuSecondsOf([&] { benchmark::DoNotOptimize(execute(*renderer, cases[i])); });
        }
        std::sort(units.begin(), units.end());
        const double unit = units[units.size() / 2];
        state.counters["unit_ms"] = unit * 1000;
        state.counters["units"] = seconds / unit;
    }
}

/// By the clock, since a browser works in other processes. Both run each case once beforehand.
void webGl2AgainstGles(benchmark::State& state) {
    Renderer native(openDevice(Api::Gles, 0, {}));
    Renderer browser(openDevice(Api::WebGl2, 0,
                                {.browser = "chromium", .browserFlags = {"--use-angle=gl-egl"}}));
    if (!browser.device().info().driver.ends_with(native.device().info().driver)) {
        state.SkipWithError("the browser draws with another driver");
        return;
    }
    const auto secondsOf = [](Renderer& renderer, const std::vector<Case>& batch,
                              std::size_t ahead) {
        const auto start = std::chrono::steady_clock::now();
        for (std::size_t i = 0, sent = 0; i < batch.size(); ++i) {
            sent = std::max(sent, i);
            while (ahead > 0 && sent < batch.size() && sent <= i + ahead &&
                   sendAhead(renderer, batch[sent])) {
                ++sent;
            }
            benchmark::DoNotOptimize(execute(renderer, batch[i]));
        }
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const auto passes = [](Renderer& renderer, const Case& each) {
        return execute(renderer, each).record.result.outcome == Status::Pass;
    };
    const std::vector<Case> cases = Catalog::all().cases(Tier::Quick);
    for ([[maybe_unused]] const auto round : state) {
        std::array<double, 2> seconds{};
        // As many as a worker takes at once. Their states are still compiled when they are timed.
        constexpr std::size_t kBatchSize = 48;
        std::vector<Case> batch;
        for (const Case& each : cases) {
            if (passes(native, each) && passes(browser, each)) {
                batch.push_back(each);
            }
            if (batch.size() == kBatchSize || &each == &cases.back()) {
                seconds[0] += secondsOf(native, batch, 0);
                seconds[1] += secondsOf(browser, batch, kCasesAhead);
                batch.clear();
            }
        }
        state.counters["gles_s"] = seconds[0];
        state.counters["ratio"] = seconds[1] / seconds[0];
    }
}

/// The model and the comparison together, as the sweep uses them, beside the plain equation.
void modelAndComparison(benchmark::State& state) {
    const std::vector<Case> cases = sweepSample();
    const std::vector<StencilValue> actual(std::size_t{2} * kTile * kTile);
    std::vector<SweepSlice::Tile> tiles;
    for (const Case& each : cases) {
        const std::vector<SweepSlice::Tile> own = each.sweep->tiles(0);
        tiles.insert(tiles.end(), own.begin(), own.end());
    }
    const double plain = cpuSecondsOf([&] {
        for (const SweepSlice::Tile& tile : tiles) {
            FaceState face = tile.state.face(tile.face);
            forEachPixel({0, 0, kTile, kTile}, [&](int stored, int reference) {
                face.reference = reference;
                benchmark::DoNotOptimize(stencilUpdate(face, stored, tile.depthPasses) !=
                                         actual[reference * kTile + stored]);
            });
        }
    });
    double fast = 0;
    for ([[maybe_unused]] const auto round : state) {
        fast += cpuSecondsOf([&] {
            for (const SweepSlice::Tile& tile : tiles) {
                benchmark::DoNotOptimize(countTileMismatches(tile.state.face(tile.face),
                                                             tile.depthPasses, actual.data(),
                                                             std::size_t{2} * kTile));
            }
        });
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(tiles.size()) * kTile *
                            kTile);
    state.counters["times_plain"] = plain * static_cast<double>(state.iterations()) / fast;
}

Frame frameOf(const Expected& expected) {
    Frame frame;
    for (const ExpectedSurface& surface : expected.surfaces) {
        Surface& made = frame.surfaces.emplace_back(Surface{surface.place, surface.grid});
        for (const Sample& sample : surface.samples) {
            made.stencil.push_back(sample.stencil.value_or(0));
            made.depth.push_back(sample.depth.value_or(Depth{}).value);
            made.color.push_back(sample.color.value_or(Shade{}).value);
        }
    }
    return frame;
}

/// The model and the judge over spans, beside the plain ones, on a case of 1920x1080.
void spansAgainstPlain(benchmark::State& state, const std::string& work) {
    const Scene scene = Catalog::all().find("size.screen/1920x1080/common/" + work).value().build();
    const Frame frame = frameOf(evaluate(scene));
    double plain = 0;
    double spans = 0;
    for ([[maybe_unused]] const auto round : state) {
        bool passes = true;
        plain += cpuSecondsOf([&] { passes &= judge(scene, evaluate(scene), frame).passed(); });
        spans += cpuSecondsOf(
            [&] { passes &= judge(scene, evaluatePacked(scene).value(), frame).passed(); });
        if (!passes) {
            state.SkipWithError("the two models differ");
        }
    }
    state.counters["spans_ms"] = 1000 * spans / static_cast<double>(state.iterations());
    state.counters["times_plain"] = plain / spans;
}

} // namespace
} // namespace stencil::bench

int main(int argc, char** argv) {
    using namespace stencil;
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    benchmark::RegisterBenchmark("model", bench::modelAndComparison)->Unit(benchmark::kMillisecond);
    for (const std::string work : {"cleared", "uploaded", "copied"}) {
        benchmark::RegisterBenchmark(("spans/" + work).c_str(), bench::spansAgainstPlain, work)
            ->Iterations(5)
            ->Unit(benchmark::kMillisecond);
    }
    benchmark::RegisterBenchmark("webgl2", bench::webGl2AgainstGles)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
    for (const Api api : {Api::OpenGl, Api::Vulkan}) {
        const std::string suffix = "/" + std::string(nameOf(api));
        for (auto* registered :
             {benchmark::RegisterBenchmark(("sweep" + suffix).c_str(), bench::sweepAgainstBareLoop,
                                           api),
              benchmark::RegisterBenchmark(("smoke" + suffix).c_str(), bench::tierInColdStates, api,
                                           Tier::Smoke),
              benchmark::RegisterBenchmark(("quick" + suffix).c_str(), bench::tierInColdStates, api,
                                           Tier::Quick),
              benchmark::RegisterBenchmark(("full" + suffix).c_str(), bench::tierInColdStates, api,
                                           Tier::Full)}) {
            registered->Iterations(1)->MeasureProcessCPUTime()->Unit(benchmark::kSecond);
        }
    }
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
