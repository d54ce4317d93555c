#pragma once

#include "reference/scene.hpp"
#include "suite/catalog/rules.hpp"

#include <functional>
#include <string>

namespace stencil {

/// A set of a factor's values: bit n stands for value n.
using Values = std::uint32_t;
constexpr Values only(int value) { return Values{1} << static_cast<unsigned>(value); }
constexpr bool holds(Values values, int value) { return (values & only(value)) != 0; }

constexpr Values kEveryValue = ~Values{0};

/// From what tells most about a bug to what tells least.
enum class FactorKind : std::uint8_t {
    /// Something that most scenes do without, such as a scissor.
    Feature,
    /// The shape of the target, or the route.
    Setting,
    /// That the scene has some kind of command at all.
    Presence,
    /// A part of the stencil equation. Nearly any bug needs some of these just to be seen.
    Equation,
    /// Such as masks that share no bit. It makes a title more exact, but does not sort failures,
    /// since a scene often needs one only to make the bug visible.
    Detail
};

/// Something in a scene that an experiment can vary. Value 0 is the ordinary one.
struct Factor {
    /// The ids of causes are made from it, so it never changes.
    std::string_view name;
    FactorKind kind = FactorKind::Feature;
    /// The rule that a bug with this trigger breaks. Null if the factor has none of its own.
    const Rule* rule = nullptr;
    /// A clause that can follow "when", with "{}" for the words of some values.
    std::string_view clause;
    /// One for each value.
    std::vector<std::string_view> words;
    /// A scene can have several, in different commands.
    std::function<Values(const Scene&)> valuesIn;
    /// Gives the value `to` to whatever has one of `from`. The scene may become invalid.
    std::function<void(Scene&, Values from, int to)> change;
    /// Shrinking cannot show that a bug needs the ordinary value, so these others are always tried.
    /// A factor with no ordinary value has `kEveryValue`.
    Values probes = 0;
    /// Stands for the words of all values but the ordinary one, if it is not empty.
    std::string_view anyOther;
    /// It makes the scene count something, which can then be wrong.
    bool measures = false;
    /// The names of coarser factors, which a title with this one need not mention.
    std::vector<std::string_view> refines;

    int count() const { return static_cast<int>(words.size()); }
    /// Whether it is a feature or a setting that a scene can do without.
    bool isOptional() const { return kind <= FactorKind::Setting && probes != kEveryValue; }
};

/// The more specific a factor, the earlier it comes.
const std::vector<Factor>& factors();

/// A factor, and the values of it with which a bug shows.
struct Condition {
    const Factor* factor = nullptr;
    /// Those that failed on the device.
    Values failing = 0;
    /// Those, and the unusual ones that could not be tried.
    Values suspected = 0;
    /// A value with which the bug does not show.
    int harmless = 0;

    bool isMetBy(const Scene& scene) const { return (factor->valuesIn(scene) & suspected) != 0; }
    /// Whether the bug shows with any value but the ordinary one.
    bool isAnyOther() const { return suspected == only(factor->count()) - 2; }
    /// Whether it is a feature or a setting that most scenes do without.
    bool isUnusual() const { return factor->isOptional() && !holds(failing, 0); }
    /// Whether it only says that some rare option hides the bug, as a case that passed has shown.
    bool isException() const {
        return factor->isOptional() && factor->probes == 0 && holds(failing, 0);
    }
    Scene takenOutOf(const Scene& scene) const;
    /// Such as "polygons are drawn as lines or points".
    std::string text() const;
};

/// The scene with the factor changed, in the form of `canonical`.
Scene withValue(const Scene& scene, const Factor& factor, Values from, int to);

} // namespace stencil
