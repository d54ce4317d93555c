#pragma once

#include "base/regex.hpp"

// deqp-runner's expressions are those of Rust's regex crate, which differ a little from RE2's.
namespace stencil {

/// The same expression as RE2 writes it. Refuses what RE2 would take to mean something else.
std::string inRe2Syntax(const RegexSource& pattern);

/// Throws `InputError`.
[[noreturn]] void refusePattern(const RegexSource& pattern, std::string_view why);

} // namespace stencil
