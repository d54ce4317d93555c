#include "backends/shader_files.hpp"
#include "backends/transcript/transcript.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <cctype>
#include <set>

// Puts a transcript together, with only the definitions and helpers that it uses.
namespace stencil::transcript {
namespace {

/// The words of all the text that has been kept so far.
class UsedNames {
  public:
    void add(std::string_view text) {
        for (const std::string_view line : split(text, '\n')) {
            if (!trimmed(line).starts_with("//")) {
                addWordsOf(line);
            }
        }
    }

    /// What has no name is always needed.
    bool needs(std::string_view name) const { return name.empty() || words_.contains(name); }

  private:
    void addWordsOf(std::string_view line) {
        std::size_t start = 0;
        for (std::size_t end = 0; end <= line.size(); ++end) {
            if (end == line.size() ||
                (std::isalnum(static_cast<unsigned char>(line[end])) == 0 && line[end] != '_')) {
                words_.emplace(line.substr(start, end - start));
                start = end + 1;
            }
        }
    }

    std::set<std::string, std::less<>> words_;
};

/// In a file of helpers, a line "//@ NAME" starts the helper of that name, and "//@" alone a part
/// that every program has. A helper may use only those before it.
std::string usedHelpersOf(std::string_view file, UsedNames& used) {
    constexpr std::string_view kMarker = "//@";
    std::string kept;
    bool nextIsOneLine = false;
    while (!file.empty()) {
        const std::size_t start = file.rfind(kMarker);
        const std::size_t endOfLine = file.find('\n', start);
        if (used.needs(
                trimmed(file.substr(start + kMarker.size(), endOfLine - start - kMarker.size())))) {
            used.add(file.substr(endOfLine));
            const std::string helper(trimmed(file.substr(endOfLine)));
            const bool isOneLine = helper.find('\n') == std::string::npos;
            kept.insert(0, helper + (isOneLine && nextIsOneLine ? "\n" : "\n\n"));
            nextIsOneLine = isOneLine;
        }
        file = file.substr(0, start);
    }
    return kept;
}

} // namespace

std::string Transcript::program(const std::string& heading) const {
    const std::size_t indent = isPage() ? 2 : 4;
    UsedNames used;
    std::vector<std::string> backwards;
    bool isUnderComment = false;
    std::vector<Statement> statements =
        isPage() ? state_.statements : withoutRepeats(state_.statements);
    std::reverse(statements.begin(), statements.end());
    for (const Statement& each : statements) {
        if (each.isComment && std::exchange(isUnderComment, false)) {
            backwards.push_back("\n" + commentOf(each.text, indent));
        } else if (!each.isComment && used.needs(each.defines)) {
            used.add(each.text);
            backwards.push_back(wrapped(each.text, indent));
            isUnderComment = true;
        }
    }
    std::string calls = joined({backwards.rbegin(), backwards.rend()}, "");
    recorder_->tidy(calls);
    std::string constants;
    for (const Statement& each : state_.constants) {
        constants += used.needs(each.defines) ? each.text + "\n" : "";
    }
    const std::string opening = wrapped(joined(recorder_->opening(constants, calls), "\n"), indent);
    used.add(opening);
    used.add(recorder_->closing());

    std::string allHelpers(shaderFile(isPage() ? "helpers.js.in" : "helpers.cpp.in"));
    for (const std::string_view file : recorder_->helperFiles()) {
        allHelpers += shaderFile(file);
    }
    const std::string helpers = usedHelpersOf(allHelpers, used);
    if (isPage()) {
        return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>A stencil reproducer</title>
<pre id="output"></pre>
<script type="module">
{}
{}{}async function main() {{
{}{}}}

await run(main);
</script>
</html>
)",
                           heading, helpers, constants, opening, calls);
    }
    return fmt::format("{}\n{}\n{}{}int main() {{\n{}{}{}    finish(agrees ? 0 : 1);\n}}\n",
                       heading, trimmed(recorder_->includes()), helpers, constants, opening, calls,
                       wrapped(recorder_->closing(), indent));
}

} // namespace stencil::transcript
