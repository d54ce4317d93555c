#pragma once

#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil {

/// HTML. Any other text that goes into it is escaped.
class Markup {
  public:
    Markup() = default;

    /// `pattern` is HTML with fmt's "{}" for each value.
    template <std::size_t Size, class... Values>
    // NOLINTNEXTLINE(*-avoid-c-arrays): only a literal may be trusted as HTML.
    explicit Markup(const char (&pattern)[Size], const Values&... values)
        : html_(fmt::format(fmt::runtime(pattern), htmlOf(values)...)) {}

    Markup& operator+=(const Markup& more) {
        html_ += more.html_;
        return *this;
    }
    /// Nothing unless `shown`.
    Markup onlyIf(bool shown) const { return shown ? *this : Markup(); }
    const std::string& html() const { return html_; }

  private:
    static const std::string& htmlOf(const Markup& markup) { return markup.html_; }
    static std::string htmlOf(std::string_view text) { return escapeMarkup(text); }
    static std::string htmlOf(std::size_t number) { return std::to_string(number); }

    std::string html_;
};

/// The pattern around the text, or nothing if the text is empty.
template <std::size_t Size>
Markup ifAny(const char (&pattern)[Size], std::string_view text) { // NOLINT(*-avoid-c-arrays)
    return text.empty() ? Markup() : Markup(pattern, text);
}

} // namespace stencil
