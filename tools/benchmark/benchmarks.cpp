#include "reference/equation.hpp"
#include "reference/sweep_tile.hpp"
#include "suite/check/executor.hpp"
#include "suite/check/judge.hpp"
#include "tools/benchmark/bare_loop.hpp"

#include <benchmark/benchmark.h>

#include <cstdlib>
#include <ctime>

// docs/performance.md says what each counter means. Every ratio is of CPU time, over all threads,
// within this one process.
namespace stencil::bench {

std::vector<std::array<float, 3>> tileVertices() {
    std::vector<std::array<float, 3>> vertices;
    for (int kind = 0; kind < 4; ++kind) {
        for (int reference = 0; reference < kTile; ++reference) {
            const Rect cell = cellOfReference(reference);
            for (const int corner : {0, 1, 2, 2, 1, 3}) {
                const int x = cell.x + kCell * ((corner ^ kind) & 1);
                const int y = cell.y + kCell * (corner >> 1);
                vertices.push_back({static_cast<float>(x) / 128 - 1,
                                    static_cast<float>(y) / 128 - 1, kind < 2 ? 0.25F : 0.75F});
            }
        }
    }
    return vertices;
}

namespace {

template <class Work> double cpuSecondsOf(const Work& work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

std::unique_ptr<BareLoop> bareLoopOf(Api api) {
    return api == Api::Vulkan ? makeBareVulkanLoop() : makeBareGlLoop();
}

/// Every seventeenth case of the sweep.
std::vector<Case> sweepSample() {
    std::vector<Case> cases = Catalog::all().cases(Tier::Exhaustive);
    std::erase_if(cases, [count = 0](const Case& each) mutable {
        return !each.sweep || each.sweep->format != Format::Common || count++ % 17 != 0;
    });
    return cases;
}

void renderBare(BareLoop& loop, const SweepSlice& slice, benchmark::State& state) {
    for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
        for (const SweepSlice::Tile& tile : slice.tiles(batch)) {
            // One sample, to be sure that the loop does the same work.
            FaceState face = tile.state.face(tile.face);
            face.reference = 0xFF;
            if (loop.render(tile)[kTile * kTile - 2] !=
                stencilUpdate(face, 0xFE, tile.depthPasses)) {
                state.SkipWithError("the bare loop draws something else");
            }
        }
    }
}

void sweepAgainstBareLoop(benchmark::State& state, Api api) {
    const std::vector<Case> cases = sweepSample();
    for ([[maybe_unused]] const auto round : state) {
        double bare = 0;
        {
            const std::unique_ptr<BareLoop> loop = bareLoopOf(api);
            for (const Case& each : cases) {
                bare += cpuSecondsOf([&] { renderBare(*loop, *each.sweep, state); });
            }
        }
        Renderer renderer(openDevice(api, 0, {}));
        double ours = 0;
        for (const Case& each : cases) {
            ours += cpuSecondsOf([&] {
                if (execute(renderer, each).record.result.outcome != Status::Pass) {
                    state.SkipWithError("a case of the sweep did not pass");
                }
            });
        }
        state.counters["bare_s"] = bare;
        state.counters["ratio"] = ours / bare;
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
