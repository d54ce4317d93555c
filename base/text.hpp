#pragma once

#include <string>
#include <string_view>
#include <vector>

// Text from users and drivers, made safe for where it is going.
namespace stencil {

/// With U+FFFD for each byte that is not part of valid UTF-8.
std::string validUtf8(std::string_view text);
/// Valid UTF-8, with control characters other than tab and newline spelled as "\x1b".
std::string printable(std::string_view text);
/// Printable, on one line, and cut to about `limit` bytes.
std::string oneLine(std::string_view text, std::size_t limit = 400);

std::string escapeMarkup(std::string_view text);
std::string escapeMarkdown(std::string_view text);
std::string escapeCsv(std::string_view text);
/// For a POSIX shell.
std::string quoteArgument(std::string_view text);
/// For the command line of a Windows program.
std::string quoteForWindows(std::string_view text);
/// Lower-case letters, digits and those of `kept`, with `gap` for each run of anything else.
std::string slug(std::string_view text, char gap, std::string_view kept = "");

std::string lowerCase(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
/// Such as "1 case" or "1,024 cases".
std::string counted(unsigned long long count, std::string_view noun);
std::string withSeparators(unsigned long long number);
std::string base64(std::string_view bytes);

} // namespace stencil
