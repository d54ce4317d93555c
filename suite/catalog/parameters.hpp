#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/covering.hpp"

#include <tuple>

namespace stencil {

template <class T> struct Choice {
    std::string name;
    T value;
    /// As in `Label`.
    bool optional = false;
    int since = 0;
};
template <class T> using Dimension = std::vector<Choice<T>>;

/// For `Choice::optional`.
constexpr bool kOptional = true;

/// The values of an enum under their own names, with a prefix.
template <NamedEnum E> Dimension<E> every(const std::string& prefix = "") {
    Dimension<E> all;
    for (const E value : allOf<E>()) {
        all.push_back({prefix + std::string(nameOf(value)), value});
    }
    return all;
}

inline Dimension<bool> eitherOf(std::string no, std::string yes) {
    return {{std::move(no), false}, {std::move(yes), true}};
}

template <class T> Axis axisOf(const Dimension<T>& dimension) {
    Axis axis;
    for (const Choice<T>& choice : dimension) {
        axis.push_back({choice.name, choice.optional, choice.since});
    }
    return axis;
}

enum class Coverage : std::uint8_t {
    /// Every combination.
    Product,
    /// Every pair of values in the quick tier, and every triple in the full.
    Pairs
};

/// The dimensions of a family of cases, and which of their combinations it has.
template <class... T> class Parameters {
  public:
    Parameters(Coverage how, Dimension<T>... dimensions)
        : coverage(how), axes{axisOf(dimensions)...}, dimensions_(std::move(dimensions)...) {}

    /// Keeps the combinations that make sense.
    Parameters where(std::function<bool(const T&...)> makesSense) && {
        filter = [self = *this, makesSense](const Row& row) { return self.call(makesSense, row); };
        return std::move(*this);
    }

    /// Calls `function` with `first...` and then the values that the start of `row` picks.
    template <class Function, class... First>
    auto call(const Function& function, const Row& row, const First&... first) const {
        return [&]<std::size_t... I>(std::index_sequence<I...>) {
            return function(first..., std::get<I>(dimensions_)[row[I]].value...);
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
