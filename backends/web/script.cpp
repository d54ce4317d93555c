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

std::string Script::message() const {
    std::string text = compactText(calls_);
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
