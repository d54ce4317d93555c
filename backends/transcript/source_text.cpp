#include "backends/transcript/source_text.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace stencil::transcript {
namespace {

constexpr std::size_t kLineWidth = 120;

bool isInName(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

/// The last place that fits, among the least nested in the line's second half. 0 if there is none.
std::size_t placeToBreak(std::string_view line, std::size_t room) {
    std::size_t best = 0;
    int bestDepth = 0;
    int depth = 0;
    bool isInString = false;
    for (std::size_t at = 1; at < line.size() && (at <= room || best == 0); ++at) {
        const char before = line[at - 1];
        isInString = isInString != (before == '"');
        depth += before == '(' || before == '{' || before == '[' ? 1 : 0;
        depth -= before == ')' || before == '}' || before == ']' ? 1 : 0;
        const int nesting = 2 * depth + (before == '|' ? 1 : 0);
        const bool canBreak = !isInString && line[at] == ' ' && (before == ',' || before == '|');
        if (canBreak && (best < room / 2 || nesting <= bestDepth)) {
            best = at;
            bestDepth = nesting;
        }
    }
    return best;
}

/// In UTF-8: the separators of lines and paragraphs, and the marks that change the direction.
bool startsWithLayoutMark(std::string_view text) {
    const auto last = static_cast<unsigned char>(text.size() >= 3 ? text[2] : 0);
    return (text.starts_with("\xe2\x80") && last >= 0xA8 && last <= 0xAE) ||
           (text.starts_with("\xe2\x81") && last >= 0xA6 && last <= 0xA9);
}

/// Without what could end a comment, splice the next line to it, or reorder its display.
std::string harmless(std::string_view text) {
    const std::string line = oneLine(text, 2000);
    std::string kept;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const std::string_view rest = std::string_view(line).substr(at);
        if (startsWithLayoutMark(rest)) {
            kept += '?';
            at += 2;
            continue;
        }
        kept += line[at] == '\\' ? '/' : line[at];
        const bool opensMarkup =
            rest.starts_with("</") || rest.starts_with("<!") || rest.starts_with("<\\");
        if (opensMarkup || rest.starts_with("??") || rest.starts_with("?\\")) {
            kept += ' ';
        }
    }
    return kept;
}

} // namespace

bool mentions(std::string_view text, std::string_view name) {
    for (std::size_t at = text.find(name); at != std::string_view::npos;
         at = text.find(name, at + 1)) {
        const std::size_t end = at + name.size();
        if ((at == 0 || !isInName(text[at - 1])) && (end == text.size() || !isInName(text[end]))) {
            return true;
        }
    }
    return false;
}

std::string withNamesReplaced(std::string_view text,
                              const std::map<std::string, std::string, std::less<>>& names) {
    std::string replaced;
    while (!text.empty()) {
        const std::size_t length =
            std::find_if_not(text.begin(), text.end(), isInName) - text.begin();
        const std::string_view word = text.substr(0, std::max<std::size_t>(length, 1));
        const auto found = names.find(word);
        replaced += found == names.end() ? word : found->second;
        text.remove_prefix(word.size());
    }
    return replaced;
}

std::string wrapped(std::string_view statement, std::size_t indent) {
    std::string lines;
    for (std::string_view line : split(statement, '\n')) {
        for (std::size_t margin = indent; !line.empty(); margin = indent + 4) {
            const std::size_t room = kLineWidth - margin;
            const std::size_t cut = line.size() > room ? placeToBreak(line, room) : 0;
            lines.append(margin, ' ').append(cut == 0 ? line : line.substr(0, cut)).append("\n");
            line = cut == 0 ? "" : line.substr(cut + 1);
        }
    }
    return lines;
}

std::string commentOf(std::string_view text, std::size_t indent) {
    const std::string safe = harmless(text);
    const std::string margin = std::string(indent, ' ') + "//";
    std::string lines;
    std::string line = margin;
    for (const std::string_view word : split(safe, ' ')) {
        if (line.size() > margin.size() + 2 && line.size() + 1 + word.size() > kLineWidth) {
            lines += line + "\n";
            // The indent keeps a word from passing for the start of a line such as "Build:".
            line = margin + "  ";
        }
        line.append(" ").append(word);
    }
    return lines + line + "\n";
}

std::string joined(const std::vector<std::string>& items, std::string_view between) {
    return fmt::format("{}", fmt::join(items, between));
}

std::string floatText(float value, std::string_view suffix) {
    constexpr float kLargestWhole = 1e7F;
    if (std::abs(value) < kLargestWhole && value == std::floor(value)) {
        return std::to_string(static_cast<int>(value));
    }
    const std::string digits = fmt::format("{}", value);
    return digits + (digits.find_first_of(".e") == std::string::npos ? ".0" : "") +
           std::string(suffix);
}

std::string hexNumber(std::uint64_t value) {
    return value < 10 ? std::to_string(value) : fmt::format("0x{:02x}", value);
}

} // namespace stencil::transcript
