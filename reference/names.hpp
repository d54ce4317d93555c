#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace stencil {

template <class... Text>
constexpr std::array<std::string_view, sizeof...(Text)> nameList(Text... names) {
    return {names...};
}

/// An enum that lists its names, in order, in an overload of `namesOf`.
template <class E>
concept NamedEnum = requires(E value) {
    namesOf(value);
};

template <NamedEnum E> constexpr std::size_t kCountOf = namesOf(E{}).size();

template <class E> constexpr std::size_t indexOf(E value) {
    return static_cast<std::size_t>(value);
}

template <NamedEnum E> constexpr std::string_view nameOf(E value) {
    return namesOf(value)[indexOf(value)];
}

template <NamedEnum E> constexpr std::array<E, kCountOf<E>> allOf() {
    std::array<E, kCountOf<E>> values{};
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = static_cast<E>(i);
    }
    return values;
}

template <NamedEnum E> constexpr std::optional<E> fromName(std::string_view name) {
    for (const E value : allOf<E>()) {
        if (nameOf(value) == name) {
            return value;
        }
    }
    return std::nullopt;
}

} // namespace stencil
