#include "reference/sweep_tile.hpp"

#include "reference/equation.hpp"

#include <utility>

// Each stage is the plain equation, with its op or function fixed at compile time, in a loop
// without branches. Compilers turn those into the baseline's vector code: SSE2 or NEON.
namespace stencil {
namespace {

using CellValues = std::array<StencilValue, kTile>;

template <StencilOp Op>
void updateCell(StencilValue reference, StencilValue writeMask, CellValues& updated) {
    for (StencilValue stored = 0; stored < kTile; ++stored) {
        updated[stored] = maskedWrite(stored, applyOp(Op, stored, reference, 0xFF), writeMask);
    }
}

template <CompareOp Op>
void selectCell(StencilValue reference, StencilValue readMask, const CellValues& failed,
                const CellValues& passed, CellValues& expected) {
    for (StencilValue stored = 0; stored < kTile; ++stored) {
        const StencilValue ifFailed = failed[stored];
        const StencilValue ifPassed = passed[stored];
        expected[stored] = stencilTest(Op, reference, stored, readMask) ? ifPassed : ifFailed;
    }
}

template <std::size_t... I> constexpr auto updateStages(std::index_sequence<I...>) {
    return std::array{&updateCell<static_cast<StencilOp>(I)>...};
}

template <std::size_t... I> constexpr auto selectStages(std::index_sequence<I...>) {
    return std::array{&selectCell<static_cast<CompareOp>(I)>...};
}

std::size_t countCellMismatches(const CellValues& expected, const StencilValue* actual,
                                std::size_t pitch) {
    CellValues gathered;
    for (std::size_t y = 0; y < kCell; ++y) {
        std::copy_n(actual + y * pitch, kCell, gathered.data() + y * kCell);
    }
    std::uint16_t mismatches = 0;
    for (std::size_t i = 0; i < kTile; ++i) {
        mismatches += gathered[i] != expected[i] ? 1 : 0;
    }
    return mismatches;
}

} // namespace

std::size_t countTileMismatches(const FaceState& face, bool depthPasses, const StencilValue* actual,
                                std::size_t pitch) {
    static constexpr auto kUpdate = updateStages(std::make_index_sequence<kCountOf<StencilOp>>());
    static constexpr auto kSelect = selectStages(std::make_index_sequence<kCountOf<CompareOp>>());
    const StencilValue readMask = face.readMask & 0xFFU;
    const StencilValue writeMask = face.writeMask & 0xFFU;
    CellValues failed;
    CellValues passed;
    CellValues expected;
    std::size_t mismatches = 0;
    for (StencilValue reference = 0; reference < kTile; ++reference) {
        kUpdate[indexOf(face.fail)](reference, writeMask, failed);
        kUpdate[indexOf(depthPasses ? face.pass : face.depthFail)](reference, writeMask, passed);
        kSelect[indexOf(face.compare)](reference, readMask, failed, passed, expected);
        const Rect cell = cellOfReference(reference);
        mismatches += countCellMismatches(expected, actual + cell.y * pitch + cell.x, pitch);
    }
    return mismatches;
}

} // namespace stencil
