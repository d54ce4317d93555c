#include "backends/transcript/repeats.hpp"

#include "backends/transcript/source_text.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <map>
#include <optional>

namespace stencil::transcript {
namespace {

/// By paths such as ".front.passOp".
using Members = std::map<std::string, std::string>;

/// Takes "{.a = 1, .b = {.c = 2}}". A list without names counts as one value.
void addMembers(std::string_view braces, const std::string& path, Members& members) {
    int depth = 0;
    std::size_t start = 1;
    for (std::size_t at = 1; at < braces.size(); ++at) {
        if (depth == 0 && (braces[at] == ',' || at + 1 == braces.size())) {
            const std::string_view member = trimmed(braces.substr(start, at - start));
            const std::size_t sign = member.find(" = ");
            const std::string own = path + std::string(member.substr(0, sign));
            const std::string_view value = member.substr(sign + 3);
            if (value.starts_with("{.")) {
                addMembers(value, own, members);
            } else {
                members[own] = value;
            }
            start = at + 1;
        }
        depth += braces[at] == '{' || braces[at] == '(' ? 1 : 0;
        depth -= braces[at] == '}' || braces[at] == ')' ? 1 : 0;
    }
}

/// The assignments that turn one into the other, if there are only a few.
std::optional<std::string> changesFrom(const Members& old, const Members& now,
                                       const std::string& name) {
    constexpr int kMostChanges = 4;
    if (old.size() != now.size()) {
        return std::nullopt;
    }
    std::string changes;
    int count = 0;
    for (const auto& [path, value] : now) {
        const auto before = old.find(path);
        if (before == old.end()) {
            return std::nullopt;
        }
        if (before->second != value) {
            if (value.starts_with('{') || ++count > kMostChanges) {
                return std::nullopt;
            }
            changes += fmt::format("\n{}{} = {};", name, path, value);
        }
    }
    return changes;
}

class RepeatRemover {
  public:
    /// False if the statement is no longer needed.
    bool shorten(Statement& statement) {
        statement.text = withNamesReplaced(statement.text, sameAs_);
        const std::string& text = statement.text;
        const std::size_t name = text.find(" " + statement.defines);
        if (statement.defines.empty() || !text.starts_with("const ") || !text.ends_with("};") ||
            name == std::string::npos) {
            return true;
        }
        const std::string type = text.substr(0, name);
        const std::string value = text.substr(name + 1 + statement.defines.size());
        if (const auto [first, isNew] = namesByText_.try_emplace(type + value, statement.defines);
            !isNew) {
            sameAs_[statement.defines] = first->second;
            return false;
        }
        constexpr std::size_t kLeastLength = 500;
        if (value.starts_with("{.") && value.size() >= kLeastLength) {
            copyIfAlike(type, value.substr(0, value.size() - 1), statement);
        }
        return true;
    }

  private:
    struct Structure {
        std::string name;
        Members members;
    };

    void copyIfAlike(const std::string& type, const std::string& braces, Statement& statement) {
        Structure own{statement.defines};
        addMembers(braces, "", own.members);
        const auto last = lastByType_.find(type);
        if (last != lastByType_.end()) {
            if (const auto changes = changesFrom(last->second.members, own.members, own.name)) {
                statement.text =
                    fmt::format("auto {} = {};{}", own.name, last->second.name, *changes);
            }
        }
        lastByType_[type] = std::move(own);
    }

    std::map<std::string, std::string, std::less<>> sameAs_;
    std::map<std::string, std::string> namesByText_;
    std::map<std::string, Structure> lastByType_;
};

} // namespace

std::vector<Statement> withoutRepeats(std::vector<Statement> statements) {
    RepeatRemover remover;
    std::vector<Statement> kept;
    for (Statement& each : statements) {
        if (each.isComment || remover.shorten(each)) {
            kept.push_back(std::move(each));
        }
    }
    return kept;
}

} // namespace stencil::transcript
