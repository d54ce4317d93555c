#include "backends/draw_list.hpp"
#include "suite/check/wrong_models.hpp"

#include <fmt/format.h>

#include <span>

namespace stencil {
namespace {

class CommandModels {
  public:
    explicit CommandModels(std::vector<WrongModel>& models) : models_(models) {}

    void addAll() {
        addTransfers();
        addLoadOps();
        addClears<Clear>("a clear in a pass");
        addClearsInPass();
        addClears<ClearImage>("an image clear");
        addResolves();
        addWrongPlaces();
        addDropped();
    }

  private:
    template <class Kind> void on(std::string description, const std::function<void(Kind&)>& edit) {
        models_.push_back({std::move(description), [edit](Scene& scene) {
                               for (Command& command : scene.commands) {
                                   if (auto* typed = std::get_if<Kind>(&command)) {
                                       edit(*typed);
                                   }
                               }
                           }});
    }

    /// As a pass of its own, so that draws and resolves keep to the true area.
    void addLoadOpArea() {
        models_.push_back({"the load op clears outside the render area", [](Scene& scene) {
                               std::vector<Command> commands;
                               for (const Command& command : scene.commands) {
                                   if (const auto* pass = std::get_if<BeginPass>(&command);
                                       pass != nullptr && pass->area) {
                                       BeginPass wider = *pass;
                                       wider.area.reset();
                                       wider.resolveTo.reset();
                                       for (AspectUse* use : {&wider.stencil, &wider.depth}) {
                                           *use = {use->attached, use->load == LoadOp::Clear
                                                                      ? use->load
                                                                      : LoadOp::Load};
                                       }
                                       commands.insert(commands.end(), {wider, EndPass{}});
                                   }
                                   commands.push_back(command);
                               }
                               scene.commands = std::move(commands);
                           }});
    }

    void addLoadOps() {
        on<BeginPass>("the load op clears stencil to 0 instead of its value",
                      [](BeginPass& p) { p.clearStencil = 0; });
        addLoadOpArea();
        for (const Aspect aspect : {Aspect::Stencil, Aspect::Depth}) {
            const Aspect other = aspect == Aspect::Stencil ? Aspect::Depth : Aspect::Stencil;
            on<BeginPass>(
                fmt::format("the load op does not clear {}", nameOf(aspect)), [=](BeginPass& p) {
                    p.use(aspect).load =
                        p.use(aspect).load == LoadOp::Clear ? LoadOp::Load : p.use(aspect).load;
                });
            on<BeginPass>(fmt::format("a load op that clears {} also clears {}", nameOf(other),
                                      nameOf(aspect)),
                          [=](BeginPass& p) {
                              p.use(aspect).load = p.use(other).load == LoadOp::Clear
                                                       ? LoadOp::Clear
                                                       : p.use(aspect).load;
                          });
        }
        on<BeginPass>("the load op does not clear", [](BeginPass& p) {
            for (AspectUse* use : {&p.stencil, &p.depth}) {
                use->load = use->load == LoadOp::Clear ? LoadOp::Load : use->load;
            }
        });
        on<BeginPass>("an aspect that is not attached is tested and written",
                      [](BeginPass& p) { p.stencil.attached = p.depth.attached = true; });
        on<BeginPass>("a pass clears stencil that it should load", [](BeginPass& p) {
            p.stencil.load =
                p.stencil.attached && !p.stencil.readOnly ? LoadOp::Clear : p.stencil.load;
        });
        on<BeginPass>("a pass reaches only its first layer", [](BeginPass& p) {
            p.layers = 1;
            p.layering = Layering::Single;
        });
    }

    template <class Kind> void addClears(const std::string& kind) {
        on<Kind>(kind + " leaves stencil alone", [](Kind& c) { c.stencil.reset(); });
        on<Kind>(kind + " leaves depth alone", [](Kind& c) { c.depth.reset(); });
        on<Kind>(kind + " writes 0 instead of its stencil value",
                 [](Kind& c) { c.stencil = c.stencil ? std::optional(0U) : std::nullopt; });
        on<Kind>(kind + " clamps its stencil value", [](Kind& c) {
            c.stencil = c.stencil ? std::optional(std::min(*c.stencil, 0xFFU)) : std::nullopt;
        });
        on<Kind>(kind + " of depth also writes stencil",
                 [](Kind& c) { c.stencil = c.stencil.value_or(kDecoyStencil); });
        on<Kind>(kind + " of depth also zeroes stencil",
                 [](Kind& c) { c.stencil = c.stencil.value_or(0); });
        on<Kind>(kind + " of stencil also writes depth",
                 [](Kind& c) { c.depth = c.depth.value_or(kDecoyDepth); });
    }

