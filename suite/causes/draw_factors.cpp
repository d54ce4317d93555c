#include "suite/causes/factor_builders.hpp"

// What is drawn, and with which shader.
namespace stencil {
namespace {

template <Effect kEffect>
Factor shaderEffect(std::string_view name, std::string_view clause, const Rule& rule) {
    return ofAny<Draw>(
        yesOrNo(name, clause, &rule),
        [](auto site) { return site.command.shader.effect == kEffect; },
        [](auto site) { site.command.shader.effect = Effect::Color; });
}

void addShaderFactors(std::vector<Factor>& list) {
    list.push_back(ofEach<Draw>(
        {"export",
         FactorKind::Feature,
         &rules::kExport,
         "the shader exports {}",
         {"no reference", "a reference for each pixel", "a reference for each sample"}},
        [](auto site) {
            const Effect effect = site.command.shader.effect;
            return exportsReference(effect) ? 1 + valueOf(effect == Effect::SampleExport) : 0;
        },
        [](auto site, int to) {
            site.command.shader.effect =
                std::array{Effect::Color, Effect::Export, Effect::SampleExport}[to];
        }));
    list.push_back(ofAny<Draw>(
        yesOrNo("swizzle", "the view has a swizzle", &rules::kSampling),
        [](auto site) {
            return site.command.shader.effect == Effect::Fetch &&
                   site.command.shader.source.swizzle != Swizzle::Identity;
        },
        [](auto site) { site.command.shader.source.swizzle = Swizzle::Identity; }));
    list.push_back(ofEach<Draw>(
        {"lookup",
         FactorKind::Feature,
         &rules::kSampling,
         "stencil is read {}",
         {"by position", "through a sampler", "by a gather", "at the border"}},
        [](auto site) {
            const Shader& shader = site.command.shader;
            return shader.effect == Effect::Fetch ? valueOf(shader.source.lookup) : 0;
        },
        [](auto site, int to) { site.command.shader.source.lookup = static_cast<Lookup>(to); }));
    list.push_back(
        shaderEffect<Effect::Fetch>("fetch", "a shader samples stencil", rules::kSampling));
    list.push_back(
        ofField<Draw>(yesOrNo("early_tests", "early tests are forced", &rules::kShaderOrder),
                      &Shader::earlyTests));
    list.push_back(ofField<Draw>(yesOrNo("discard", "the shader discards", &rules::kShaderOrder),
                                 &Shader::discard));
    list.push_back(
        shaderEffect<Effect::Mark>("mark", "the shader writes to storage", rules::kShaderOrder));
    list.back().measures = true;
    list.push_back(shaderEffect<Effect::Depth>("depth_output", "the shader writes depth",
                                               rules::kShaderOrder));
    list.push_back(shaderEffect<Effect::Mask>("mask_output", "the shader writes a sample mask",
                                              rules::kShaderOrder));
    list.push_back(shaderEffect<Effect::Absent>("no_shader", "there is no fragment shader",
                                                rules::kShaderOrder));
}

Rect boundsOf(const Triangle& triangle) {
    const auto [left, right] = std::minmax({triangle[0].x, triangle[1].x, triangle[2].x});
    const auto [top, bottom] = std::minmax({triangle[0].y, triangle[1].y, triangle[2].y});
    return {static_cast<int>(left), static_cast<int>(top), static_cast<int>(right - left) + 1,
            static_cast<int>(bottom - top) + 1};
}

/// In the coordinates of the draw's geometry.
template <class AnySite> Rect unclippedArea(const AnySite& site) {
    const Rect viewport = PassInfo(site.scene, site.pass).viewport(site.state);
    return {0, 0, viewport.width, viewport.height};
}

void trianglesToQuads(Site<Draw> site) {
    for (const Triangle& triangle : std::exchange(site.command.triangles, {})) {
        site.command.quads.push_back({boundsOf(triangle),
                                      windingOf(triangle).value_or(Winding::Clockwise),
                                      triangle[0].depth});
    }
}

bool isClipped(Site<const Draw> site) {
    const Rect area = unclippedArea(site);
    const Draw& draw = site.command;
    return std::any_of(draw.quads.begin(), draw.quads.end(),
                       [&](const Quad& quad) { return !area.contains(quad.rect); }) ||
           std::any_of(draw.triangles.begin(), draw.triangles.end(), [&](const Triangle& each) {
               return !area.grown(1).contains(boundsOf(each));
           });
}

void avoidClipping(Site<Draw> site) {
    const Rect area = unclippedArea(site);
    for (Quad& quad : site.command.quads) {
        quad.rect = intersection(quad.rect, area);
        quad.rect = quad.rect.empty() ? Rect{0, 0, 1, 1} : quad.rect;
    }
    for (Triangle& triangle : site.command.triangles) {
        for (Vertex& vertex : triangle) {
            vertex.x = std::clamp(vertex.x, 0.0F, static_cast<float>(area.width));
            vertex.y = std::clamp(vertex.y, 0.0F, static_cast<float>(area.height));
        }
    }
}

void addGeometryFactors(std::vector<Factor>& list) {
    list.push_back(ofEach<Draw>(
        {"polygon_mode",
         FactorKind::Feature,
         &rules::kFacing,
         "polygons are drawn as {}",
         {"filled areas", "lines", "points"}},
        [](auto site) { return valueOf(site.state.polygonMode); },
        [](auto site, int to) { site.state.polygonMode = static_cast<PolygonMode>(to); }));
    list.push_back(ofEach<Draw>(
        {"lines_or_points",
         FactorKind::Feature,
         &rules::kFacing,
         "the primitives are {}",
         {"polygons", "lines", "points"}},
        [](auto site) {
            return std::max(valueOf(site.command.primitive) - valueOf(Primitive::Fan), 0);
        },
        [](auto site, int to) {
            site.command.primitive =
                std::array{Primitive::Triangles, Primitive::Lines, Primitive::Points}[to];
        }));
    list.push_back(ofEach<Draw>(
        {"call",
         FactorKind::Feature,
         &rules::kPrimitiveOrder,
         "the draw is {}",
         {"direct", "indexed", "indirect", "indexed and indirect"}},
        [](auto site) { return valueOf(site.command.call); },
        [](auto site, int to) { site.command.call = static_cast<DrawCall>(to); }));
    list.push_back(ofField<Draw>(
        yesOrNo("instances", "the draw has several instances", &rules::kPrimitiveOrder),
        &Draw::instances));
    list.push_back(ofEach<Draw>(
        {"topology",
         FactorKind::Feature,
         &rules::kPrimitiveOrder,
         "the triangles form a {}",
         {"list", "strip", "fan"}},
        [](auto site) {
            return isPolygon(site.command.primitive) ? valueOf(site.command.primitive) : 0;
        },
        [](auto site, int to) { site.command.primitive = static_cast<Primitive>(to); }));
    list.push_back(ofAny<Draw>(
        yesOrNo("clipped", "a primitive is clipped", &rules::kTarget, FactorKind::Setting),
        isClipped, avoidClipping));
    list.push_back(ofAny<Draw>(
        yesOrNo("triangles", "an edge crosses pixels", &rules::kPrimitiveOrder,
                FactorKind::Presence),
        [](auto site) { return !site.command.triangles.empty(); }, trianglesToQuads));
}

void addRasteriserFactors(std::vector<Factor>& list) {
    list.push_back(ofField<Draw>(yesOrNo("depth_bias", "depth is biased", &rules::kDepthOrder),
                                 &State::depthBias));
    list.push_back(ofField<Draw>(yesOrNo("depth_clamp", "depth is clamped", &rules::kRemoved),
                                 &State::depthClamp));
    list.push_back(ofAny<Draw>(
        yesOrNo("depth_outside", "a primitive is outside the depth range", &rules::kRemoved),
        [](auto site) {
            return std::any_of(site.command.quads.begin(), site.command.quads.end(),
                               [](const Quad& quad) { return quad.depth < 0 || quad.depth > 1; });
        },
        [](auto site) {
            for (Quad& quad : site.command.quads) {
                quad.depth = std::clamp(quad.depth, 0.0F, 1.0F);
            }
        }));
    list.push_back(ofField<Draw>(yesOrNo("line_width", "lines are wide", &rules::kPrimitiveOrder),
                                 &State::lineWidth));
    list.push_back(ofField<Draw>(yesOrNo("point_size", "points are large", &rules::kPrimitiveOrder),
                                 &State::pointSize));
}

/// A command that its condition skips is taken out with the condition.
void changeConditions(Scene& scene, Values from, int to) {
    const auto change = [&]<class Kind>(Kind step) {
        if (!step.condition || !holds(from, *step.condition ? 1 : 2)) {
            return std::vector<Command>{step};
        }
        const bool wasSkipped = !*step.condition;
        step.condition = to == 0 ? std::nullopt : std::optional(to == 1);
        return to == 0 && wasSkipped ? std::vector<Command>{} : std::vector<Command>{step};
    };
    replaceEach<Draw>(scene, change);
    replaceEach<Clear>(scene, change);
}

Values conditionsIn(const Scene& scene) {
    Values values = 0;
    const auto note = [&](auto site) {
        const std::optional<bool>& condition = site.command.condition;
        values |= only(condition ? 2 - valueOf(*condition) : 0);
    };
    forEachSite<const Draw>(scene, note);
    forEachSite<const Clear>(scene, note);
    return values;
}

} // namespace

void addDrawFactors(std::vector<Factor>& list) {
    list.push_back(
        ofField<Draw>(yesOrNo("depth_bounds", "the depth bounds test is on", &rules::kRemoved),
                      &State::depthBounds));
    list.push_back(ofField<Draw>(
        yesOrNo("rasterizer_discard", "a draw has rasteriser discard", &rules::kRemoved),
        &State::rasterizerDiscard));
    list.push_back({"condition",
                    FactorKind::Feature,
                    &rules::kConditions,
                    "a command has {}",
                    {"no condition", "a condition that holds", "a condition that skips it"},
                    conditionsIn,
                    changeConditions});
    addShaderFactors(list);
    addRasteriserFactors(list);
    addGeometryFactors(list);
    list.push_back(
        ofField<Draw>(yesOrNo("query", "a draw is inside an occlusion query", &rules::kOcclusion),
                      &Draw::occlusionQuery));
    list.back().measures = true;
    list.push_back(ofField<Draw>(
        yesOrNo("state_query", "the stencil state is queried", &rules::kStatePersists),
        &Draw::queryState));
    list.push_back(ofField<Draw>(yesOrNo("refusal", "a draw may be refused", &rules::kRefusal),
                                 &Draw::mayBeRefused));
    list.push_back(ofField<Draw>(
        yesOrNo("later_layer", "a draw goes to a later layer of its pass", &rules::kTarget),
        &Draw::layer));
}

} // namespace stencil
