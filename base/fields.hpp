#pragma once

#include <optional>
#include <tuple>
#include <type_traits>
#include <vector>

// A structure lists its fields once, in an overload of `fieldsOf`, and that list drives reading,
// writing and the schema.
namespace stencil {

enum class FieldStyle : unsigned char {
    /// Left out where it has its default.
    Plain,
    Always,
    Hex,
    /// A mask of colour channels, which may also be written as a list.
    Channels,
    /// Only the suite itself sets it, so users can neither write it nor see it.
    Internal
};

template <class Owner, class Value> struct Field {
    const char* name;
    Value Owner::*member;
    FieldStyle style;
};

template <class Owner, class Value>
constexpr Field<Owner, Value> field(const char* name, Value Owner::*member,
                                    FieldStyle style = FieldStyle::Plain) {
    return {name, member, style};
}

template <class T> struct Of {};

template <class T>
concept HasFields = requires {
    fieldsOf(Of<T>{});
};

template <HasFields T, class Visit> void forEachField(Visit&& visit) {
    std::apply([&](const auto&... each) { (visit(each), ...); }, fieldsOf(Of<T>{}));
}

template <class T> constexpr bool kIsOptional = false;
template <class T> inline constexpr bool kIsOptional<std::optional<T>> = true;
template <class T> constexpr bool kIsVector = false;
template <class T> inline constexpr bool kIsVector<std::vector<T>> = true;

} // namespace stencil
