#pragma once

#include <string>

namespace stencil {

/// Throws `InputError` for a test script of another tool, or any other text that is clearly not
/// JSON, since a syntax error would not tell its author what is wanted.
void refuseForeignScript(std::string_view text, const std::string& fileName);

} // namespace stencil
