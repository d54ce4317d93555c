#pragma once

#include "suite/causes/factor.hpp"
#include "suite/causes/lab.hpp"
#include "suite/check/wrong_models.hpp"

namespace stencil {

/// A scene that fails, as a person would write it, and the nearest that passes.
struct SmallestScene {
    Scene failing;
    /// With its images.
    CaseRecord result;
    std::optional<Scene> passing;
    /// The condition that the passing scene does not meet.
    std::string difference;
};

/// What experiments have shown of one failure.
struct Bug {
    /// The shrunk scene that the experiments started from, and what it did.
    Scene scene;
    CaseRecord failure;
    Procedure procedure;
    /// All that the scene needs to fail, in the order of `factors`.
    std::vector<Condition> needs;
    /// Null unless a wrong model has survived the experiments.
    const WrongModel* model = nullptr;
    /// What can be seen to go wrong.
    std::string plainEffect;
    /// The needs that the model does not account for, or all of them if there is no model.
    std::vector<Condition> trigger;
    /// Conditions that only go into its title, less those that one of its cases does not meet.
    std::vector<Condition> details;
    /// False if the time ran out before every factor was varied.
    bool isFullyVaried = true;

    void dropModel() {
        model = nullptr;
        trigger = needs;
    }
    /// For another scene that has turned out to show this bug.
    void keepDetailsMetBy(const Scene& other);
    /// The model's, or else the plain one.
    const std::string& effect() const;
    /// The clauses that follow "when" in the title.
    std::string triggerText() const;
    /// Such as "back faces use the front state, when polygons are drawn as lines or points".
    std::string title() const;
    /// The same for one bug in any shard or run, and on any device. It is made from the anchors'
    /// factors. Their values vary with the device, and what can be seen of a bug with the scene.
    std::string id() const;
    const Rule& rule() const;

    /// The conditions that every scene with this bug must meet: the most telling of the trigger. A
    /// scene can need others only to make the bug visible, which another does in another way.
    std::vector<Condition> anchors() const;
    bool isMetBy(const Scene& other, const Dialect& dialect) const;
    /// One or two changes of a scene, each of which must make this bug go away.
    std::vector<Scene> curesOf(const Scene& other) const;
};

} // namespace stencil