    void addClearsInPass() {
        on<Clear>("a clear ignores its rectangles", [](Clear& c) { c.rects.clear(); });
        on<Clear>("a clear takes only its first rectangle",
                  [](Clear& c) { c.rects.resize(std::min<std::size_t>(c.rects.size(), 1)); });
        on<Clear>("a clear of one layer reaches all", [](Clear& c) { c.layer.reset(); });
        on<Clear>("a clear of one layer goes to the first layer",
                  [](Clear& c) { c.layer = c.layer ? std::optional(0) : std::nullopt; });
        models_.push_back({"a clear obeys the scissor", [](Scene& scene) {
                               editSteps<Clear>(scene, [](const State& state, Clear& clear) {
                                   if (state.scissor && clear.rects.empty()) {
                                       clear.rects = {*state.scissor};
                                   }
                               });
                           }});
        on<Clear>("a clear ignores its condition", [](Clear& c) { c.condition.reset(); });
        const auto underState = [&](const char* description, void (*edit)(State&)) {
            models_.push_back({description, [edit](Scene& scene) {
                                   editSteps<Clear>(scene, [&](State& s, Clear&) { edit(s); });
                               }});
        };
        underState("a clear ignores the stencil write mask",
                   [](State& s) { s.front.writeMask = kAllBits; });
        underState("a clear uses the back face's write mask",
                   [](State& s) { s.front.writeMask = s.back.writeMask; });
        underState("a clear ignores the depth mask", [](State& s) { s.depthWrite = true; });
        underState("a clear ignores the scissor", [](State& s) { s.scissor.reset(); });
        underState("a clear ignores rasteriser discard",
                   [](State& s) { s.rasterizerDiscard = false; });
    }

    void addTransfers() {
        on<ClearImage>("an image clear reaches only its first layer",
                       [](ClearImage& c) { c.layers = 1; });
        on<ClearImage>("an image clear reaches only its first level",
                       [](ClearImage& c) { c.levels = 1; });
        on<Copy>("a copy leaves out stencil", [](Copy& c) { c.stencil = false; });
        on<Copy>("a copy leaves out depth", [](Copy& c) { c.depth = false; });
        on<Copy>("a copy of one aspect also writes the other",
                 [](Copy& c) { c.stencil = c.depth = true; });
        on<Copy>("a copy ignores its destination offset", [](Copy& c) { c.toX = c.toY = 0; });
        on<Copy>("a copy ignores its source offset", [](Copy& c) {
            c.area = c.area ? std::optional(c.area->moved(-c.area->x, -c.area->y)) : std::nullopt;
        });
        on<Copy>("a copy reaches only its first layer", [](Copy& c) { c.layers = 1; });
        on<Copy>("a blit ignores the scissor", [](Copy& c) { c.scissor.reset(); });
        on<Copy>("a blit does not flip", [](Copy& c) { c.flip = false; });
        on<Upload>("an upload leaves stencil at 0", [](Upload& u) {
            u.stencil = u.stencil ? std::optional(Pattern{Pattern::Kind::Constant}) : std::nullopt;
        });
        on<Upload>("an upload leaves out stencil", [](Upload& u) { u.stencil.reset(); });
        on<Upload>("an upload ignores its offset", [](Upload& u) {
            u.area = u.area ? std::optional(u.area->moved(-u.area->x, -u.area->y)) : std::nullopt;
        });
        on<Upload>("an upload of depth also zeroes stencil", [](Upload& u) {
            u.stencil = u.stencil.value_or(Pattern{Pattern::Kind::Constant});
        });
        on<Upload>("an upload of stencil also zeroes depth",
                   [](Upload& u) { u.depth = u.depth.value_or(DepthPattern{0}); });
    }

