#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// Small pieces of C++ and JavaScript.
namespace stencil::transcript {

/// Whether the text has that name as a whole word.
bool mentions(std::string_view text, std::string_view name);

/// Only whole words are replaced.
std::string withNamesReplaced(std::string_view text,
                              const std::map<std::string, std::string, std::less<>>& names);

/// Indents each line, and breaks the long ones after a comma or a bar.
std::string wrapped(std::string_view statement, std::size_t indent);

/// Lines of "// ", which nothing in the text can end or continue, in C++ or in an HTML page.
std::string commentOf(std::string_view text, std::size_t indent = 0);

std::string joined(const std::vector<std::string>& items, std::string_view between = ", ");

/// The shortest text that gives the value back. A whole number gets no suffix.
std::string floatText(float value, std::string_view suffix = "f");
/// Below 10 it is the same as in decimal.
std::string hexNumber(std::uint64_t value);

/// A shader without its comments, its unused uniforms, and the branches that its macros leave out.
/// A condition on what only the compiler knows stays as it is.
std::string withoutDeadBranches(std::string_view source, std::vector<std::string> macros = {});

} // namespace stencil::transcript
