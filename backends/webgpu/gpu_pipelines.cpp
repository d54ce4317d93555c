#include "backends/webgpu/gpu_pipelines.hpp"

#include "backends/shader_files.hpp"

#include <fmt/format.h>

namespace stencil::webgpu {
namespace {

std::string_view wordFor(CompareOp compare) {
    return nameList("never", "less", "equal", "less-equal", "greater", "not-equal", "greater-equal",
                    "always")[indexOf(compare)];
}

std::string_view wordFor(StencilOp op) {
    return nameList("keep", "zero", "replace", "increment-clamp", "decrement-clamp", "invert",
                    "increment-wrap", "decrement-wrap")[indexOf(op)];
}

Json faceOf(const FaceState& face) {
    return {{"compare", wordFor(face.compare)},
            {"failOp", wordFor(face.fail)},
            {"depthFailOp", wordFor(face.depthFail)},
            {"passOp", wordFor(face.pass)}};
}

/// No switch turns a test off, and state for an aspect that is missing is an error. So there are
/// no decoys here.
Json depthStencilOf(const PassInfo& pass, const State& state) {
    Json described{{"format", formatNameOf(pass.target.format)}};
    if (pass.hasDepth) {
        described["depthWriteEnabled"] = state.mayWriteDepth();
        described["depthCompare"] =
            wordFor(state.depthTest ? state.depthCompare : CompareOp::Always);
        described["depthBias"] = depthBiasUnits(state.depthBias, pass.target.format);
    }
    if (pass.hasStencil && state.stencilTest) {
        described["stencilFront"] = faceOf(state.front);
        described["stencilBack"] = faceOf(state.back);
        described["stencilReadMask"] = state.front.readMask;
        described["stencilWriteMask"] = state.front.writeMask;
    }
    return described;
}

Json primitiveOf(const Draw& draw, const State& state) {
    Json described{{"topology", nameList("triangle-list", "triangle-strip", "", "line-list",
                                         "point-list")[indexOf(draw.primitive)]},
                   {"frontFace", nameOf(state.frontFace)},
                   {"cullMode", nameOf(state.cull)},
                   {"unclippedDepth", state.depthClamp}};
    if (draw.primitive == Primitive::Strip && isIndexed(draw.call)) {
        described["stripIndexFormat"] = "uint32";
    }
    return described;
}

Json colorTargetOf(const State& state, Effect effect) {
    Json described{{"format", formatNameOf(Format::None)},
                   {"writeMask", effect == Effect::Absent ? 0 : state.colorMask}};
    if (state.blend != Blend::None) {
        const bool adds = state.blend == Blend::Add;
        const Json factors{{"srcFactor", adds ? "one" : "src-alpha"},
                           {"dstFactor", adds ? "one" : "one-minus-src-alpha"}};
        described["blend"] = {{"color", factors}, {"alpha", factors}};
    }
    return described;
}

Json vertexStageOf(const Name& module) {
    const Json position{{"format", "float32x3"}, {"offset", 0}, {"shaderLocation", 0}};
    const Json buffer{{"arrayStride", sizeof(ClipVertex)}, {"attributes", Json::array({position})}};
    return {{"module", module}, {"buffers", Json::array({buffer})}};
}

Json layoutWith(const char* kind, Json resource) {
    const Json entry{{"binding", 0},
                     {"visibility", flagsOf("GPUShaderStage", {"FRAGMENT"})},
                     {kind, std::move(resource)}};
    return {{"entries", Json::array({entry})}};
}

} // namespace

Name flagsOf(const char* kind, std::initializer_list<const char*> members) {
    Name all;
    for (const char* member : members) {
        all = all | Name{kind}[member];
    }
    return all;
}

std::string_view formatNameOf(Format format) {
    switch (format) {
    case Format::S8: return "stencil8";
    case Format::D16: return "depth16unorm";
    case Format::D24S8: return "depth24plus-stencil8";
    case Format::D32S8: return "depth32float-stencil8";
    default: return "rgba8unorm";
    }
}

Json attachmentLayoutOf(const PassInfo& pass) {
    Json layout{{"colorFormats", Json::array()}, {"sampleCount", pass.target.samples}};
    if (pass.hasColor) {
        layout["colorFormats"].push_back(formatNameOf(Format::None));
    }
    if (pass.hasStencil || pass.hasDepth) {
        layout["depthStencilFormat"] = formatNameOf(pass.target.format);
        layout["depthReadOnly"] = pass.begin.depth.readOnly;
        layout["stencilReadOnly"] = pass.begin.stencil.readOnly;
    }
    return layout;
}

Name Pipelines::pipelineOf(Script& script, const Scene& scene, const PassInfo& pass,
                           const Step& step) {
    const State& state = *step.state;
    const Shader& shader = step.draw->shader;
    std::vector<Name> groups{layoutOfParams(script)};
    if (const std::optional<Name> resource = layoutOfResource(script, scene, shader)) {
        groups.push_back(*resource);
    }
    const Name module = moduleOf(script, scene, pass, step);
    Json described{
        {"layout", madeOnce(script, "createPipelineLayout", {{"bindGroupLayouts", groups}})},
        {"vertex", vertexStageOf(module)},
        {"primitive", primitiveOf(*step.draw, state)},
        {"multisample",
         {{"count", pass.target.samples},
          {"mask", state.sampleMask},
          {"alphaToCoverageEnabled", state.alphaToCoverage}}}};
    if (pass.hasStencil || pass.hasDepth) {
        described["depthStencil"] = depthStencilOf(pass, state);
    }
    // Only a fragment stage can name the colour attachment, as a pipeline must.
    if (pass.hasColor || shader.effect != Effect::Absent) {
        described["fragment"] = {{"module", module}, {"targets", Json::array()}};
    }
    if (pass.hasColor) {
        described["fragment"]["targets"].push_back(colorTargetOf(state, shader.effect));
    }
    return madeOnce(script, "createRenderPipeline", described);
}

Name Pipelines::layoutOfParams(Script& script) {
    return madeOnce(script, "createBindGroupLayout",
                    layoutWith("buffer", {{"hasDynamicOffset", true}}));
}

std::optional<Name> Pipelines::layoutOfResource(Script& script, const Scene& scene,
                                                const Shader& shader) {
    if (shader.effect == Effect::Mark) {
        return madeOnce(script, "createBindGroupLayout",
                        layoutWith("buffer", {{"type", "storage"}}));
    }
    if (shader.effect != Effect::Fetch) {
        return std::nullopt;
    }
    const Target& source = scene.targetOf(shader.source.at);
    const bool isStencil = shader.source.aspect == Aspect::Stencil;
    return madeOnce(
        script, "createBindGroupLayout",
        layoutWith("texture", {{"sampleType", isStencil ? "uint" : "unfilterable-float"},
                               {"viewDimension", source.layers > 1 ? "2d-array" : "2d"},
                               {"multisampled", source.samples > 1}}));
}

Name Pipelines::madeOnce(Script& script, std::string_view method, const Json& descriptor) {
    const auto [entry, isNew] = made_.try_emplace(compactText(descriptor));
    if (isNew) {
        entry->second =
            script.make(fmt::format("made{}", made_.size()), device(), method, descriptor);
    }
    return entry->second;
}

Name Pipelines::moduleOf(Script& script, const Scene& scene, const PassInfo& pass,
                         const Step& step) {
    ShaderVariant variant = step.variant;
    // It is an error to write a depth where there is none.
    if (variant.effect == Effect::Depth && !pass.hasDepth) {
        variant.effect = Effect::Color;
    }
    std::vector<std::string> macros = variant.macros();
    std::string alias;
    if (variant.effect == Effect::Fetch) {
        const bool isArray = scene.targetOf(step.draw->shader.source.at).layers > 1;
        macros.emplace_back("SOURCE");
        if (!variant.multisampled) {
            macros.emplace_back(isArray ? "ARRAY" : "PLAIN");
        }
        alias = fmt::format("alias Source = texture_{}2d{}<{}>;\n",
                            variant.multisampled ? "multisampled_" : "", isArray ? "_array" : "",
                            variant.fetched == Aspect::Stencil ? "u32" : "f32");
    }
    const auto [entry, isNew] = modules_.try_emplace(macros);
    if (isNew) {
        entry->second = madeOnce(
            script, "createShaderModule",
            {{"code", alias + transcript::withoutDeadBranches(shaderFile("draw.wgsl"), macros)}});
    }
    return entry->second;
}

} // namespace stencil::webgpu
