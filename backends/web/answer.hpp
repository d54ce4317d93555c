#pragma once

#include "base/json.hpp"

#include <cstddef>
#include <vector>

namespace stencil::web {

/// What the page says to a script. Nothing in it is trusted: whatever has not the form that was
/// asked for throws `DeviceLost`.
class Answer {
  public:
    /// Throws `std::runtime_error` if the page could not make a call.
    explicit Answer(std::string message);

    /// Each of these takes an index from `Script::ask`.
    bool isNull(std::size_t index) const { return resultAt(index).is_null(); }
    bool isTrue(std::size_t index) const { return resultAt(index) == true; }
    std::int64_t number(std::size_t index) const;
    std::vector<std::int64_t> numbers(std::size_t index) const;
    /// On one line, and printable.
    std::string text(std::size_t index) const;
    const std::byte* bytes(std::size_t index, std::size_t count) const;

  private:
    const Json& resultAt(std::size_t index) const;

    std::string message_;
    std::size_t dataStart_ = 0;
    Json results_;
};

} // namespace stencil::web
