#pragma once

#include <CLI/CLI.hpp>

// Texts that are made from the commands and their flags, and so cannot go out of date.
namespace stencil {

std::string manualPageOf(const CLI::App& program);
std::string bashCompletionOf(const CLI::App& program);

} // namespace stencil
