#include "suite/causes/factor_builders.hpp"

// How a pass uses its attachments.
namespace stencil {
namespace {

/// Its values say which aspect is used in that way.
Factor ofAspectUse(std::string_view name, std::string_view clause, const Rule& rule,
                   bool (*has)(const AspectUse&), void (*set)(AspectUse&, bool)) {
    const auto valuesIn = [has](const Scene& scene) {
        Values values = 0;
        forEachSite<const BeginPass>(scene, [&](auto site) {
            values |=
                (has(site.command.stencil) ? only(1) : 0) | (has(site.command.depth) ? only(2) : 0);
        });
        return values == 0 ? only(0) : values;
    };
    const auto change = [has, set](Scene& scene, Values from, int to) {
        forEachSite<BeginPass>(scene, [&](auto site) {
            const std::array uses{&site.command.stencil, &site.command.depth};
            bool changed = false;
            for (const int value : {1, 2}) {
                if (holds(from, value) && has(*uses[value - 1])) {
                    set(*uses[value - 1], false);
                    changed = true;
                }
            }
            if (changed && to != 0) {
                set(*uses[to - 1], true);
            }
        });
    };
    return {
        name,  FactorKind::Feature, &rule, clause, {"neither aspect", "stencil", "depth"}, valuesIn,
        change};
}

template <LoadOp kOp> Factor loadOp(std::string_view name, std::string_view clause) {
    return ofAspectUse(
        name, clause, rules::kLoadStore, [](const AspectUse& use) { return use.load == kOp; },
        [](AspectUse& use, bool on) { use.load = on ? kOp : LoadOp::Load; });
}

template <StoreOp kOp> Factor storeOp(std::string_view name, std::string_view clause) {
    return ofAspectUse(
        name, clause, rules::kLoadStore, [](const AspectUse& use) { return use.store == kOp; },
        [](AspectUse& use, bool on) { use.store = on ? kOp : StoreOp::Store; });
}

/// Is taken out by uploading the same values before the pass, and put in beside the other aspect's.
Factor loadClear(std::string_view name, std::string_view clause, Aspect aspect) {
    const auto has = [aspect](const Scene& scene) {
        bool found = false;
        forEachSite<const BeginPass>(scene, [&](auto site) {
            found = found || site.command.use(aspect).load == LoadOp::Clear;
        });
        return found;
    };
    const auto takeOut = [aspect](Scene& scene) {
        replaceEach<BeginPass>(scene, [&](BeginPass pass) {
            std::vector<Command> commands;
            const bool clears = pass.use(aspect).load == LoadOp::Clear;
            for (const int layer : clears ? pass.usedLayers() : std::vector<int>{}) {
                commands.emplace_back(constantUpload(
                    pass.at.plusLayers(layer),
                    aspect == Aspect::Stencil ? pass.loadedStencil() : std::nullopt,
                    aspect == Aspect::Depth ? pass.loadedDepth() : std::nullopt, pass.area));
            }
            pass.use(aspect).load = commands.empty() ? pass.use(aspect).load : LoadOp::Load;
            commands.emplace_back(pass);
            return commands;
        });
    };
    Factor factor = ofScene(
        {name, FactorKind::Presence, &rules::kLoadStore, clause, {"does not clear", "clears"}}, has,
        takeOut);
    factor.change = [aspect, takeOut](Scene& scene, Values /*from*/, int to) {
        if (to == 0) {
            takeOut(scene);
            return;
        }
        forEachSite<BeginPass>(scene, [&](auto site) {
            if (site.command.loadedStencil() || site.command.loadedDepth()) {
                site.command.use(aspect).load = LoadOp::Clear;
            }
        });
    };
    return factor;
}

void changeLayering(Scene& scene, Values from, int to) {
    bool isChanged = false;
    for (Command& command : scene.commands) {
        if (auto* pass = std::get_if<BeginPass>(&command)) {
            isChanged = holds(from, valueOf(pass->layering));
            pass->layering = isChanged ? static_cast<Layering>(to) : pass->layering;
            pass->layers = isChanged && to == 0 ? 1 : pass->layers;
            pass->skippedViews = pass->layering == Layering::Multiview ? pass->skippedViews : 0;
        } else if (auto* draw = std::get_if<Draw>(&command); draw != nullptr && isChanged) {
            draw->layer = 0;
        } else if (auto* clear = std::get_if<Clear>(&command); clear != nullptr && isChanged) {
            clear->layer.reset();
        }
    }
}

// A driver often has one mechanism for the scissor and the render area, so they are one factor.
constexpr int kScissor = 1;
constexpr int kRenderArea = 2;

Values limitsIn(const Scene& scene) {
    Values values = 0;
    forEachSite<const Draw>(scene,
                            [&](auto site) { values |= site.state.scissor ? only(kScissor) : 0; });
    forEachSite<const BeginPass>(
        scene, [&](auto site) { values |= site.command.area ? only(kRenderArea) : 0; });
    return values == 0 ? only(0) : values;
}

void changeLimits(Scene& scene, Values from, int to) {
    BeginPass* pass = nullptr;
    State* state = nullptr;
    std::optional<Rect> formerArea;
    for (Command& command : scene.commands) {
        if (auto* begin = std::get_if<BeginPass>(&command)) {
            pass = begin;
            formerArea =
                holds(from, kRenderArea) ? std::exchange(pass->area, std::nullopt) : std::nullopt;
        } else if (auto* set = std::get_if<SetState>(&command)) {
            state = &set->state;
        } else if (std::holds_alternative<Draw>(command) && pass != nullptr && state != nullptr) {
            const std::optional<Rect> scissor =
                holds(from, kScissor) ? std::exchange(state->scissor, std::nullopt) : std::nullopt;
            if (to == kScissor && formerArea) {
                state->scissor = formerArea;
            } else if (to == kRenderArea && scissor) {
                pass->area = intersection(*scissor, scene.extentOf(pass->at));
            }
        }
    }
}

void addResolveFactors(std::vector<Factor>& list) {
    list.push_back(ofAny<BeginPass>(
        yesOrNo("resolve_modes", "depth and stencil are resolved by different modes",
                &rules::kResolve),
        [](auto site) {
            return hasDepth(site.scene.targetOf(site.command.at).format) &&
                   site.command.stencil.resolve != site.command.depth.resolve;
        },
        [](auto site) {
            site.command.stencil.resolve = site.command.depth.resolve = ResolveMode::Any;
        }));
    list.push_back(ofAny<BeginPass>(
        yesOrNo("resolve", "a pass resolves", &rules::kResolve),
        [](auto site) { return site.command.resolveTo.has_value(); },
        [](auto site) {
            site.command.stencil.resolve = site.command.depth.resolve = ResolveMode::None;
        }));
}

bool hasPassWithoutColor(const Scene& scene) {
    bool found = false;
    forEachSite<const BeginPass>(
        scene, [&](auto site) { found = found || !PassInfo(scene, site.command).hasColor; });
    return found;
}

void attachColor(Scene& scene) {
    forEachSite<BeginPass>(scene, [&](auto site) {
        site.command.color = true;
        scene.targets[site.command.colorAt.value_or(site.command.at).target].color = true;
    });
}

/// Ends the first of two neighbouring passes on one place no sooner than the second.
void joinPasses(Scene& scene) {
    std::vector<Command> commands;
    const BeginPass* open = nullptr;
    for (const Command& command : scene.commands) {
        const auto* pass = std::get_if<BeginPass>(&command);
        if (pass != nullptr && open != nullptr && pass->at == open->at &&
            std::holds_alternative<EndPass>(commands.back())) {
            commands.pop_back();
        } else {
            open = pass != nullptr ? pass : open;
            commands.push_back(command);
        }
    }
    scene.commands = std::move(commands);
}

} // namespace

void addPassFactors(std::vector<Factor>& list) {
    addResolveFactors(list);
    Factor layering = ofEach<BeginPass>(
        {"layering",
         FactorKind::Feature,
         &rules::kTarget,
         "the pass {}",
         {"has one layer", "is layered", "uses multiview"}},
        [](auto site) { return valueOf(site.command.layering); }, nullptr);
    layering.change = changeLayering;
    list.push_back(layering);
    list.push_back(ofField<BeginPass>(
        yesOrNo("skipped_views", "the view mask leaves out a layer", &rules::kTarget),
        &BeginPass::skippedViews));
    list.push_back(ofAspectUse(
        "detached", "{} is not attached", rules::kNoStencil,
        [](const AspectUse& use) { return !use.attached; },
        [](AspectUse& use, bool on) { use = {.attached = !on}; }));
    list.push_back(ofAspectUse(
        "read_only", "{} is read-only", rules::kLoadStore,
        [](const AspectUse& use) { return use.readOnly; },
        [](AspectUse& use, bool on) { use.readOnly = on; }));
    list.push_back(loadOp<LoadOp::DontCare>("load_dont_care", "the load op of {} is DONT_CARE"));
    list.push_back(loadOp<LoadOp::None>("load_none", "the load op of {} is NONE"));
    list.push_back(
        storeOp<StoreOp::DontCare>("store_dont_care", "the store op of {} is DONT_CARE"));
    list.push_back(storeOp<StoreOp::None>("store_none", "the store op of {} is NONE"));
    list.push_back({"limit",
                    FactorKind::Feature,
                    &rules::kTarget,
                    "there is {}",
                    {"no scissor", "a scissor", "a partial render area"},
                    limitsIn,
                    changeLimits});
    list.push_back(ofField<BeginPass>(
        yesOrNo("color_elsewhere", "colour is attached from another place", &rules::kTarget),
        &BeginPass::colorAt));
    list.push_back(ofScene(
        yesOrNo("no_color", "the pass has no colour attachment", nullptr, FactorKind::Setting),
        hasPassWithoutColor, attachColor));
    list.push_back(loadClear("load_clears_stencil", "the load op {} stencil", Aspect::Stencil));
    list.push_back(loadClear("load_clears_depth", "the load op {} depth", Aspect::Depth));
    list.push_back(ofScene(
        yesOrNo("passes", "one pass follows another", &rules::kStatePersists, FactorKind::Presence),
        [](const Scene& scene) { return countOf<BeginPass>(scene) > 1; }, joinPasses));
}

} // namespace stencil
