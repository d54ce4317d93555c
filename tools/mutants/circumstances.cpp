#include "tools/mutants/circumstances.hpp"

#include <fmt/format.h>

namespace stencil::mutation {
namespace {

class Describer {
  public:
    Describer(const Scene& scene, std::size_t command) : scene_(scene), command_(command) {}

    std::vector<std::string> describe() && {
        addPast();
        std::visit(*this, scene_.commands[command_]);
        return std::move(facts_);
    }

    void operator()(const Draw& draw) {
        const State& state = std::get<SetState>(scene_.commands[command_ - 1]).state;
        addPass(*latest<BeginPass>());
        addState(state);
        addIf(!scene_.route.dynamic.reference, "static reference");
        addIf(scene_.route.dynamic.writeMask, "dynamic masks");
        addIf(scene_.route.dynamic.ops, "dynamic ops");
        addUnlessFirst(draw.primitive);
        addIf(isIndexed(draw.call), "indexed");
        addIf(isIndirect(draw.call), "indirect");
        addIf(draw.instances > 1, "instanced");
        addUnlessFirst(draw.shader.effect, "shader ");
        addIf(draw.shader.discard, "discard");
        addIf(draw.shader.earlyTests, "early tests");
        addIf(draw.occlusionQuery, "query");
        addIf(draw.condition.has_value(), "conditional");
    }

    void operator()(const Clear& clear) {
        addPass(*latest<BeginPass>());
        addAspects(clear.stencil.has_value(), clear.depth.has_value());
        addIf(true, clear.rects.empty() ? "whole" : "part");
        addIf(clear.condition.has_value(), "conditional");
    }

    void operator()(const BeginPass& pass) { addPass(pass); }

    void operator()(const ClearImage& clear) {
        addPlace(clear.at);
        addAspects(clear.stencil.has_value(), clear.depth.has_value());
    }

    void operator()(const Upload& upload) {
        addPlace(upload.at);
        addAspects(upload.stencil.has_value(), upload.depth.has_value());
        addIf(true, upload.area ? "part" : "whole");
        addIf(upload.padding > 0, "padded");
    }

    void operator()(const Copy& copy) {
        addPlace(copy.to);
        addIf(copy.from.level > 0, "from a level");
        addIf(copy.from.layer > 0, "from a layer");
        addIf(copy.from.target == copy.to.target, "within one image");
        addAspects(copy.stencil, copy.depth);
        addIf(true, copy.area ? "part" : "whole");
        addIf(true, nameOf(copy.method));
    }

    void operator()(const auto&) const {}

  private:
    void addIf(bool holds, std::string_view fact) {
        if (holds) {
            facts_.emplace_back(fact);
        }
    }

    /// An enum's first value is the ordinary one.
    template <NamedEnum E> void addUnlessFirst(E value, std::string_view prefix = "") {
        addIf(value != E{}, fmt::format("{}{}", prefix, nameOf(value)));
    }

    template <class Kind> const Kind* latest() const {
        for (std::size_t i = command_; i-- > 0;) {
            if (const auto* found = std::get_if<Kind>(&scene_.commands[i])) {
                return found;
            }
        }
        return nullptr;
    }

    void addPast() {
        for (std::size_t i = command_; i-- > 0;) {
            const Command& command = scene_.commands[i];
            const auto* pass = std::get_if<BeginPass>(&command);
            if (!std::holds_alternative<SetState>(command) &&
                !std::holds_alternative<EndPass>(command) &&
                (pass == nullptr || pass->loadedStencil() || pass->loadedDepth())) {
                addIf(true,
                      fmt::format("after {}", pass != nullptr ? "load op clear"
                                                              : kCommandNames[command.index()]));
                return;
            }
        }
        addIf(true, "first use");
    }

    void addAspects(bool stencil, bool depth) {
        addIf(true, stencil && depth ? "both aspects" : stencil ? "stencil alone" : "depth alone");
    }

    void addPlace(const Place& place) {
        const Target& target = scene_.targetOf(place);
        const Rect extent = scene_.extentOf(place);
        addUnlessFirst(target.format);
        addUnlessFirst(target.storage);
        addIf(target.samples > 1, "multisampled");
        addIf(place.level > 0, "level");
        addIf(place.layer > 0, "layer");
        addIf(std::max(extent.width, extent.height) >= 256, "large");
        addIf(extent.width % 8 != 0, "odd width");
        addIf(scene_.route.generalLayout, "general layout");
    }

    void addPass(const BeginPass& begin) {
        const PassInfo pass(scene_, begin);
        addPlace(begin.at);
        addUnlessFirst(begin.layering);
        addUnlessFirst(scene_.route.recording);
        addIf(scene_.route.dynamicRendering, "dynamic rendering");
        addIf(pass.area != pass.extent, "partial area");
        addIf(!pass.hasColor, "no colour");
        addIf(begin.resolveTo.has_value(), "resolved");
        addUnlessFirst(begin.stencil.load, "stencil load ");
        addUnlessFirst(begin.depth.load, "depth load ");
        addUnlessFirst(begin.depth.store, "depth store ");
        addIf(begin.depth.readOnly, "read-only depth");
    }

    void addState(const State& state) {
        addIf(true, !state.depthTest   ? "depth off"
                    : state.depthWrite ? "depth write"
                                       : "depth test");
        addIf(state.depthBounds.has_value(), "depth bounds");
        addIf(state.cull != CullMode::None, "culling");
        addUnlessFirst(state.frontFace);
        addUnlessFirst(state.polygonMode, "polygon ");
        addIf(state.scissor.has_value(), "scissor");
        addIf(state.viewport.has_value(), "viewport");
        addIf(state.sampleMask != kAllBits, "sample mask");
        addIf(state.alphaToCoverage, "alpha-to-coverage");
        addIf(state.colorMask == 0, "colour masked");
        addIf(state.blend != Blend::None, "blending");
        addIf(!state.mayWriteStencil(), "only tests");
        addIf(state.front.mayWrite() != state.back.mayWrite(), "one face writes");
    }

    const Scene& scene_;
    std::size_t command_;
    std::vector<std::string> facts_;
};

} // namespace

std::vector<std::string> circumstancesOf(const Scene& scene, std::size_t command) {
    return Describer(scene, command).describe();
}

} // namespace stencil::mutation
