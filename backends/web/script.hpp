#pragma once

#include "backends/web/web_recorder.hpp"

#include <span>

namespace stencil::web {

/// An object that the page holds, or a member of one: "gl", or "gl.KEEP".
struct Name {
    std::string text;

    Name operator[](std::string_view member) const { return {text + "." + std::string(member)}; }
    bool operator==(const Name&) const = default;
};

/// Both flags at once.
inline Name operator|(const Name& one, const Name& other) {
    return {one.text.empty() ? other.text : one.text + "|" + other.text};
}

// NOLINTNEXTLINE(readability-identifier-naming): the JSON library looks for this name.
inline void to_json(Json& json, const Name& name) { json = {{"name", name.text}}; }

/// What the page does beyond the API's own calls. page/services.js has each.
inline Name services() { return {"services"}; }

/// The calls of one job, which the page makes in order. page/page.js describes the message.
class Script {
  public:
    template <class... Arguments>
    void call(const Name& object, std::string_view method, const Arguments&... arguments) {
        add(nullptr, object, method, arguments...);
    }

    /// The page keeps the result under that name, until another takes the name.
    template <class... Arguments>
    Name make(std::string name, const Name& object, std::string_view method,
              const Arguments&... arguments) {
        add(name, object, method, arguments...);
        return {std::move(name)};
    }

    /// Returns the index of the result in the answer.
    template <class... Arguments>
    std::size_t ask(const Name& object, std::string_view method, const Arguments&... arguments) {
        add(true, object, method, arguments...);
        return questions_++;
    }

    /// The same for a result of so many bytes.
    template <class... Arguments>
    std::size_t askForBytes(std::size_t bytes, std::string_view service,
                            const Arguments&... arguments) {
        askedBytes_ += bytes;
        return ask(services(), service, arguments...);
    }

    /// An argument that becomes a typed array, such as a "Float32Array".
    Json array(std::span<const std::byte> bytes, std::string_view type);

    std::string message() const;
    /// The most that an answer to it may have.
    std::size_t mostAnswerBytes() const;

  private:
    /// A job has hundreds of calls, so they are written as text and not built as a tree.
    template <class... Arguments>
    void add(const Json& result, const Name& object, std::string_view method,
             const Arguments&... arguments) {
        const std::size_t start = beginCall(result, object, method);
        (addArgument(arguments), ...);
        endCall(start);
    }

    template <class Value> void addArgument(const Value& value) {
        calls_ += ',';
        if constexpr (std::is_same_v<Value, Name>) {
            calls_.append(R"({"name":")").append(value.text).append(R"("})");
        } else if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
            calls_ += std::to_string(value);
        } else {
            calls_ += compactText(Json(value));
        }
    }

    /// Returns where the call starts in `calls_`.
    std::size_t beginCall(const Json& result, const Name& object, std::string_view method);
    void endCall(std::size_t start);

    /// In JSON, each with a comma after it.
    std::string calls_;
    std::string data_;
    std::size_t questions_ = 0;
    std::size_t askedBytes_ = 0;
};

} // namespace stencil::web
