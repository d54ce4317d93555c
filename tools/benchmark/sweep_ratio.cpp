#include "tools/benchmark/sweep_ratio.hpp"

#include "reference/equation.hpp"
#include "reference/sweep_tile.hpp"
#include "suite/check/executor.hpp"

#ifdef _WIN32
#include <windows.h>
#endif

#include <ctime>

namespace stencil::bench {

double cpuSeconds() {
#ifdef _WIN32
    // There, std::clock tells the time of day.
    FILETIME unused{};
    FILETIME kernel{};
    FILETIME user{};
    GetProcessTimes(GetCurrentProcess(), &unused, &unused, &kernel, &user);
    const auto ticksOf = [](FILETIME time) {
        return static_cast<double>(std::bit_cast<std::uint64_t>(time));
    };
    return (ticksOf(kernel) + ticksOf(user)) * 1e-7;
#else
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
#endif
}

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

std::vector<Case> sweepSample(Format format) {
    std::vector<Case> cases = Catalog::all().cases(Tier::Exhaustive);
    std::erase_if(cases, [format, count = 0](const Case& each) mutable {
        return !each.sweep || each.sweep->format != format || count++ % 17 != 0;
    });
    return cases;
}

SweepCost sweepCostOf(Api api, BareLoop& loop, const std::vector<Case>& cases) {
    const auto render = [&](const SweepSlice::Tile& tile) {
        // One sample, to be sure that the loop does the same work.
        FaceState face = tile.state.face(tile.face);
        face.reference = 0xFF;
        if (loop.render(tile)[kTile * kTile - 2] != stencilUpdate(face, 0xFE, tile.depthPasses)) {
            throw std::runtime_error("the bare loop draws something else");
        }
    };
    Renderer renderer(openDevice(api, 0, {}));
    SweepCost cost;
    // They take turns, because a shared machine's speed drifts.
    for (const Case& each : cases) {
        loop.resume();
        cost.bareSeconds += cpuSecondsOf([&] {
            for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
                const std::vector<SweepSlice::Tile> tiles = each.sweep->tiles(batch);
                std::for_each(tiles.begin(), tiles.end(), render);
            }
        });
        cost.suiteSeconds += cpuSecondsOf([&] {
            if (execute(renderer, each).record.result.outcome != Status::Pass) {
                throw std::runtime_error("a case of the sweep did not pass");
            }
        });
    }
    return cost;
}

} // namespace stencil::bench
