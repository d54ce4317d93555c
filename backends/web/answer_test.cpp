#include "backends/device.hpp"
#include "backends/web/answer.hpp"

#include <gmock/gmock.h>

namespace stencil::web {
namespace {

Answer answerOf(const std::string& head, const std::string& data = "") {
    const std::uint64_t length = head.size();
    return Answer(std::string(reinterpret_cast<const char*>(&length), sizeof length) + head + data);
}

TEST(Answers, GiveWhatWasAskedFor) {
    const Answer answer = answerOf(R"({"results": [7, null, true, [1, 2]]})", "abc");
    EXPECT_EQ(answer.number(0), 7);
    EXPECT_TRUE(answer.isNull(1));
    EXPECT_TRUE(answer.isTrue(2));
    EXPECT_EQ(*answer.bytes(3, 2), std::byte{'b'});
}

TEST(Answers, OfAnotherFormLoseTheDevice) {
    EXPECT_THROW(Answer("short"), DeviceLost);
    EXPECT_THROW(Answer(std::string(12, '\xff')), DeviceLost);
    for (const std::string& head : {std::string("{"), std::string("[]"),
                                    std::string(R"({"results": 1})"), std::string(100000, '[')}) {
        EXPECT_THROW(answerOf(head), DeviceLost) << head.substr(0, 20);
    }
    const Answer answer = answerOf(R"({"results": ["7", 1e300]})");
    for (const std::size_t index : {0, 1, 2}) {
        EXPECT_THROW(answer.number(index), DeviceLost) << index;
    }
}

TEST(Answers, GiveNoBytesFromOutsideTheMessage) {
    const Answer answer = answerOf(R"({"results": [[2, 2], [-1, 2], [0, 3], [0]]})", "abc");
    for (const std::size_t index : {0, 1, 2, 3}) {
        EXPECT_THROW(answer.bytes(index, 2), DeviceLost) << index;
    }
}

TEST(Answers, HoldTextOfOneShortPrintableLine) {
    const std::string text =
        answerOf(R"({"results": ["a\n\u001b[31m)" + std::string(5000, 'x') + R"("]})").text(0);
    EXPECT_EQ(text.find_first_of("\n\x1b"), std::string::npos);
    EXPECT_LT(text.size(), 2000U);
}

TEST(Answers, SayWhyTheDeviceWasLost) {
    EXPECT_THAT([] { answerOf(R"({"lost": "the GPU process died"})"); },
                testing::ThrowsMessage<DeviceLost>("the GPU process died"));
}

} // namespace
} // namespace stencil::web
