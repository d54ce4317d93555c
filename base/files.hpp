#pragma once

#include "base/errors.hpp"

#include <filesystem>
#include <string>

namespace stencil {

using Path = std::filesystem::path;

/// Between paths and the UTF-8 of command lines and messages, on Windows too.
Path pathOf(std::string_view utf8);
std::string textOf(const Path& path);

/// UTF-8 with "\n" from what an editor may have saved: UTF-8 or UTF-16, with or without a
/// byte-order mark, and any line ending. Throws `InputError` for a file that is not text.
std::string decodeText(std::string_view bytes, const std::string& fileName);
/// The path "-" is standard input. Reads no more than is needed to refuse a file of over
/// `limitMiB`.
std::string readTextFile(const Path& path, std::size_t limitMiB);

/// Replaces the file whole or not at all, and makes its folder. Throws `UnusableError`.
void writeFile(const Path& path, std::string_view contents);
[[noreturn]] void failToWrite(const Path& path, std::error_code reason);
std::error_code lastSystemError();

} // namespace stencil
