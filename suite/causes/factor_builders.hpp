#pragma once

#include "suite/causes/factor.hpp"
#include "suite/causes/scene_edits.hpp"
#include "suite/check/wrong_models.hpp"

// The parts of the list of factors, and short ways to write their entries. `Factor::change` gets a
// scene in which a state command stands right before every draw and clear.
namespace stencil {

void addDrawFactors(std::vector<Factor>& list);
void addCommandFactors(std::vector<Factor>& list);
void addPassFactors(std::vector<Factor>& list);
void addStateFactors(std::vector<Factor>& list);
void addRelationFactors(std::vector<Factor>& list);
void addRouteFactors(std::vector<Factor>& list);
void addTargetFactors(std::vector<Factor>& list);

/// A command, with what surrounds it. `Kind` is const where it is only read.
template <class Kind> struct Site {
    template <class T> using Like = std::conditional_t<std::is_const_v<Kind>, const T, T>;

    Kind& command;
    /// The one that was set last.
    Like<State>& state;
    /// The one that began last.
    const BeginPass& pass;
    const Scene& scene;
};

template <class Kind, class AnyScene, class Visit>
void forEachSite(AnyScene& scene, const Visit& visit) {
    State initial;
    typename Site<Kind>::template Like<State>* state = &initial;
    const BeginPass none;
    const BeginPass* pass = &none;
    for (auto& command : scene.commands) {
        if (auto* set = std::get_if<SetState>(&command)) {
            state = &set->state;
        } else if (const auto* begin = std::get_if<BeginPass>(&command)) {
            pass = begin;
        }
        if (auto* typed = std::get_if<std::remove_const_t<Kind>>(&command)) {
            visit(Site<Kind>{*typed, *state, *pass, scene});
        }
    }
}

/// Completes a factor of which each command of one kind has one value.
template <class Kind>
Factor ofEach(Factor factor, int (*get)(Site<const Kind>), void (*set)(Site<Kind>, int)) {
    factor.valuesIn = [get](const Scene& scene) {
        Values values = 0;
        forEachSite<const Kind>(scene, [&](Site<const Kind> site) { values |= only(get(site)); });
        return values;
    };
    factor.change = [get, set](Scene& scene, Values from, int to) {
        forEachSite<Kind>(scene, [&](Site<Kind> site) {
            if (holds(from, get({site.command, site.state, site.pass, site.scene}))) {
                set(site, to);
            }
        });
    };
    return factor;
}

/// The start of a factor that a scene has or has not, and that experiments can only take out.
inline Factor yesOrNo(std::string_view name, std::string_view clause, const Rule* rule,
                      FactorKind kind = FactorKind::Feature) {
    return {name, kind, rule, "{}", {"", clause}};
}

inline Factor refining(std::vector<std::string_view> coarser, Factor factor) {
    factor.refines = std::move(coarser);
    return factor;
}

/// Completes such a factor, for a whole scene.
inline Factor ofScene(Factor factor, const std::function<bool(const Scene&)>& has,
                      const std::function<void(Scene&)>& takeOut) {
    factor.valuesIn = [has](const Scene& scene) { return only(has(scene) ? 1 : 0); };
    factor.change = [takeOut](Scene& scene, Values /*from*/, int to) {
        if (to == 0) {
            takeOut(scene);
        }
    };
    return factor;
}

/// Completes such a factor, for the commands of one kind.
template <class Kind>
Factor ofAny(Factor factor, bool (*has)(Site<const Kind>), void (*takeOut)(Site<Kind>)) {
    return ofScene(
        std::move(factor),
        [has](const Scene& scene) {
            bool found = false;
            forEachSite<const Kind>(scene,
                                    [&](Site<const Kind> site) { found = found || has(site); });
            return found;
        },
        [has, takeOut](Scene& scene) {
            forEachSite<Kind>(scene, [&](Site<Kind> site) {
                if (has({site.command, site.state, site.pass, site.scene})) {
                    takeOut(site);
                }
            });
        });
}

/// The same, where it is that one field of the command, or of its state, differs from its default.
template <class Kind, class Owner, class Value>
Factor ofField(Factor factor, Value Owner::*member) {
    const auto ownerIn = [](auto site) -> auto& {
        if constexpr (std::is_same_v<Owner, State>) {
            return site.state;
        } else if constexpr (std::is_same_v<Owner, Shader>) {
            return site.command.shader;
        } else {
            return site.command;
        }
    };
    return ofScene(
        std::move(factor),
        [=](const Scene& scene) {
            bool found = false;
            forEachSite<const Kind>(scene, [&](auto site) {
                found = found || ownerIn(site).*member != Owner{}.*member;
            });
            return found;
        },
        [=](Scene& scene) {
            forEachSite<Kind>(scene, [&](auto site) { ownerIn(site).*member = Owner{}.*member; });
        });
}

template <class E> constexpr int valueOf(E choice) { return static_cast<int>(choice); }

} // namespace stencil
