#pragma once

#include <span>
#include <string>

namespace stencil {

/// Our own name for a value that may be in any letter case and any API's spelling.
std::string canonicalSpelling(std::string_view text);

/// Such as `did you mean "less"? The choices are ...`.
std::string suggestion(std::string_view wrong, std::span<const std::string_view> choices);

} // namespace stencil
