#include "reference/equation.hpp"
#include "reference/image.hpp"
#include "reference/sweep_tile.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace stencil {
namespace {

// The tables are worked out from the specifications, not by the code under test.

TEST(Equation, OpsMatchTheirTable) {
    constexpr std::array<StencilValue, 5> kStored{0x00, 0x01, 0x7F, 0xFE, 0xFF};
    const std::vector<std::pair<StencilOp, std::array<StencilValue, 5>>> table{
        {StencilOp::Keep, {0x00, 0x01, 0x7F, 0xFE, 0xFF}},
        {StencilOp::Zero, {0, 0, 0, 0, 0}},
        {StencilOp::Replace, {0x5A, 0x5A, 0x5A, 0x5A, 0x5A}},
        {StencilOp::IncrSat, {0x01, 0x02, 0x80, 0xFF, 0xFF}},
        {StencilOp::DecrSat, {0x00, 0x00, 0x7E, 0xFD, 0xFE}},
        {StencilOp::Invert, {0xFF, 0xFE, 0x80, 0x01, 0x00}},
        {StencilOp::IncrWrap, {0x01, 0x02, 0x80, 0xFF, 0x00}},
        {StencilOp::DecrWrap, {0xFF, 0x00, 0x7E, 0xFD, 0xFE}}};
    for (const auto& [op, results] : table) {
        for (std::size_t i = 0; i < kStored.size(); ++i) {
            EXPECT_EQ(applyOp(op, kStored[i], 0x5A, 0xFF), results[i])
                << nameOf(op) << " of " << kStored[i];
        }
    }
}

TEST(Equation, TheReferenceIsOnTheLeft) {
    // For a reference below, at and above the stored value.
    const std::array<std::string_view, 8> table{"---", "x--", "-x-", "xx-",
                                                "--x", "x-x", "-xx", "xxx"};
    for (const CompareOp op : allOf<CompareOp>()) {
        for (StencilValue step = 0; step < 3; ++step) {
            EXPECT_EQ(stencilTest(op, 0x7F + step, 0x80, 0xFF), table[indexOf(op)][step] == 'x')
                << nameOf(op);
        }
    }
}

TEST(Equation, TheReadMaskAppliesToBothSides) {
    EXPECT_TRUE(stencilTest(CompareOp::Equal, 0xA5, 0x35, 0x0F));
    EXPECT_TRUE(stencilTest(CompareOp::Less, 0xF1, 0x02, 0x0F));
    EXPECT_TRUE(stencilTest(CompareOp::Equal, 0xFF, 0x00, 0x00));
}

TEST(Equation, OpsSeeUnmaskedValues) {
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::IncrSat, .writeMask = 0x0F}, 0x0F, true), 0x00);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::IncrSat, .writeMask = 0x0F}, 0xFF, true), 0xFF);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::DecrWrap, .writeMask = 0xF0}, 0x30, true), 0x20);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::Replace, .reference = 0xAB, .readMask = 0x0F}, 0x00,
                            true),
              0xAB);
}

TEST(Equation, TheOutcomePicksTheSlot) {
    const FaceState face{CompareOp::Less, StencilOp::Zero, StencilOp::Invert, StencilOp::IncrWrap,
                         0x10};
    EXPECT_EQ(stencilUpdate(face, 0x05, true), 0x00);
    EXPECT_EQ(stencilUpdate(face, 0x05, false), 0x00);
    EXPECT_EQ(stencilUpdate(face, 0x20, false), 0xDF);
    EXPECT_EQ(stencilUpdate(face, 0x20, true), 0x21);
}

TEST(Equation, OpsFollowTheWidth) {
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::IncrSat}, 1, true, 1), 1);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::IncrWrap}, 15, true, 4), 0);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::Invert}, 5, true, 4), 10);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::IncrSat}, 255, true, 16), 256);
    EXPECT_EQ(stencilUpdate({.pass = StencilOp::DecrWrap}, 0, true, 16), 0xFFFF);
}

TEST(Equation, HoldsItsLawsAtEveryWidth) {
    EXPECT_TRUE(rc::check([](StencilValue anyStored, StencilValue anyReference, StencilValue mask) {
        const int bits = *rc::gen::inRange(1, 17);
        const StencilValue max = maxValue(bits);
        const StencilValue stored = anyStored & max;
        const StencilValue reference = anyReference & max;
        const auto after = [&](StencilOp first, StencilOp second) {
            return applyOp(second, applyOp(first, stored, reference, max), reference, max);
        };
        RC_ASSERT(after(StencilOp::IncrWrap, StencilOp::DecrWrap) == stored);
        RC_ASSERT(after(StencilOp::Invert, StencilOp::Invert) == stored);
        for (const StencilOp op : allOf<StencilOp>()) {
            const StencilValue result = stencilUpdate(
                {.pass = op, .reference = reference, .writeMask = mask}, stored, true, bits);
            RC_ASSERT(result <= max);
            RC_ASSERT(((result ^ stored) & ~mask) == 0);
        }
        for (const CompareOp op : allOf<CompareOp>()) {
            const auto negation = static_cast<CompareOp>(7 - indexOf(op));
            RC_ASSERT(stencilTest(op, reference, stored, mask) !=
                      stencilTest(negation, reference, stored, mask));
        }
    }));
}

std::vector<StencilValue> plainTile(FaceState face, bool depthPasses) {
    const Grid grid{kTile, kTile};
    std::vector<StencilValue> tile(grid.size());
    for (face.reference = 0; face.reference < kTile; ++face.reference) {
        StencilValue stored = 0;
        forEachPixel(cellOfReference(face.reference), [&](int x, int y) {
            tile[grid.index(x, y)] = stencilUpdate(face, stored++, depthPasses);
        });
    }
    return tile;
}

TEST(FastPath, EqualsThePlainEquationOverTheWholeSpace) {
    for (std::uint32_t mask = 0; mask < 256; ++mask) {
        for (const CompareOp compare : allOf<CompareOp>()) {
            const FaceState face{
                compare, StencilOp::DecrWrap, StencilOp::Keep, StencilOp::IncrWrap, 0, mask, 0xFF};
            ASSERT_EQ(countTileMismatches(face, true, plainTile(face, true).data(), kTile), 0U);
        }
        for (const StencilOp op : allOf<StencilOp>()) {
            for (const OpSlot slot : allOf<OpSlot>()) {
                FaceState face{.compare =
                                   slot == OpSlot::Fail ? CompareOp::Never : CompareOp::Always,
                               .writeMask = mask};
                face.op(slot) = op;
                const bool depthPasses = slot != OpSlot::DepthFail;
                ASSERT_EQ(countTileMismatches(face, depthPasses,
                                              plainTile(face, depthPasses).data(), kTile),
                          0U);
            }
        }
    }
}

TEST(FastPath, SeesAWrongSampleAnywhere) {
    const FaceState face{
        .compare = CompareOp::Less, .fail = StencilOp::Invert, .pass = StencilOp::Replace};
    const std::vector<StencilValue> right = plainTile(face, true);
    EXPECT_TRUE(rc::check([&](std::uint16_t position) {
        std::vector<StencilValue> tile = right;
        tile[position] ^= 1U << *rc::gen::inRange(0, 8);
        RC_ASSERT(countTileMismatches(face, true, tile.data(), kTile) == 1U);
    }));
}

} // namespace
} // namespace stencil
