#pragma once

#include "backends/transcript/api_types.hpp"
#include "backends/transcript/transcript.hpp"

#include <cstring>

namespace stencil::transcript {

/// An argument of a call, or a member of a structure.
struct Value {
    std::string name;
    const Shape* shape = nullptr;
    const void* address = nullptr;
    std::string_view hint;

    template <class Type> Type as() const {
        Type value{};
        std::memcpy(static_cast<void*>(&value), address,
                    sizeof(Type)); // NOLINT(bugprone-sizeof-expression)
        return value;
    }
    /// Of an integer or an enumerator, without its sign.
    std::uint64_t bits() const;
};
using Values = std::vector<Value>;

/// They point to the arguments, and have no hints yet.
template <class... Arguments> Values valuesOf(const Arguments&... arguments) {
    return {Value{"", shapeOf<Arguments>(), static_cast<const void*>(&arguments)}...};
}

/// Writes the calls of a C API into a transcript, with a variable for whatever they point to.
class Speller {
  public:
    /// It also gets the other members or arguments.
    using Special = std::function<std::string(const Value& value, const Values& siblings)>;

    Speller(Transcript& transcript, const ApiTypes& types);

    /// `hints` has a word for each argument, or for the first few. "-" is no hint, and "!" leaves
    /// the argument out. A `checker` is the name of a helper that gets the result.
    void call(std::string_view callee, Values arguments, std::string_view hints,
              std::string_view checker);
    std::string spell(const Value& value, const Values& siblings = {});
    /// Defines a variable for what it points to, and returns that variable's address.
    std::string addressOf(const Shape* shape, const void* address, bool isConstant = true);

    /// Without a shape, the name serves for each of the object's interfaces.
    void nameObject(const Shape* shape, const void* object, std::string expression);
    std::string nameOfObject(const Shape* shape, const void* object) const;
    const ApiTypes& types() const { return types_; }

    /// By the name in a hint, or of a type.
    std::map<std::string_view, Special> specials;

  private:
    std::string_view typeNameOf(const Shape* shape) const;
    const Enumeration* enumerationOf(const Value& value) const;
    std::string spellNumber(const Value& value) const;
    std::string spellStructure(const Value& value);
    std::string spellElements(const Value& list, const void* first, std::size_t count);
    std::string spellPointer(const Value& value, const Values& siblings);

    Transcript& transcript_;
    const ApiTypes& types_;
    std::map<std::pair<const void*, const Shape*>, std::string> objects_;
    std::map<std::string, std::string_view> typesOfObjects_;
};

} // namespace stencil::transcript
