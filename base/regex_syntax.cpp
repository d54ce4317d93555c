#include "base/regex_syntax.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <re2/re2.h>

namespace stencil {
namespace {

class Re2Translator {
  public:
    explicit Re2Translator(const RegexSource& pattern) : pattern_(pattern), rest_(pattern.text) {}

    std::string translate() {
        while (!rest_.empty()) {
            switch (rest_[0]) {
            case '\\': readEscape(); break;
            case '[': readClass(); break;
            case '(': readGroupStart(); break;
            case '{': readCount(); break;
            case '*':
            case '+':
            case '?': readRepetitions(); break;
            default: readCharacter();
            }
        }
        return result_;
    }

  private:
    template <class... Parts> bool consume(const RE2& form, Parts*... parts) {
        return RE2::Consume(&rest_, form, parts...);
    }

    bool isNext(const RE2& form) const {
        re2::StringPiece copy = rest_;
        return RE2::Consume(&copy, form);
    }

    void readCharacter() {
        result_ += rest_[0];
        rest_.remove_prefix(1);
    }

    void readEscape() {
        static const RE2 codePoint(R"(\\(?:u([[:xdigit:]]{4})|U([[:xdigit:]]{8})))");
        static const RE2 bracedCodePoint(R"(\\[xuU]\{([[:xdigit:]]+)\})");
        static const RE2 property(R"((\\[pP]\{\w+\}))");
        static const RE2 wordEdge(R"(\\(?:[<>]|b\{[a-z]))");
        static const RE2 backReference(R"(\\[0-9])");
        static const RE2 onlyInRe2(R"(\\[QEC])");
        std::string part;
        std::string longPart;
        if (consume(codePoint, &part, &longPart) || consume(bracedCodePoint, &part)) {
            result_ += "\\x{" + part + longPart + "}";
        } else if (consume(property, &part)) {
            result_ += part;
        } else if (isNext(wordEdge)) {
            refusePattern(pattern_, "write \\b for the start or the end of a word");
        } else if (isNext(backReference)) {
            refusePattern(pattern_, "back-references are not supported");
        } else if (isNext(onlyInRe2)) {
            refusePattern(pattern_, fmt::format("\\{} is not a known escape", rest_[1]));
        } else {
            readCharacter();
            if (!rest_.empty()) {
                readCharacter();
            }
        }
    }

    void readClass() {
        static const RE2 start(R"((\[\^?\]?))");
        static const RE2 namedClass(R"((\[:\^?[a-z]+:\]))");
        static const RE2 setOperation(R"(\[|&&|--|~~)");
        std::string part;
        consume(start, &part);
        result_ += part;
        while (!rest_.empty() && rest_[0] != ']') {
            if (rest_[0] == '\\') {
                readEscape();
            } else if (consume(namedClass, &part)) {
                result_ += part;
            } else if (isNext(setOperation)) {
                refusePattern(pattern_, "[, &&, -- and ~~ are not supported inside [...]; list the "
                                        "characters, with \\ before any of these");
            } else {
                readCharacter();
            }
        }
    }

    void readGroupStart() {
        static const RE2 named(R"(\(\?P?<[\w.\[\]]+>)");
        static const RE2 withFlags(R"(\(\?)");
        if (consume(named)) {
            result_ += "(";
        } else if (consume(withFlags)) {
            result_ += "(?";
        } else {
            readCharacter();
        }
    }

    /// RE2 takes any other brace as plain text, so a shell's {a,b} would quietly match nothing.
    void readCount() {
        static const RE2 count(R"(\{ *([0-9]+) *(,?) *([0-9]*) *\}\??)");
        std::string least;
        std::string comma;
        std::string most;
        if (!consume(count, &least, &comma, &most)) {
            refusePattern(pattern_,
                          "a { must start a count such as {2,3}; write (a|b) for a choice");
        }
        result_ += "{" + least + comma + most + "}";
    }

    /// RE2 refuses two in a row, as in ".**". Together they mean one of the three.
    void readRepetitions() {
        // A ? after a repetition only asks for the shortest match.
        static const RE2 repetition(R"(([*+?])\??)");
        std::string combined;
        for (std::string each; consume(repetition, &each);) {
            combined = combined.empty() || combined == each ? each : "*";
        }
        result_ += combined;
    }

    const RegexSource& pattern_;
    re2::StringPiece rest_;
    std::string result_;
};

} // namespace

std::string inRe2Syntax(const RegexSource& pattern) { return Re2Translator(pattern).translate(); }

void refusePattern(const RegexSource& pattern, std::string_view why) {
    throw InputError(fmt::format("{}: \"{}\" is not a regular expression: {}", pattern.where,
                                 oneLine(pattern.text, 80), why));
}

} // namespace stencil
