#include "suite/check/wrong_models.hpp"

#include "base/regex.hpp"

namespace stencil {

const std::vector<WrongModel>& wrongModels() {
    static const std::vector<WrongModel> models = [] {
        std::vector<WrongModel> all;
        addWrongStateModels(all);
        addLeakModels(all);
        addWrongCommandModels(all);
        static const Regex omission("effect$|alone$|skipped$|ignore|leaves out| not |always "
                                    "passes|as (KEEP|ALWAYS|0)$|writes 0",
                                    "omission");
        for (WrongModel& model : all) {
            model.isOmission = omission.isFoundIn(model.description);
        }
        return all;
    }();
    return models;
}

Scene withStateBeforeEachStep(Scene scene) {
    std::vector<Command> commands;
    SetState current;
    for (Command& command : scene.commands) {
        if (const auto* set = std::get_if<SetState>(&command)) {
            current = *set;
            continue;
        }
        if (std::holds_alternative<Draw>(command) || std::holds_alternative<Clear>(command)) {
            commands.emplace_back(current);
        }
        commands.push_back(std::move(command));
    }
    scene.commands = std::move(commands);
    return scene;
}

void tidy(Scene& scene) {
    const Target* attached = nullptr;
    const auto isEmpty = [](auto& command, const Target& target) {
        command.stencil =
            target.has(Aspect::Stencil) ? command.stencil : decltype(command.stencil){};
        command.depth = target.has(Aspect::Depth) ? command.depth : decltype(command.depth){};
        return !command.stencil && !command.depth;
    };
    std::vector<Command> kept;
    for (Command& command : scene.commands) {
        if (const auto* pass = std::get_if<BeginPass>(&command)) {
            attached = &scene.targetOf(pass->at);
        }
        const bool empty =
            std::visit(Overloaded{[&](Upload& c) { return isEmpty(c, scene.targetOf(c.at)); },
                                  [&](ClearImage& c) { return isEmpty(c, scene.targetOf(c.at)); },
                                  [&](Copy& c) { return isEmpty(c, scene.targetOf(c.from)); },
                                  [&](Clear& c) { return isEmpty(c, *attached); },
                                  [](BeginPass& c) {
                                      if (c.stencil.resolve == ResolveMode::None &&
                                          c.depth.resolve == ResolveMode::None) {
                                          c.resolveTo.reset();
                                      }
                                      return false;
                                  },
                                  [](auto&) { return false; }},
                       command);
        if (!empty) {
            kept.push_back(std::move(command));
        }
    }
    scene.commands = std::move(kept);
}

} // namespace stencil
