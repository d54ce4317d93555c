#pragma once

#include "suite/cases/clears.hpp"
#include "suite/cases/past.hpp"

// Most families cross one feature with stencil state. A mixed one crosses the features with each
// other, many to a case, since a bug often needs two of them.
namespace stencil::mixed {

enum class Coloring : std::uint8_t { Written, MaskedOff, Blended, Unattached };

/// Each dimension sets one part of it.
struct Mix {
    // Where it happens
    Format format = Format::Common;
    Route route;
    Shape shape;
    Layering layering = Layering::Single;
    int side = 32;
    int samples = 1;
    /// Whether a scissor or a render area cuts into a multisampled target.
    bool cutSamples = false;
    Past past = Past::Uploaded;
    AspectUse depth;
    bool partialArea = false;
    Recording recording = Recording::Primary;
    Coloring coloring = Coloring::Written;
    std::optional<bool> condition;

    // A draw
    Effect effect = Effect::Color;
    bool discard = false;
    bool earlyTests = false;
    Primitive primitive = Primitive::Triangles;
    DrawCall call = DrawCall::Direct;
    int instances = 1;
    bool scissor = false;
    bool viewport = false;
    bool sampleMask = false;
    bool alphaToCoverage = false;
    Winding frontFace = Winding::Clockwise;
    bool culls = false;
    bool query = false;

    // A clear
    ClearMethod method = ClearMethod::InPass;
    Aspects aspects;
    std::size_t rects = 0;

    /// Lower with several samples, because a fill takes many draws for each.
    Rect extent() const { return {0, 0, side, samples > 1 ? side / 2 : side}; }
};

using Edit = std::function<void(Mix&)>;

/// A dimension whose values go into one member of a mix.
template <class T> Dimension<Edit> setting(T Mix::*member, const Dimension<T>& values) {
    Dimension<Edit> edits{values.name};
    for (const Choice<T>& choice : values.choices) {
        edits.choices.push_back({choice.name,
                                 [member, value = choice.value](Mix& mix) { mix.*member = value; },
                                 choice.rare});
    }
    return edits;
}

/// A switch, which a case's name mentions only if it is on.
inline Dimension<Edit> flag(bool Mix::*member, const std::string& name) {
    return setting(member, eitherOf("with_" + name, "", name));
}

Mix mixOf(Mix mix, const std::same_as<Edit> auto&... edits) {
    (edits(mix), ...);
    return mix;
}

Dimension<Edit> places();
Dimension<Edit> samplings();

/// The dimensions of where it happens, and then `own`.
auto inEverySetting(const std::same_as<Dimension<Edit>> auto&... own) {
    return pairwise(
        places(), setting(&Mix::side, targetSides()), samplings(), setting(&Mix::past, pasts()),
        setting(&Mix::depth, {"depth_use",
                              {{"", {}},
                               {"z_cleared", {.load = LoadOp::Clear}},
                               {"z_not_loaded", {.load = LoadOp::DontCare}},
                               {"z_not_stored", {.store = StoreOp::DontCare}},
                               {"z_read_only", {.readOnly = true}}}}),
        flag(&Mix::partialArea, "area"),
        setting(&Mix::recording, {"recording",
                                  {{"", Recording::Primary},
                                   {"threads", Recording::Threads},
                                   {"bundle", Recording::Bundle, kRare}}}),
        setting(&Mix::condition, {"condition", {{"", std::nullopt}, {"conditional", true, kRare}}}),
        own...);
}

bool settingMakesSense(const Mix& mix);
SceneBuilder sceneOf(const Mix& mix);
BeginPass passOf(const Mix& mix, float clearDepth);

} // namespace stencil::mixed
