#include "backends/transcript/source_text.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace stencil::transcript {
namespace {

class BranchRemover {
  public:
    explicit BranchRemover(std::vector<std::string> macros) : macros_(std::move(macros)) {}

    void add(std::string_view line) {
        const std::string_view code = trimmed(line.substr(0, line.find("//")));
        const std::string_view word = code.substr(0, code.find(' '));
        const std::string_view rest = trimmed(code.substr(word.size()));
        if (word == "#if" || word == "#ifdef" || word == "#ifndef") {
            const bool isOwn =
                rest.find("__") == std::string_view::npos && !rest.starts_with("GL_");
            const bool isTaken = !isOwn || holds(rest) != (word == "#ifndef");
            open_.push_back({isOwn, isTaken, isTaken});
            keepIf(!isOwn, code);
        } else if ((word == "#elif" || word == "#else") && open_.back().isOwn) {
            Branch& branch = open_.back();
            branch.isTaken = !branch.wasTaken && (word == "#else" || holds(rest));
            branch.wasTaken = branch.wasTaken || branch.isTaken;
        } else if (word == "#endif") {
            keepIf(!open_.back().isOwn, code);
            open_.pop_back();
        } else if (word == "#define" && isLive()) {
            macros_.emplace_back(rest.substr(0, rest.find_first_of(" (")));
            // One without a value served only the conditions.
            keepIf(rest.find(' ') != std::string_view::npos, code);
        } else {
            keepIf(!code.empty(), line.substr(0, line.find(code) + code.size()));
        }
    }

    std::string kept;

  private:
    struct Branch {
        /// If not, the compiler decides it.
        bool isOwn;
        bool isTaken;
        bool wasTaken;
    };

    bool isLive() const {
        return std::all_of(open_.begin(), open_.end(),
                           [](const Branch& branch) { return branch.isTaken; });
    }

    void keepIf(bool wanted, std::string_view line) {
        if (wanted && isLive()) {
            kept.append(line).append("\n");
        }
    }

    /// Our shaders join "defined(NAME)" and its negation by "&&" and "||", with no other brackets.
    bool holds(std::string_view condition) const {
        for (const std::string_view joint : {"||", "&&"}) {
            if (const std::size_t at = condition.find(joint); at != std::string_view::npos) {
                const bool left = holds(trimmed(condition.substr(0, at)));
                const bool right = holds(trimmed(condition.substr(at + 2)));
                return joint == "||" ? left || right : left && right;
            }
        }
        const auto isNamed = [&](const std::string& macro) { return mentions(condition, macro); };
        return std::any_of(macros_.begin(), macros_.end(), isNamed) != condition.starts_with('!');
    }

    std::vector<std::string> macros_;
    std::vector<Branch> open_;
};

/// Such as "uColor" for "uniform vec4 uColor;". It is empty for a line that must stay.
std::string_view nameDeclaredBy(std::string_view line) {
    line = trimmed(line);
    if (line.starts_with("ivec2 pixel = ") || line.starts_with("uint2 pixel = ")) {
        return "pixel";
    }
    if (!line.starts_with("uniform ") || !line.ends_with(';')) {
        return "";
    }
    line.remove_suffix(1);
    return line.substr(line.rfind(' ') + 1);
}

std::string withoutUnusedNames(std::string_view source) {
    std::string kept;
    for (std::string_view rest = source; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n') + 1);
        rest.remove_prefix(line.size());
        const std::string_view name = nameDeclaredBy(line);
        kept += name.empty() || mentions(rest, name) ? line : "";
    }
    return kept;
}

} // namespace

std::string withoutDeadBranches(std::string_view source, std::vector<std::string> macros) {
    BranchRemover remover(std::move(macros));
    for (const std::string_view line : split(source, '\n')) {
        remover.add(line);
    }
    return withoutUnusedNames(remover.kept);
}

} // namespace stencil::transcript
