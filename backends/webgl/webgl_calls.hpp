#pragma once

#include "backends/web/script.hpp"

namespace stencil::webgl {

using web::Name;
using web::Script;

/// Adds the calls of one context to a script. `gl["KEEP"]` is one of its constants.
struct Gl {
    Script& script;
    Name context;
    bool isSecondVersion = false;

    Name operator[](std::string_view constant) const { return context[constant]; }
    /// Of an object that belongs to this context.
    Name nameOf(std::string_view object) const {
        return {context.text + "_" + std::string(object)};
    }

    template <class... Arguments>
    void operator()(std::string_view method, const Arguments&... arguments) const {
        script.call(context, method, arguments...);
    }
    template <class... Arguments>
    Name make(std::string_view object, std::string_view method,
              const Arguments&... arguments) const {
        return script.make(nameOf(object).text, context, method, arguments...);
    }
    template <class... Arguments>
    std::size_t ask(std::string_view method, const Arguments&... arguments) const {
        return script.ask(context, method, arguments...);
    }
};

} // namespace stencil::webgl
