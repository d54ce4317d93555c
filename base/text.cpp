#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace stencil {
namespace {

/// The length of the valid sequence at the start, or 0.
std::size_t sequenceLength(std::string_view text) {
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
    if (byte(0) < 0x80) {
        return 1;
    }
    const std::size_t length = byte(0) >= 0xF0 ? 4 : (byte(0) >= 0xE0 ? 3 : 2);
    if (byte(0) < 0xC2 || byte(0) > 0xF4 || text.size() < length) {
        return 0;
    }
    char32_t code = byte(0) & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) {
            return 0;
        }
        code = code << 6U | (byte(i) & 0x3FU);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    // XML has no place for the last two either.
    const bool forbidden =
        (code >= 0xD800 && code < 0xE000) || code > 0x10FFFF || code == 0xFFFE || code == 0xFFFF;
    return overlong || forbidden ? 0 : length;
}

bool isLetterOrDigit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}
bool isAmong(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// `replace` returns what a character becomes, or nothing to keep it.
template <class Replace> std::string replacing(std::string_view text, Replace replace) {
    std::string result;
    result.reserve(text.size());
    for (const char c : text) {
        const std::string replacement = replace(c);
        if (replacement.empty()) {
            result += c;
        } else {
            result += replacement;
        }
    }
    return result;
}

} // namespace

std::string validUtf8(std::string_view text) {
    std::string valid;
    valid.reserve(text.size());
    while (!text.empty()) {
        const std::size_t length = sequenceLength(text);
        valid += length == 0 ? "\xEF\xBF\xBD" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return valid;
}

std::string printable(std::string_view text) {
    return replacing(validUtf8(text), [](unsigned char c) {
        return (c < 0x20 && c != '\n' && c != '\t') || c == 0x7F ? fmt::format("\\x{:02x}", c) : "";
    });
}

std::string oneLine(std::string_view text, std::size_t limit) {
    std::string line = printable(text.substr(0, limit)) + (text.size() > limit ? "..." : "");
    std::replace(line.begin(), line.end(), '\n', ' ');
    return line;
}

std::string escapeMarkup(std::string_view text) {
    return replacing(printable(text), [](char c) {
        return isAmong(c, "&<>\"'") ? fmt::format("&#{};", int{c}) : "";
    });
}

std::string escapeMarkdown(std::string_view text) {
    return replacing(oneLine(text), [](char c) {
        return isAmong(c, "\\`*_[]<>|&~#!$@") ? std::string{'\\', c} : "";
    });
}

std::string escapeCsv(std::string_view text) {
    std::string cell = oneLine(text, text.size());
    if (!cell.empty() && isAmong(cell[0], "=+-@\t")) {
        // A spreadsheet would run it as a formula.
        cell.insert(0, "'");
    }
    if (cell.find_first_of(",\"") == std::string::npos) {
        return cell;
    }
    return '"' + replacing(cell, [](char c) { return c == '"' ? "\"\"" : ""; }) + '"';
}

std::string quoteForWindows(std::string_view text) {
    std::string quoted = "\"";
    std::size_t backslashes = 0;
    for (const char letter : text) {
        // Backslashes are doubled only before a quotation mark.
        quoted.append(letter == '"' ? backslashes + 1 : 0, '\\');
        quoted += letter;
        backslashes = letter == '\\' ? backslashes + 1 : 0;
    }
    return quoted.append(backslashes, '\\') + '"';
}

std::string quoteArgument(std::string_view text) {
    if (!text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
            return isLetterOrDigit(c) || isAmong(c, "_-./=,:+");
        })) {
        return std::string(text);
    }
    return '\'' + replacing(text, [](char c) { return c == '\'' ? "'\\''" : ""; }) + '\'';
}

std::string slug(std::string_view text, char gap, std::string_view kept) {
    constexpr std::size_t kLongest = 80;
    std::string result;
    for (const char c : lowerCase(text)) {
        if (isLetterOrDigit(c) || (!result.empty() && isAmong(c, kept))) {
            result += c;
        } else if (!result.empty() && result.back() != gap) {
            result += gap;
        }
    }
    result.resize(std::min(result.size(), kLongest));
    while (!result.empty() && !isLetterOrDigit(result.back())) {
        result.pop_back();
    }
    return result.empty() ? "unnamed" : result;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string_view trimmed(std::string_view text) {
    // With the no-break space and the byte-order mark, which editors and joined files leave behind.
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\xC2\xA0", "\xEF\xBB\xBF"}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos;
         end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string withSeparators(unsigned long long number) {
    return number < 1000 ? std::to_string(number)
                         : fmt::format("{},{:03}", withSeparators(number / 1000), number % 1000);
}

std::string counted(unsigned long long count, std::string_view noun) {
    return fmt::format("{} {}{}", withSeparators(count), noun, count == 1 ? "" : "s");
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view kDigits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t start = 0; start < bytes.size(); start += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
        unsigned bits = 0;
        for (std::size_t i = 0; i < 3; ++i) {
            bits = bits << 8U | (i < count ? static_cast<unsigned char>(bytes[start + i]) : 0U);
        }
        for (std::size_t i = 0; i < 4; ++i) {
            text += i <= count ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
        }
    }
    return text;
}

} // namespace stencil
