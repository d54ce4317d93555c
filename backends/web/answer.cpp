#include "backends/web/answer.hpp"

#include "backends/device.hpp"
#include "backends/web/web_recorder.hpp"
#include "base/text.hpp"

#include <cmath>
#include <cstring>

namespace stencil::web {
namespace {

void requireOfPage(bool holds) {
    if (!holds) {
        throw DeviceLost("the page has sent something other than what was asked for");
    }
}

std::int64_t wholeNumberOf(const Json& json) {
    constexpr double kLargest = 1e15;
    requireOfPage(json.is_number() && std::abs(json.get<double>()) < kLargest);
    return static_cast<std::int64_t>(json.get<double>());
}

std::string lineOf(const Json& json) {
    requireOfPage(json.is_string());
    return oneLine(json.get_ref<const std::string&>(), 1500);
}

} // namespace

Answer::Answer(std::string message) : message_(std::move(message)) {
    std::uint64_t length = 0;
    requireOfPage(message_.size() >= sizeof length);
    std::memcpy(&length, message_.data(), sizeof length);
    requireOfPage(length <= message_.size() - sizeof length);
    dataStart_ = sizeof length + length;
    const auto isShallow = [](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
        requireOfPage(depth < 8);
        return true;
    };
    Json head =
        Json::parse(std::string_view(message_).substr(sizeof length, length), isShallow, false);
    requireOfPage(head.is_object());
    if (head.contains("lost")) {
        throw DeviceLost(lineOf(head["lost"]));
    }
    if (head.contains("failure")) {
        throw std::runtime_error("the page could not make a call: " + lineOf(head["failure"]));
    }
    results_ = std::move(head["results"]);
    requireOfPage(results_.is_array());
}

const Json& Answer::resultAt(std::size_t index) const {
    requireOfPage(index < results_.size());
    return results_[index];
}

std::int64_t Answer::number(std::size_t index) const { return wholeNumberOf(resultAt(index)); }

std::vector<std::int64_t> Answer::numbers(std::size_t index) const {
    const Json& list = resultAt(index);
    requireOfPage(list.is_array());
    std::vector<std::int64_t> all(list.size());
    std::transform(list.begin(), list.end(), all.begin(), wholeNumberOf);
    return all;
}

std::string Answer::text(std::size_t index) const { return lineOf(resultAt(index)); }

const std::byte* Answer::bytes(std::size_t index, std::size_t count) const {
    const std::vector<std::int64_t> range = numbers(index);
    const auto size = static_cast<std::int64_t>(message_.size() - dataStart_);
    requireOfPage(range.size() == 2 && range[0] >= 0 && std::cmp_equal(range[1], count) &&
                  range[0] + range[1] <= size);
    const auto* first = reinterpret_cast<const std::byte*>(message_.data()) + dataStart_ + range[0];
    transcribeResult(index, {first, count});
    return first;
}

} // namespace stencil::web
