#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <type_traits>
#include <vector>

// What the source of a call needs to know of a C API's types. The compiler gives their layouts, and
// each API's tables give their names.
namespace stencil::transcript {

/// There is one for each type, so its address stands for the type.
struct Shape {
    enum class Kind : std::uint8_t {
        Signed,
        Unsigned,
        Float,
        Enumeration,
        Structure,
        Pointer,
        Array,
        Opaque
    };
    Kind kind;
    std::size_t size = 0;
    /// Of a pointer or an array.
    const Shape* element = nullptr;
};

template <class Type> const Shape* shapeOf();

template <class Type> Shape newShapeOf() {
    using enum Shape::Kind;
    if constexpr (std::is_pointer_v<Type>) {
        return {Pointer, sizeof(void*), shapeOf<std::remove_cv_t<std::remove_pointer_t<Type>>>()};
    } else if constexpr (std::is_array_v<Type>) {
        return {Array, sizeof(Type), shapeOf<std::remove_cv_t<std::remove_extent_t<Type>>>()};
    } else if constexpr (std::is_floating_point_v<Type>) {
        return {Float, sizeof(Type)};
    } else if constexpr (std::is_integral_v<Type>) {
        return {std::is_signed_v<Type> ? Signed : Unsigned, sizeof(Type)};
    } else if constexpr (std::is_enum_v<Type>) {
        return {Enumeration, sizeof(Type)};
    } else if constexpr (requires {
                             Type{};
                             requires !std::is_void_v<Type>;
                         }) {
        return {Structure, sizeof(Type)};
    } else {
        // A handle points to a type that is incomplete or abstract.
        return {Opaque};
    }
}

template <class Type> const Shape* shapeOf() {
    // Not constant, so that no linker can fold two of them into one.
    static Shape shape = newShapeOf<Type>();
    return &shape;
}

/// A hint says what a type does not. It has up to three parts, as in ">VkImage" or "hex*count":
///   ">"        the call makes an object there;
///   a name     of an enumeration, a special spelling, "hex", or the type of an object;
///   "*NAME"    it points to as many as that member says. A parameter's name is its index.
struct Member {
    std::string_view name;
    const Shape* shape;
    std::size_t offset;
    std::string_view hint;
    /// For a member of a union. It gets the whole structure.
    bool (*isActive)(const void*) = nullptr;
};

struct Enumeration {
    /// Flags are joined by "|". A choice is written even where it is 0, which others are not.
    enum class Kind : std::uint8_t { Plain, Flags, Choice };
    Kind kind;
    std::vector<std::pair<std::uint64_t, std::string_view>> values;
};

struct ApiTypes {
    template <class Type> void addName(std::string_view name) { names[shapeOf<Type>()] = name; }
    template <class Type> void addStructure(std::string_view name, std::vector<Member> members) {
        addName<Type>(name);
        structures[shapeOf<Type>()] = std::move(members);
    }

    std::map<const Shape*, std::string_view> names;
    std::map<const Shape*, std::vector<Member>> structures;
    std::map<std::string_view, Enumeration> enumerations;
    std::string_view nullObject = "nullptr";
};

} // namespace stencil::transcript

// For the tables. They need an `ApiTypes` named `types`.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names of types and members.
#define STRUCTURE(Type, ...)                                                                       \
    [&] {                                                                                          \
        using Described = Type;                                                                    \
        types.addStructure<Type>(#Type, {__VA_ARGS__});                                            \
    }()
#define HINTED(member, hint)                                                                       \
    {                                                                                              \
#member,                                                                                   \
            ::stencil::transcript::shapeOf < std::remove_cv_t < decltype(Described::member)>>(),   \
            offsetof(Described, member), hint                                                      \
    }
#define PLAIN(member) HINTED(member, "")
/// A member of a union, which is the one in use if another member has that value.
#define IN_UNION(member, selector, value)                                                          \
    {                                                                                              \
#member, ::stencil::transcript::shapeOf < decltype(Described::member)>(),                  \
            offsetof(Described, member), "",                                                       \
            [](const void*                                                                         \
                   whole) { return static_cast<const Described*>(whole)->selector == value; }      \
    }
#define NAMED(value)                                                                               \
    { static_cast<std::uint32_t>(value), #value }
#define NUMBERS(name, kind, ...)                                                                   \
    types.enumerations[name] = {::stencil::transcript::Enumeration::Kind::kind, {__VA_ARGS__}}
#define ENUMERATION(Type, kind, ...)                                                               \
    types.addName<Type>(#Type);                                                                    \
    NUMBERS(#Type, kind, __VA_ARGS__)
// NOLINTEND(bugprone-macro-parentheses)
