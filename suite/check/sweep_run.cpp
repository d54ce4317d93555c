#include "suite/check/sweep_run.hpp"

#include "base/text.hpp"
#include "reference/equation.hpp"
#include "reference/narration.hpp"
#include "reference/sweep_tile.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

struct WrongCell {
    int batch;
    SweepSlice::Tile tile;
    int reference;
};

int firstWrongReference(const SweepSlice::Tile& tile, const Surface& surface) {
    FaceState face = tile.state.face(tile.face);
    for (face.reference = 0; face.reference < kTile - 1; ++face.reference) {
        const Rect cell = cellOfReference(face.reference).moved(tile.x, tile.y);
        bool right = true;
        forEachPixel(cell, [&](int x, int y) {
            right = right && surface.stencil[surface.grid.index(x, y)] ==
                                 stencilUpdate(face, Pattern{}.at(x, y), tile.depthPasses);
        });
        if (!right) {
            break;
        }
    }
    return face.reference;
}

/// Adds the batch's counts to the record, and returns its first wrong cell.
std::optional<WrongCell> judgeBatch(const SweepSlice& slice, int batch, const Frame& frame,
                                    CaseRecord& record) {
    const Surface& surface = frame.surfaces.front();
    record.readBy = frame.stencilReadBy;
    std::optional<WrongCell> first;
    for (const SweepSlice::Tile& tile : slice.tiles(batch)) {
        const std::size_t mismatches = countTileMismatches(
            tile.state.face(tile.face), tile.depthPasses,
            &surface.stencil[surface.grid.index(tile.x, tile.y)], surface.grid.width);
        record.checked += std::uint64_t{kTile} * kTile;
        record.mismatched += mismatches;
        if (mismatches > 0) {
            record.sweep[tile.row].failedMasks.push_back(tile.mask);
            if (!first) {
                first = WrongCell{batch, tile, firstWrongReference(tile, surface)};
            }
        }
    }
    return first;
}

/// Runs the wrong cell again as an ordinary scene, which gives a message, images and a diagnosis.
/// If the cell alone passes, its whole batch is run instead.
void explainWrongCell(const SweepSlice& slice, const WrongCell& wrong, SceneRunner& scenes) {
    CaseRecord& record = scenes.record();
    const std::uint64_t checked = record.checked;
    const std::uint64_t mismatched = record.mismatched;
    scenes.run(scenes.forDevice(slice.cellScene(wrong.tile, wrong.reference)));
    if (record.result.outcome == Status::Pass) {
        scenes.run(scenes.forDevice(slice.scene(wrong.batch)));
    }
    if (record.result.outcome == Status::Pass) {
        scenes.conclude(Status::Fail, "they were right when drawn again");
    }
    record.checked = checked;
    record.mismatched = mismatched;
    record.message =
        fmt::format("{} wrong, the first with {}, mask {} and reference {}: {}",
                    counted(mismatched, "sample"), record.sweep[wrong.tile.row].name,
                    hexText(wrong.tile.mask), hexText(wrong.reference), record.message);
}

} // namespace

void runSweep(const SweepSlice& slice, SceneRunner& scenes) {
    const Scene firstBatch = scenes.forDevice(slice.scene(0));
    if (!scenes.admit(firstBatch)) {
        return;
    }
    for (std::string& name : slice.rowNames()) {
        scenes.record().sweep.push_back({std::move(name), slice.firstMask, SweepSlice::kMasks});
    }
    std::optional<WrongCell> firstWrong;
    std::unique_ptr<Rendering> next = scenes.start(firstBatch);
    for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
        // The device draws the next batch while this one is judged.
        std::unique_ptr<Rendering> current = std::move(next);
        next = batch + 1 < SweepSlice::kBatches
                   ? scenes.start(scenes.forDevice(slice.scene(batch + 1)))
                   : nullptr;
        const std::optional<WrongCell> wrong =
            judgeBatch(slice, batch, scenes.finish(std::move(current)), scenes.record());
        if (!firstWrong) {
            firstWrong = wrong;
        }
    }
    if (firstWrong) {
        explainWrongCell(slice, *firstWrong, scenes);
    }
}

} // namespace stencil
