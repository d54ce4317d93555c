#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/axis.hpp"

#include <tuple>

namespace stencil {

/// A value, and what a case with that value has in its name.
template <class T> struct Choice {
    std::string name;
    T value;
    /// As in `Label`.
    bool rare = false;
};

/// For `Choice::rare`.
constexpr bool kRare = true;

/// Something that a family varies, such as the format.
template <class T> struct Dimension {
    /// `list --describe` shows it.
    std::string name;
    std::vector<Choice<T>> choices;
};

/// All values of an enum. In a case's name, each stands under its own name after the prefix.
template <NamedEnum E> Dimension<E> every(std::string name, const std::string& prefix = "") {
    Dimension<E> all{std::move(name)};
    for (const E value : allOf<E>()) {
        all.choices.push_back({prefix + std::string(nameOf(value)), value});
    }
    return all;
}

inline Dimension<bool> eitherOf(std::string name, std::string no, std::string yes) {
    return {std::move(name), {{std::move(no), false}, {std::move(yes), true}}};
}

/// For a family that has a dimension twice: the same values, with a prefix before every name.
template <class T> Dimension<T> prefixed(const std::string& prefix, Dimension<T> dimension) {
    dimension.name.insert(0, prefix);
    for (Choice<T>& choice : dimension.choices) {
        choice.name.insert(0, prefix);
    }
    return dimension;
}

template <class T> Axis axisOf(const Dimension<T>& dimension) {
    Axis axis{dimension.name};
    for (const Choice<T>& choice : dimension.choices) {
        axis.labels.push_back({choice.name, choice.rare});
    }
    return axis;
}

enum class Coverage : std::uint8_t {
    /// Every combination.
    Product,
    /// The rows in the family's file in suite/catalog/rows. They hold every pair of values in the
    /// quick tier, and every triple in the full.
    Pairs
};

/// The dimensions of a family of cases, and which of their combinations it has.
template <class... T> class Parameters {
  public:
    Parameters(Coverage how, Dimension<T>... dimensions)
        : coverage(how), axes{axisOf(dimensions)...}, dimensions_(std::move(dimensions)...) {}

    /// The same test, of the values that a row picks.
    RowFilter test(const std::function<bool(const T&...)>& holds) const {
        return [self = *this, holds](const Row& row) { return self.call(holds, row); };
    }

    /// Keeps the combinations that make sense.
    Parameters where(const std::function<bool(const T&...)>& makesSense) && {
        filter = test(makesSense);
        return std::move(*this);
    }

    /// Calls `function` with `first...` and then the values that the start of `row` picks.
    template <class Function, class... First>
    auto call(const Function& function, const Row& row, const First&... first) const {
        return [&]<std::size_t... I>(std::index_sequence<I...>) {
            return function(first..., std::get<I>(dimensions_).choices[row[I]].value...);
        }
        (std::index_sequence_for<T...>());
    }

    Coverage coverage;
    std::vector<Axis> axes;
    RowFilter filter = [](const Row&) { return true; };

  private:
    std::tuple<Dimension<T>...> dimensions_;
};

template <class... T> Parameters<T...> product(Dimension<T>... dimensions) {
    return {Coverage::Product, std::move(dimensions)...};
}

template <class... T> Parameters<T...> pairwise(Dimension<T>... dimensions) {
    return {Coverage::Pairs, std::move(dimensions)...};
}

} // namespace stencil
