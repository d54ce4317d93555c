#include "suite/catalog/scene_builder.hpp"

namespace stencil {

Upload fillOf(const Target& target, const Place& place, std::uint32_t seed) {
    Upload upload{place};
    if (target.has(Aspect::Stencil)) {
        upload.stencil = Pattern{.value = seed};
    }
    if (target.has(Aspect::Depth)) {
        upload.depth = DepthPattern{.seed = seed};
    }
    return upload;
}

SceneBuilder::SceneBuilder(const Target& target, const Route& route)
    : scene_{.targets = {target}, .route = route} {}

Place SceneBuilder::addTarget(const Target& target) {
    scene_.targets.push_back(target);
    return {static_cast<int>(scene_.targets.size()) - 1};
}

SceneBuilder& SceneBuilder::fill(const Place& place) {
    return add(fillOf(scene_.targetOf(place), place,
                      1 + place.layer + 16 * place.level + 256 * place.target));
}

SceneBuilder& SceneBuilder::fillAll() {
    for (const Place& place : scene_.places()) {
        fill(place);
    }
    return *this;
}

SceneBuilder& SceneBuilder::drawingTo(const BeginPass& pass) {
    nextPass_ = pass;
    return end();
}

SceneBuilder& SceneBuilder::add(const Command& command) {
    const auto insidePass = [&] {
        if (!inPass_) {
            add(nextPass_);
        }
    };
    std::visit(Overloaded{[&](const SetState& set) { state_ = set.state; },
                          [&](const Draw&) { insidePass(); }, [&](const Clear&) { insidePass(); },
                          [&](const BeginPass& pass) {
                              end();
                              inPass_ = true;
                              current_ = pass.at;
                          },
                          [&](const EndPass&) { inPass_ = false; }, [&](const Upload&) { end(); },
                          [&](const ClearImage&) { end(); }, [&](const Copy&) { end(); },
                          [&](const Flush&) { end(); }},
               command);
    scene_.commands.push_back(command);
    return *this;
}

SceneBuilder& SceneBuilder::draw(const State& state, const Draw& draw) {
    if (!inPass_) {
        add(nextPass_);
    }
    if (state != state_) {
        add(SetState{state});
    }
    return add(draw);
}

SceneBuilder& SceneBuilder::end() {
    if (inPass_) {
        scene_.commands.emplace_back(EndPass{});
    }
    inPass_ = false;
    return *this;
}

SceneBuilder& SceneBuilder::probe() {
    const FaceState test{
        .compare = CompareOp::Less, .reference = 0x73, .readMask = 0xFF, .writeMask = 0xFF};
    return draw(
        {.stencilTest = true, .front = test, .back = test, .blend = Blend::Add},
        {.quads = {{scene_.extentOf(inPass_ ? current_ : nextPass_.at)}}, .color = {0, 0, 128, 0}});
}

SceneBuilder& SceneBuilder::readingOnlyStencil() {
    scene_.stencilOnly = true;
    return *this;
}

Scene SceneBuilder::build() {
    end();
    return scene_;
}

} // namespace stencil
