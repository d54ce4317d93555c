#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

// Regular expressions that a user wrote, in the syntax of Mesa's deqp-runner. Each may match
// anywhere in a text.
namespace stencil {

struct RegexSource {
    std::string text;
    /// The flag or the line that it is from, such as "skips.txt:3".
    std::string where;
};

/// Many expressions, of which a search runs only those whose plain parts are in the text.
class RegexSet {
  public:
    /// Throws `InputError` for the first that cannot be used.
    explicit RegexSet(const std::vector<RegexSource>& patterns);

    /// The indices of the patterns that match, in rising order.
    std::vector<int> foundIn(std::string_view text) const;

  private:
    struct Compiled;
    std::shared_ptr<const Compiled> compiled_;
};

class Regex {
  public:
    /// Throws `InputError`, in which `where` names the flag or the line that the pattern is from.
    Regex(const std::string& pattern, const std::string& where)
        : set_({RegexSource{pattern, where}}) {}

    bool isFoundIn(std::string_view text) const { return !set_.foundIn(text).empty(); }

  private:
    RegexSet set_;
};

} // namespace stencil
