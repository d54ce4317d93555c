#pragma once

#include <nlohmann/json.hpp>

namespace stencil {

/// JSON as people write it: with comments, bare hex numbers and trailing commas.
class JsonSource {
  public:
    /// Throws `InputError` for bad syntax, a repeated key, or nesting past the limit.
    JsonSource(std::string_view text, std::string fileName);

    const nlohmann::json& root() const { return root_; }
    /// The file, the line and the path, for a path such as "commands[2].draw".
    std::string whereIs(const std::string& path) const;
    /// Throws `InputError`, with the line of such a path.
    [[noreturn]] void refuse(const std::string& path, const std::string& problem) const;

  private:
    std::string text_;
    std::string fileName_;
    nlohmann::json root_;
};

} // namespace stencil
