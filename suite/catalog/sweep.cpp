#include "suite/catalog/sweep.hpp"

#include "reference/sweep_tile.hpp"

namespace stencil {
namespace {

struct SweepRow {
    std::string_view name;
    Face face;
    bool depthPasses;
};

CompareOp functionAt(const SweepSlice& slice, Face face) {
    return static_cast<CompareOp>((slice.first + 3 * indexOf(face)) % kCountOf<CompareOp>);
}

/// In an order that keeps the two kinds of increment, and of decrement, out of one state.
StencilOp opAt(const SweepSlice& slice, int step) {
    constexpr std::array kOrder{StencilOp::Keep,     StencilOp::IncrSat, StencilOp::DecrSat,
                                StencilOp::Zero,     StencilOp::Replace, StencilOp::IncrWrap,
                                StencilOp::DecrWrap, StencilOp::Invert};
    const auto start =
        std::find(kOrder.begin(), kOrder.end(), static_cast<StencilOp>(slice.first)) -
        kOrder.begin();
    return kOrder[(start + step) % kOrder.size()];
}

std::vector<SweepRow> rowsOf(const SweepSlice& slice) {
    if (slice.half == SweepSlice::Half::Test) {
        return {{nameOf(functionAt(slice, Face::Front)), Face::Front, true},
                {nameOf(functionAt(slice, Face::Back)), Face::Back, true}};
    }
    std::vector<SweepRow> rows{{nameOf(opAt(slice, 0)), slice.failing, true},
                               {nameOf(opAt(slice, 1)), opposite(slice.failing), true}};
    if (hasDepth(slice.format)) {
        rows.push_back({nameOf(opAt(slice, 2)), opposite(slice.failing), false});
    }
    return rows;
}

State stateOf(const SweepSlice& slice, std::uint32_t mask) {
    State state{.stencilTest = true, .depthWrite = false};
    if (slice.half == SweepSlice::Half::Test) {
        // Passing, failing and not being drawn at all leave three different values.
        for (const Face face : allOf<Face>()) {
            state.face(face) = {functionAt(slice, face),
                                StencilOp::DecrWrap,
                                StencilOp::Keep,
                                StencilOp::IncrWrap,
                                0,
                                mask,
                                0xFF};
        }
        return state;
    }
    state.depthTest = hasDepth(slice.format);
    const StencilOp decoy = opAt(slice, 3);
    state.face(slice.failing) = {CompareOp::Never, opAt(slice, 0), decoy, decoy, 0, 0xFF, mask};
    state.face(opposite(slice.failing)) = {
        CompareOp::Always, decoy, opAt(slice, 2), opAt(slice, 1), 0, 0xFF, mask};
    return state;
}

Scene startScene(Format format, int width, int height) {
    Scene scene{.targets = {{.format = format, .width = width, .height = height, .color = false}},
                .stencilOnly = true};
    scene.commands = {
        Upload{.stencil = Pattern{},
               .depth = hasDepth(format) ? std::optional(DepthPattern{}) : std::nullopt},
        BeginPass{}};
    return scene;
}

void addCell(Scene& scene, const SweepSlice::Tile& tile, int reference, const Rect& rect) {
    State state = tile.state;
    state.front.reference = state.back.reference = reference;
    scene.commands.emplace_back(SetState{state});
    scene.commands.emplace_back(
        Draw{.quads = {{rect, state.windingOf(tile.face), tile.depthPasses ? 0.25F : 0.75F}},
             .shader = {Effect::Absent}});
}

} // namespace

std::vector<SweepSlice::Tile> SweepSlice::tiles(int batch) const {
    const std::vector<SweepRow> rows = rowsOf(*this);
    std::vector<Tile> all;
    for (int column = 0; column < kMasksInBatch; ++column) {
        const int mask = firstMask + batch * kMasksInBatch + column;
        for (int row = 0; row < static_cast<int>(rows.size()); ++row) {
            all.push_back({column * kTile, row * kTile, row, mask, stateOf(*this, mask),
                           rows[row].face, rows[row].depthPasses});
        }
    }
    return all;
}

Scene SweepSlice::scene(int batch) const {
    const std::vector<Tile> all = tiles(batch);
    Scene scene = startScene(format, all.back().x + kTile, all.back().y + kTile);
    scene.route.reuseTargets = true;
    scene.commands.reserve(all.size() * kTile * 2 + 3);
    for (const Tile& tile : all) {
        for (int reference = 0; reference < kTile; ++reference) {
            addCell(scene, tile, reference, cellOfReference(reference).moved(tile.x, tile.y));
        }
    }
    scene.commands.emplace_back(EndPass{});
    return scene;
}

Scene SweepSlice::cellScene(const Tile& tile, int reference) const {
    Scene scene = startScene(format, kCell, kCell);
    addCell(scene, tile, reference, cellOfReference(0));
    scene.commands.emplace_back(EndPass{});
    return scene;
}

std::vector<std::string> SweepSlice::rowNames() const {
    std::vector<std::string> names;
    for (const SweepRow& row : rowsOf(*this)) {
        names.emplace_back(row.name);
    }
    return names;
}

} // namespace stencil