    void addResolves() {
        models_.push_back({"a resolve ignores the render area", [](Scene& scene) {
                               std::vector<Command> commands;
                               std::optional<BeginPass> whole;
                               for (const Command& command : scene.commands) {
                                   commands.push_back(command);
                                   if (auto* pass = std::get_if<BeginPass>(&commands.back());
                                       pass != nullptr && pass->resolveTo && pass->area) {
                                       whole = {.at = pass->at,
                                                .stencil = {.resolve = pass->stencil.resolve},
                                                .depth = {.resolve = pass->depth.resolve},
                                                .resolveTo = pass->resolveTo};
                                       pass->stencil.store = pass->depth.store = StoreOp::Store;
                                   } else if (whole && std::holds_alternative<EndPass>(command)) {
                                       commands.insert(commands.end(), {*whole, EndPass{}});
                                       whole.reset();
                                   }
                               }
                               scene.commands = std::move(commands);
                           }});
        on<BeginPass>("a resolve of one aspect also writes the other", [](BeginPass& p) {
            if (p.stencil.resolve == ResolveMode::None || p.depth.resolve == ResolveMode::None) {
                p.stencil.resolve = p.depth.resolve = std::max(p.stencil.resolve, p.depth.resolve);
            }
        });
        on<BeginPass>("stencil is resolved with the depth mode",
                      [](BeginPass& p) { p.stencil.resolve = p.depth.resolve; });
        on<BeginPass>("depth is resolved with the stencil mode",
                      [](BeginPass& p) { p.depth.resolve = p.stencil.resolve; });
        for (const Aspect aspect : {Aspect::Stencil, Aspect::Depth}) {
            for (const ResolveMode mode :
                 {ResolveMode::None, ResolveMode::SampleZero, ResolveMode::Min, ResolveMode::Max}) {
                on<BeginPass>(
                    mode == ResolveMode::None
                        ? fmt::format("{} is not resolved", nameOf(aspect))
                        : fmt::format("{} is resolved by {}", nameOf(aspect), nameOf(mode)),
                    [=](BeginPass& p) {
                        p.use(aspect).resolve = p.resolveTo ? mode : ResolveMode::None;
                    });
            }
        }
    }

    void addWrongPlaces() {
        on<Copy>("a copy reads layer 0", [](Copy& c) { c.from.layer = 0; });
        on<Copy>("a copy writes layer 0", [](Copy& c) { c.to.layer = 0; });
        on<Copy>("a copy reads level 0", [](Copy& c) { c.from.level = 0; });
        on<Copy>("a copy writes level 0", [](Copy& c) { c.to.level = 0; });
        on<ClearImage>("an image clear goes to layer 0", [](ClearImage& c) { c.at.layer = 0; });
        on<ClearImage>("an image clear goes to level 0", [](ClearImage& c) { c.at.level = 0; });
        on<BeginPass>("a resolve goes to the first level and layer", [](BeginPass& p) {
            if (p.resolveTo) {
                p.resolveTo = Place{p.resolveTo->target};
            }
        });
        on<Draw>("stencil is sampled from layer 0", [](Draw& d) { d.shader.source.at.layer = 0; });
        on<Draw>("stencil is sampled from level 0", [](Draw& d) { d.shader.source.at.level = 0; });
        on<Draw>("stencil is sampled from sample 0", [](Draw& d) { d.shader.source.sample = 0; });
        on<Draw>("sampled stencil reads as 0", [](Draw& d) {
            if (d.shader.effect == Effect::Fetch) {
                d.shader = {};
                d.color = stencilAsColor(0);
            }
        });
    }

    /// `which` counts among the commands of that kind, from the end if negative.
    template <class Kind> void drop(const std::string& description, std::optional<int> which) {
        models_.push_back({description, [=](Scene& scene) {
                               const auto isKind = [](const Command& command) {
                                   return std::holds_alternative<Kind>(command);
                               };
                               int index =
                                   which.value_or(0) < 0
                                       ? -static_cast<int>(std::count_if(
                                             scene.commands.begin(), scene.commands.end(), isKind))
                                       : 0;
                               std::erase_if(scene.commands, [&](const Command& command) {
                                   return isKind(command) && (!which || index++ == *which);
                               });
                           }});
    }

    template <class Kind> void addDropped(const std::string& kind) {
        drop<Kind>(fmt::format("no {} has an effect", kind), std::nullopt);
        drop<Kind>(fmt::format("the first {} has no effect", kind), 0);
        drop<Kind>(fmt::format("the last {} has no effect", kind), -1);
        for (WrongModel& model : std::span(models_).last(3)) {
            model.effect =
                fmt::format("{} {} has no effect",
                            kind.starts_with('i') || kind.starts_with('u') ? "an" : "a", kind);
        }
    }

    void addDropped() {
        addDropped<Clear>("clear in a pass");
        addDropped<ClearImage>("image clear");
        addDropped<Copy>("copy");
        addDropped<Upload>("upload");
        addDropped<Draw>("draw");
    }

    std::vector<WrongModel>& models_;
};

} // namespace

void addWrongCommandModels(std::vector<WrongModel>& models) { CommandModels(models).addAll(); }

} // namespace stencil
