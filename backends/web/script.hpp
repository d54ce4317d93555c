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
    template <class... Arguments>
    void add(Json result, const Name& object, std::string_view method,
             const Arguments&... arguments) {
        Json& call = calls_.emplace_back(Json::array());
        call.push_back(std::move(result));
        call.push_back(object.text);
        call.push_back(method);
        (call.push_back(Json(arguments)), ...);
        transcribe(call, data_, questions_);
        if (isWithheld(call)) {
            calls_.erase(calls_.size() - 1);
        }
    }

    Json calls_ = Json::array();
    std::string data_;
    std::size_t questions_ = 0;
    std::size_t askedBytes_ = 0;
};

} // namespace stencil::web
