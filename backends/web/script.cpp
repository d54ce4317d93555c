#include "backends/web/script.hpp"

#include "backends/texels.hpp"

namespace stencil::web {
namespace {

/// No typed array has wider elements.
constexpr std::size_t kAlignment = 8;

} // namespace

Json Script::array(std::span<const std::byte> bytes, std::string_view type) {
    const std::size_t start = alignedUp(data_.size(), kAlignment);
    data_.resize(start);
    data_.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    return {{"array", type}, {"start", start}, {"bytes", bytes.size()}};
}

std::size_t Script::beginCall(const Json& result, const Name& object, std::string_view method) {
    const std::size_t start = calls_.size();
    calls_.append("[").append(result.is_null() ? "null" : compactText(result));
    calls_.append(",\"").append(object.text).append("\",\"").append(method).append("\"");
    return start;
}

void Script::endCall(std::size_t start) {
    calls_ += ']';
    if (transcribe(std::string_view(calls_).substr(start), data_, questions_) == Call::Withheld) {
        calls_.resize(start);
    } else {
        calls_ += ',';
    }
}

std::string Script::message() const {
    std::string text = "[" + calls_.substr(0, calls_.size() - 1) + "]";
    text.resize(alignedUp(text.size(), kAlignment), ' ');
    const std::uint64_t length = text.size();
    return std::string(reinterpret_cast<const char*>(&length), sizeof length) + text + data_;
}

std::size_t Script::mostAnswerBytes() const {
    constexpr std::size_t kForText = std::size_t{1} << 20U;
    constexpr std::size_t kForEachResult = 64;
    return askedBytes_ + kForText + kForEachResult * questions_;
}

} // namespace stencil::web
