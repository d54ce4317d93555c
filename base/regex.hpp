#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace stencil {

/// A regular expression that a user wrote.
class Regex {
  public:
    /// Throws `InputError`, in which `where` names the flag or the line that the pattern is from.
    Regex(const std::string& pattern, const std::string& where);

    /// Whether it matches anywhere in the text.
    bool isFoundIn(std::string_view text) const;

  private:
    struct Compiled;
    std::shared_ptr<const Compiled> compiled_;
};

} // namespace stencil
