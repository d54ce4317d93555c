#include "reference/validate.hpp"
#include "suite/causes/factor_builders.hpp"

#include <set>

// Clears, transfers and submissions.
namespace stencil {
namespace {

int aspectsValue(bool stencil, bool depth) { return stencil == depth ? 0 : 1 + valueOf(depth); }

Factor aspectsOf(std::string_view name, std::string_view clause, const Rule& rule) {
    return {
        name, FactorKind::Feature, &rule, clause, {"both aspects", "stencil alone", "depth alone"}};
}

/// For a command with an optional value for each aspect.
template <class Kind, class Stencil, class Depth>
void setAspects(Kind& command, int to, Stencil stencil, Depth depth) {
    command.stencil = to == 2 ? std::nullopt : std::optional(command.stencil.value_or(stencil));
    command.depth = to == 1 ? std::nullopt : std::optional(command.depth.value_or(depth));
}

constexpr std::uint32_t kSomeStencil = 0x59;
constexpr float kSomeDepth = 0.6875F;

template <class Kind>
Factor
presenceOf(Factor factor,
           const std::function<std::vector<Command>(const Scene&, const Kind&)>& substitute) {
    factor.kind = FactorKind::Presence;
    return ofScene(
        std::move(factor), [](const Scene& scene) { return countOf<Kind>(scene) > 0; },
        [substitute](Scene& scene) {
            const Scene before = scene;
            replaceEach<Kind>(scene,
                              [&](const Kind& command) { return substitute(before, command); });
        });
}

template <class Kind>
std::vector<Command> nothing(const Scene& /*scene*/, const Kind& /*command*/) {
    return {};
}

void addCopyFactors(std::vector<Factor>& list) {
    list.push_back(ofEach<Copy>(
        aspectsOf("copy_aspects", "a copy takes {}", rules::kTransfer),
        [](auto site) { return aspectsValue(site.command.stencil, site.command.depth); },
        [](auto site, int to) {
            site.command.stencil = to != 2;
            site.command.depth = to != 1;
        }));
    list.push_back(
        ofField<Copy>(yesOrNo("copy_condition", "a copy has a condition", &rules::kConditionalCopy),
                      &Copy::condition));
    list.push_back(ofAny<Copy>(
        yesOrNo("blit_scale", "a blit scales", &rules::kTransfer),
        [](auto site) {
            return site.command.scale != 1 || site.command.toWidth != 0 ||
                   site.command.toHeight != 0;
        },
        [](auto site) {
            site.command.scale = 1;
            site.command.toWidth = site.command.toHeight = 0;
        }));
    list.push_back(
        ofField<Copy>(yesOrNo("blit_mirror", "a blit mirrors", &rules::kTransfer), &Copy::mirror));
    list.push_back(
        ofField<Copy>(yesOrNo("blit_flip", "a blit flips", &rules::kTransfer), &Copy::flip));
    list.push_back(ofField<Copy>(
        yesOrNo("blit_scissor", "a blit is under a scissor", &rules::kTransfer), &Copy::scissor));
    list.push_back(ofField<Copy>(
        yesOrNo("copy_layers", "a copy takes several layers", &rules::kTransfer), &Copy::layers));
    list.push_back(
        ofField<Copy>(yesOrNo("copy_padding", "a copy's buffer has padded rows", &rules::kTransfer),
                      &Copy::padding));
    list.push_back(ofAny<Copy>(
        yesOrNo("copy_part", "a copy takes a part of an image", &rules::kTransfer),
        [](auto site) {
            return site.command.area || site.command.toX != 0 || site.command.toY != 0;
        },
        [](auto site) {
            site.command.area.reset();
            site.command.toX = site.command.toY = 0;
        }));
    Factor method = ofEach<Copy>(
        {"copy",
         FactorKind::Presence,
         &rules::kTransfer,
         "there is {}",
         {"no copy", "an image copy", "a copy through a buffer", "a blit"}},
        [](auto site) { return 1 + valueOf(site.command.method); },
        [](auto site, int to) {
            if (to == 0) {
                // `canonical` takes out a copy of nothing.
                site.command.stencil = site.command.depth = false;
            } else {
                site.command.method = static_cast<Copy::Method>(to - 1);
            }
        });
    method.anyOther = "a copy";
    list.push_back(method);
}

/// OpenGL has one way to limit a clear, the scissor, whichever of these a scene uses.
Factor partialClear() {
    Factor factor = ofAny<Clear>(
        yesOrNo("clear_part", "a clear has a rectangle or a scissor", &rules::kClear),
        [](auto site) {
            return !site.command.rects.empty() || site.state.scissor || site.pass.area;
        },
        [](auto site) {
            site.command.rects.clear();
            site.state.scissor.reset();
        });
    factor.change = [ofClears = factor.change](Scene& scene, Values from, int to) {
        ofClears(scene, from, to);
        BeginPass* pass = nullptr;
        for (Command& command : scene.commands) {
            if (auto* begin = std::get_if<BeginPass>(&command)) {
                pass = begin;
            } else if (std::holds_alternative<Clear>(command) && pass != nullptr && to == 0) {
                pass->area.reset();
            }
        }
    };
    return factor;
}

void addClearFactors(std::vector<Factor>& list) {
    list.push_back(ofAny<Clear>(
        yesOrNo("clear_mask", "a clear is under a stencil write mask", &rules::kClearState),
        [](auto site) {
            return site.command.stencil && (~site.state.front.writeMask & 0xFFU) != 0;
        },
        [](auto site) { site.state.front.writeMask = site.state.back.writeMask = kAllBits; }));
    list.push_back(ofField<Clear>(yesOrNo("clear_layer", "a clear names one layer", &rules::kClear),
                                  &Clear::layer));
    list.push_back(ofAny<Clear>(
        yesOrNo("clear_rects", "a clear has several rectangles", &rules::kClear),
        [](auto site) { return site.command.rects.size() > 1; },
        [](auto site) { site.command.rects.resize(1); }));
    list.push_back(partialClear());
    list.push_back(ofAny<Clear>(
        yesOrNo("clear_value", "a clear value is above 255", &rules::kClear),
        [](auto site) { return site.command.stencil > 0xFFU; },
        [](auto site) { site.command.stencil = site.command.stencil.value_or(0) & 0xFFU; }));
    list.push_back(ofEach<Clear>(
        aspectsOf("clear_aspects", "a clear is of {}", rules::kClear),
        [](auto site) {
            return aspectsValue(site.command.stencil.has_value(), site.command.depth.has_value());
        },
        [](auto site, int to) { setAspects(site.command, to, kSomeStencil, kSomeDepth); }));
    list.push_back(
        presenceOf<Clear>(yesOrNo("clear", "a pass has a clear", &rules::kClear), nothing<Clear>));
}

std::vector<Command> asUploads(const Scene& /*scene*/, const ClearImage& clear) {
    std::vector<Command> uploads;
    for (const Place& place : placesOf(clear)) {
        uploads.emplace_back(constantUpload(place, clear.stencil, clear.depth));
    }
    return uploads;
}

void addImageClearFactors(std::vector<Factor>& list) {
    list.push_back(ofAny<ClearImage>(
        yesOrNo("image_clear_range", "an image clear spans levels or layers", &rules::kClear),
        [](auto site) { return site.command.levels * site.command.layers > 1; },
        [](auto site) { site.command.levels = site.command.layers = 1; }));
    list.push_back(ofEach<ClearImage>(
        aspectsOf("image_clear_aspects", "an image clear is of {}", rules::kClear),
        [](auto site) {
            return aspectsValue(site.command.stencil.has_value(), site.command.depth.has_value());
        },
        [](auto site, int to) { setAspects(site.command, to, kSomeStencil, kSomeDepth); }));
    list.push_back(presenceOf<ClearImage>(
        yesOrNo("image_clear", "an image is cleared outside a pass", &rules::kClear), asUploads));
}

Factor partialUploadFactor() {
    Factor factor = ofField<Upload>(
        yesOrNo("upload_part", "an upload fills a part of an image", &rules::kTransfer),
        &Upload::area);
    factor.change = [makeWhole = factor.change](Scene& scene, Values from, int to) {
        makeWhole(scene, from, to);
        // Patterns over the whole of large targets can exceed the limits of a scene.
        if (findProblem(scene)) {
            scene = withConstantFills(std::move(scene), {});
        }
    };
    return factor;
}

void addUploadFactors(std::vector<Factor>& list) {
    list.push_back(
        ofField<Upload>(yesOrNo("upload_padding", "an upload has padded rows", &rules::kTransfer),
                        &Upload::padding));
    list.push_back(partialUploadFactor());
    list.push_back(ofEach<Upload>(
        aspectsOf("upload_aspects", "an upload is of {}", rules::kTransfer),
        [](auto site) {
            const Format format = site.scene.targetOf(site.command.at).format;
            return hasStencil(format) && hasDepth(format)
                       ? aspectsValue(site.command.stencil.has_value(),
                                      site.command.depth.has_value())
                       : 0;
        },
        [](auto site, int to) { setAspects(site.command, to, Pattern{}, DepthPattern{}); }));
    list.push_back(ofAny<Upload>(
        yesOrNo("upload", "an upload is a copy from a buffer", &rules::kTransfer,
                FactorKind::Presence),
        [](auto site) { return site.command.method != Upload::Method::Draws; },
        [](auto site) { site.command.method = Upload::Method::Draws; }));
}

/// The scene without the commands of one kind that use a target after a clear of it.
template <class Kind> std::vector<Command> withoutThoseAfterClears(const Scene& scene) {
    std::set<int> cleared;
    int attached = 0;
    std::vector<Command> kept;
    for (const Command& command : scene.commands) {
        const auto* pass = std::get_if<BeginPass>(&command);
        attached = pass != nullptr ? pass->at.target : attached;
        if (const auto* clear = std::get_if<ClearImage>(&command)) {
            cleared.insert(clear->at.target);
        } else if (std::holds_alternative<Clear>(command) ||
                   (pass != nullptr && (pass->loadedStencil() || pass->loadedDepth()))) {
            cleared.insert(attached);
        }
        bool usesCleared = false;
        forEachPlace(command, [&](const Place& place) {
            usesCleared = usesCleared || cleared.contains(place.target);
        });
        if (!usesCleared || !std::holds_alternative<Kind>(command)) {
            kept.push_back(command);
        }
    }
    return kept;
}

/// Most drivers put clears off, or only note them, and every transfer has to allow for that.
template <class Kind> Factor afterClear(std::string_view name, std::string_view clause) {
    return ofScene(
        yesOrNo(name, clause, &rules::kTransfer),
        [](const Scene& scene) {
            return countOf<Kind>(scene) > 0 &&
                   withoutThoseAfterClears<Kind>(scene).size() < scene.commands.size();
        },
        [](Scene& scene) { scene.commands = withoutThoseAfterClears<Kind>(scene); });
}

/// Keeps the last few of the passes, of their draws and of their clears.
std::vector<Command> withFewOfEachKind(const Scene& scene, int few) {
    int passes = 0;
    int draws = 0;
    int clears = 0;
    bool isInDroppedPass = false;
    std::vector<Command> kept;
    const std::vector backwards(scene.commands.rbegin(), scene.commands.rend());
    for (const Command& command : backwards) {
        const bool isKept = std::visit(
            Overloaded{[&](const EndPass&) { return !(isInDroppedPass = ++passes > few); },
                       [&](const BeginPass&) { return !isInDroppedPass; },
                       [&](const Draw&) { return !isInDroppedPass && ++draws <= few; },
                       [&](const Clear&) { return !isInDroppedPass && ++clears <= few; },
                       [](const auto&) { return true; }},
            command);
        if (isKept) {
            kept.push_back(command);
        }
    }
    std::reverse(kept.begin(), kept.end());
    return kept;
}

Factor longerThan(int few, std::string_view name, std::string_view clause, FactorKind kind) {
    return ofScene(
        yesOrNo(name, clause, &rules::kStatePersists, kind),
        [few](const Scene& scene) {
            return std::ssize(scene.commands) > few &&
                   withFewOfEachKind(scene, few).size() < scene.commands.size();
        },
        [few](Scene& scene) { scene.commands = withFewOfEachKind(scene, few); });
}

void addLengthFactors(std::vector<Factor>& list) {
    using enum FactorKind;
    list.push_back(refining(
        {"draws", "passes", "clears"},
        longerThan(16, "long", "there are more than 16 passes, draws or clears", Setting)));
    list.push_back(
        refining({"long"}, longerThan(250, "length_250",
                                      "there are more than 250 passes, draws or clears", Detail)));
    list.push_back(
        refining({"long", "length_250"},
                 longerThan(1000, "length_1000",
                            "there are more than 1,000 passes, draws or clears", Detail)));
}

template <class Kind>
Factor severalOf(std::string_view name, std::string_view clause, const Rule* rule) {
    return ofScene(
        yesOrNo(name, clause, rule, FactorKind::Presence),
        [](const Scene& scene) { return countOf<Kind>(scene) > 1; },
        [](Scene& scene) {
            std::size_t left = countOf<Kind>(scene);
            replaceEach<Kind>(scene, [&](const Kind& command) {
                return --left > 0 ? std::vector<Command>{} : std::vector<Command>{command};
            });
        });
}

} // namespace

void addCommandFactors(std::vector<Factor>& list) {
    list.push_back(ofEach<Flush>(
        {"window_event",
         FactorKind::Feature,
         &rules::kDefinedContents,
         "the canvas is {}",
         {"left alone", "resized", "presented"}},
        [](auto site) { return valueOf(site.command.window); },
        [](auto site, int to) { site.command.window = static_cast<WindowEvent>(to); }));
    Factor flush = presenceOf<Flush>(
        yesOrNo("flush", "the work is submitted in parts", &rules::kStatePersists), nothing<Flush>);
    flush.kind = FactorKind::Feature;
    list.push_back(flush);
    list.push_back(afterClear<Upload>("upload_after_clear", "an upload follows a clear"));
    list.push_back(afterClear<Copy>("copy_after_clear", "a copy follows a clear"));
    addCopyFactors(list);
    list.push_back(severalOf<Clear>("clears", "one clear follows another", &rules::kClear));
    addClearFactors(list);
    addImageClearFactors(list);
    addUploadFactors(list);
    addLengthFactors(list);
    list.push_back(severalOf<Draw>("draws", "one draw follows another", &rules::kStatePersists));
}

} // namespace stencil
