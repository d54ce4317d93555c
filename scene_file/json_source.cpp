#include "scene_file/json_source.hpp"

#include "base/text.hpp"
#include "scene_file/scene_file.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>
#include <sstream>

namespace stencil {
namespace {

/// Where the string or comment that starts at `start` ends, or `start` if none does.
std::size_t endOfOpaque(std::string_view text, std::size_t start) {
    std::size_t end = start;
    if (text[start] == '"') {
        for (++end; end < text.size() && text[end] != '"'; ++end) {
            end += text[end] == '\\' ? 1 : 0;
        }
    } else if (text.substr(start, 2) == "//") {
        end = text.find('\n', start);
    } else if (text.substr(start, 2) == "/*") {
        end = std::min(text.find("*/", start + 2), text.size()) + 1;
    }
    return std::min(end, text.size());
}

/// Rewrites hex numbers and trailing commas in place, so that every position stays the same.
std::string standardised(std::string text) {
    std::size_t comma = std::string::npos;
    char previous = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if ((c == ']' || c == '}') && previous == ',') {
            text[comma] = ' ';
        }
        const bool startsNumber =
            i == 0 || std::string_view(":,[- \t\n").find(text[i - 1]) != std::string_view::npos;
        if (startsNumber && c == '0' && (text[i + 1] == 'x' || text[i + 1] == 'X')) {
            std::uint32_t value = 0;
            const auto [end, error] =
                std::from_chars(&text[i + 2], text.data() + text.size(), value, 16);
            if (const auto length = static_cast<std::size_t>(end - &text[i]);
                error == std::errc{}) {
                text.replace(i, length, fmt::format("{:<{}}", value, length));
            }
        }
        comma = c == ',' ? i : comma;
        previous = std::string_view(" \t\n/").find(c) == std::string_view::npos ? c : previous;
        i = endOfOpaque(text, i);
    }
    return text;
}

/// Follows the path of each value, to check the structure or to find one path's place.
class PathFollower final : public nlohmann::json_sax<nlohmann::json> {
  public:
    PathFollower(const std::string& text, std::optional<std::string> sought)
        : text_(text), input_(text), sought_(std::move(sought)) {
        nlohmann::json::sax_parse(input_, this, nlohmann::json::input_format_t::json, true, true);
    }

    bool null() override { return value(); }
    bool boolean(bool) override { return value(); }
    bool number_integer(number_integer_t) override { return value(); }
    bool number_unsigned(number_unsigned_t) override { return value(); }
    bool number_float(number_float_t, const string_t&) override { return value(); }
    bool string(string_t&) override { return value(); }
    bool binary(binary_t&) override { return value(); }
    bool start_object(std::size_t) override { return enter(false); }
    bool start_array(std::size_t) override { return enter(true); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }

    bool key(string_t& name) override {
        levels_.back().key = name;
        return levels_.back().keys.insert(name).second ||
               stop(fmt::format("the key \"{}\" is there twice", oneLine(name, 40)));
    }

    bool parse_error(std::size_t, const std::string&,
                     const nlohmann::json::exception& error) override {
        const std::string_view what = error.what();
        return stop(oneLine(
            what.substr(
                what.find(what.find("parse error") == std::string_view::npos ? "] " : ": ") + 2),
            200));
    }

    std::string problem;
    /// Of the problem, or of the sought path.
    std::ptrdiff_t line = 1;

  private:
    struct Level {
        bool isArray = false;
        int count = 0;
        std::string key;
        std::set<std::string> keys;
    };

    bool stop(std::string why) {
        problem = std::move(why);
        const std::ptrdiff_t read = input_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
        line = 1 + std::count(text_.begin(), text_.begin() + std::max<std::ptrdiff_t>(read - 1, 0),
                              '\n');
        return false;
    }

    bool isSought() const {
        std::string path;
        for (const Level& level : levels_) {
            path += level.isArray ? fmt::format("[{}]", level.count - 1)
                                  : (path.empty() ? "" : ".") + level.key.substr(0, 64);
        }
        return path == *sought_;
    }

    bool value() {
        if (!levels_.empty()) {
            ++levels_.back().count;
        }
        return !(sought_ && isSought()) || stop("");
    }

    bool enter(bool isArray) {
        if (!value()) {
            return false;
        }
        levels_.push_back({isArray});
        return levels_.size() <= kSceneNestingLimit ||
               stop(fmt::format("nested deeper than the limit of {}", kSceneNestingLimit));
    }

    bool leave() {
        levels_.pop_back();
        return true;
    }

    const std::string& text_;
    std::istringstream input_;
    std::optional<std::string> sought_;
    std::vector<Level> levels_;
};

} // namespace

JsonSource::JsonSource(std::string_view text, std::string fileName)
    : text_(standardised(std::string(text))), fileName_(std::move(fileName)) {
    if (const PathFollower check(text_, std::nullopt); !check.problem.empty()) {
        throw InputError(fmt::format("{}:{}: {}", fileName_, check.line, check.problem));
    }
    root_ = nlohmann::json::parse(text_, nullptr, true, true);
}

std::string JsonSource::whereIs(const std::string& path) const {
    return fmt::format("{}:{}{}{}", fileName_, PathFollower(text_, path).line,
                       path.empty() ? "" : ": ", oneLine(path));
}

void JsonSource::refuse(const std::string& path, const std::string& problem) const {
    throw InputError(fmt::format("{}: {}", whereIs(path), problem));
}

std::string SceneFile::whereIs(const std::string& path) const { return source->whereIs(path); }

} // namespace stencil
