#include "suite/check/wrong_models.hpp"

#include <fmt/format.h>

#include <span>
#include <utility>

// Wrong models in which state is lost, or outlives its time.
namespace stencil {
namespace {

using Held = std::optional<std::uint32_t>;

/// What a command does to a value that the driver holds; nothing if it leaves it alone.
using Damage = std::function<Held(const Command&, const State& last, const State& next)>;

/// The damage lasts until the scene sets that value to something new.
void applyDamage(Scene& scene, const FaceValue& value, const Damage& damage) {
    std::array<Held, 2> held;
    std::optional<State> last;
    State* next = nullptr;
    for (Command& command : scene.commands) {
        if (auto* set = std::get_if<SetState>(&command)) {
            next = &set->state;
        } else if (const Held damaged = last ? damage(command, *last, *next) : std::nullopt) {
            held = {damaged, damaged};
        }
        if (!std::holds_alternative<Draw>(command) || next == nullptr) {
            continue;
        }
        const State wanted = *next;
        for (const Face face : allOf<Face>()) {
            Held& own = held[indexOf(face)];
            own = last && value.get(last->face(face)) == value.get(wanted.face(face))
                      ? own
                      : std::nullopt;
            value.set(next->face(face), own.value_or(value.get(wanted.face(face))));
        }
        last = wanted;
    }
}

bool needsNewPipeline(State last, const State& next) {
    last.front.reference = next.front.reference;
    last.back.reference = next.back.reference;
    return last != next;
}

template <class Kind> Held zeroedBy(const Command& command, const State&, const State&) {
    return std::holds_alternative<Kind>(command) ? Held(0) : std::nullopt;
}

void addDamage(std::vector<WrongModel>& models, const FaceValue& value) {
    const auto add = [&](std::string description, const Damage& damage) {
        models.push_back(
            {std::move(description), [=](Scene& scene) { applyDamage(scene, value, damage); }});
    };
    const bool isMask = &value != kFaceValues.data();
    add(fmt::format("a clear overwrites the {}", value.name),
        [=](const Command& command, const State&, const State&) {
            const auto* clear = std::get_if<Clear>(&command);
            return clear != nullptr && clear->stencil
                       ? Held(isMask ? kAllBits : *clear->stencil & 0xFFU)
                       : std::nullopt;
        });
    add(fmt::format("the {} is lost when the pipeline changes", value.name),
        [](const Command& command, const State& last, const State& next) {
            const auto* draw = std::get_if<Draw>(&command);
            const bool isUnusual =
                draw != nullptr && (draw->shader != Shader{} || !isPolygon(draw->primitive));
            return isUnusual || (draw != nullptr && needsNewPipeline(last, next)) ? Held(0)
                                                                                  : std::nullopt;
        });
    add(fmt::format("the {} is lost in a copy", value.name), zeroedBy<Copy>);
    add(fmt::format("the {} is lost when a pass begins", value.name), zeroedBy<BeginPass>);
}

/// `keep(state, previous, draw)` sees the previous draw's state as the scene set it.
WrongModel staleModel(std::string description,
                      const std::function<void(State&, const State&, const Draw&)>& keep) {
    return {std::move(description), [keep](Scene& scene) {
                std::optional<State> previous;
                editSteps<Draw>(scene, [&](State& state, const Draw& draw) {
                    if (const std::optional<State> last = std::exchange(previous, state)) {
                        keep(state, *last, draw);
                    }
                });
            }};
}

/// For state that goes wrong only on the way back to an earlier value.
WrongModel lastDrawModel(std::string description,
                         const std::function<void(State&, const State& previous)>& keep) {
    return {std::move(description), [keep](Scene& scene) {
                std::vector<State*> states;
                editSteps<Draw>(scene,
                                [&](State& state, const Draw&) { states.push_back(&state); });
                if (states.size() > 1) {
                    keep(*states.back(), *states[states.size() - 2]);
                }
            }};
}

void addStale(std::vector<WrongModel>& models, const FaceValue& value) {
    const auto take = [=](State& state, const State& from) {
        value.set(state.front, value.get(from.front));
        value.set(state.back, value.get(from.back));
    };
    models.push_back({fmt::format("a stale {} is used", value.name), [=](Scene& scene) {
                          std::optional<State> first;
                          editSteps<Draw>(scene, [&](State& state, Draw&) {
                              first = first.value_or(state);
                              take(state, *first);
                          });
                      }});
    models.push_back(
        staleModel(fmt::format("the {} is the previous draw's", value.name),
                   [=](State& state, const State& last, const Draw&) { take(state, last); }));
    models.push_back(
        lastDrawModel(fmt::format("the last draw's {} is the previous draw's", value.name), take));
    for (WrongModel& model : std::span(models).last(3)) {
        model.effect = fmt::format("a draw uses the {} of an earlier draw", value.name);
    }
}

} // namespace

void addLeakModels(std::vector<WrongModel>& models) {
    for (const FaceValue& value : kFaceValues) {
        addStale(models, value);
        addDamage(models, value);
    }
    for (const Face face : allOf<Face>()) {
        models.push_back(
            staleModel(fmt::format("the {} state is the previous draw's", nameOf(face)),
                       [=](State& state, const State& last, const Draw&) {
                           state.face(face) = last.face(face);
                       }));
    }
    models.push_back(staleModel("the stencil state is the previous draw's",
                                [](State& state, const State& last, const Draw&) {
                                    state.front = last.front;
                                    state.back = last.back;
                                }));
    models.push_back({"the reference is taken as 0", [](Scene& scene) {
                          editSteps<Draw>(scene, [](State& state, Draw&) {
                              if (state.stencilTest) {
                                  state.front.reference = state.back.reference = 0;
                              }
                          });
                      }});
}

} // namespace stencil
