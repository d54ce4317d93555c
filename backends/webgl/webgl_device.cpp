#include "backends/backend.hpp"
#include "backends/web/web_device.hpp"
#include "backends/webgl/webgl_job.hpp"

#include <fmt/format.h>

#include <bit>

namespace stencil::webgl {
namespace {

constexpr Target kPlainCanvas{.format = Format::None, .width = 1, .height = 1};

class WebGlDevice final : public web::WebDevice {
  public:
    WebGlDevice(Api api, const DeviceOptions& options)
        : WebDevice(api, options), isSecondVersion_(api == Api::WebGl2) {
        openContext();
        findFeatures();
        findLimits();
        findFormats();
        capabilities_.features.set(Feature::WindowFramebuffer, canvasGetsWhatItAsksFor());
        capabilities_.deriveFormatFeatures();
        describeCapabilities(capabilities_, info_);
    }

    std::unique_ptr<Pending> submit(const Job& job) override {
        Script script;
        const std::optional<Place> window = job.scene.window();
        // An exported page must make its own context.
        web::startTranscript();
        if (!window && !job.scene.route.freshContext && !transcript::Transcript::isWanted()) {
            auto decode = writeJob(usualGl(script), usual_.value(), job, false);
            return std::make_unique<web::WebJob>(page_, script, std::move(decode));
        }
        const Gl gl{script, {"fresh"}, isSecondVersion_};
        const Target canvas = window ? job.scene.targetOf(*window) : kPlainCanvas;
        makeContext(gl, canvas, job.scene.route.antialias);
        const std::size_t width = script.ask(web::services(), "read", gl["drawingBufferWidth"]);
        const std::size_t height = script.ask(web::services(), "read", gl["drawingBufferHeight"]);
        const std::size_t granted = script.ask(web::services(), "grantsBuffers", gl.context,
                                               hasDepth(canvas.format), hasStencil(canvas.format));
        // WebGL 1 may grant one combination of attributes, and not another.
        const bool mayDecline = !isSecondVersion_;
        Context fresh(gl);
        auto decode = [=, decodeJob = writeJob(gl, fresh, job, true)](const web::Answer& answer) {
            if (answer.number(width) != canvas.width || answer.number(height) != canvas.height) {
                throw Unsupported("the device lacks: a canvas of this size");
            }
            if (mayDecline && !answer.isTrue(granted)) {
                throw Unsupported("the device lacks: a canvas with these buffers");
            }
            return decodeJob(answer);
        };
        return std::make_unique<web::WebJob>(page_, script, std::move(decode));
    }

  private:
    Gl usualGl(Script& script) const { return {script, {"gl"}, isSecondVersion_}; }

    /// For questions that are asked once, and so need not share a script.
    template <class Ask> web::Answer answerTo(const Ask& ask) {
        Script script;
        ask(usualGl(script));
        return page_.run(script);
    }

    bool exists(const Name& name) {
        return answerTo([&](const Gl& gl) { gl.script.ask(web::services(), "exists", name); })
            .isTrue(0);
    }

    bool hasExtension(std::string_view name) {
        Script unsent;
        return exists(usualGl(unsent).nameOf(name));
    }

    web::Answer parameter(std::string_view name) {
        return answerTo([&](const Gl& gl) { gl.ask("getParameter", gl[name]); });
    }

    void openContext() {
        answerTo([](const Gl& gl) { makeContext(gl, kPlainCanvas, false); });
        if (!exists({"gl"})) {
            throw Unavailable(fmt::format(
                "the browser makes no {} context; Firefox needs a display, which xvfb-run can give",
                titleOf(info_.api)));
        }
        const web::Answer renderer = answerTo([&](const Gl& gl) {
            usual_.emplace(gl);
            gl.script.ask(web::services(), "rendererOf", gl.context);
        });
        page_.describe(renderer.text(0), info_);
    }

    void findFeatures() {
        using enum Feature;
        FeatureSet& features = capabilities_.features;
        for (const auto& [feature, extension] : {std::pair{DepthClamp, "EXT_depth_clamp"},
                                                 {PolygonLines, "WEBGL_polygon_mode"},
                                                 {Sampling, "WEBGL_stencil_texturing"},
                                                 {DepthOutput, "EXT_frag_depth"},
                                                 {Instanced, "ANGLE_instanced_arrays"},
                                                 {Indexed, "OES_element_index_uint"}}) {
            features.addIf(hasExtension(extension), feature);
        }
        const std::vector<std::int64_t> sizes = parameter("ALIASED_POINT_SIZE_RANGE").numbers(0);
        features.set(LargePoints, !sizes.empty() && sizes.back() >= 7);
    }

    void findLimits() {
        capabilities_.maxSize = web::limitOf(std::min(
            parameter("MAX_TEXTURE_SIZE").number(0), parameter("MAX_RENDERBUFFER_SIZE").number(0)));
        capabilities_.maxViewport = capabilities_.maxSize;
        for (const std::int64_t side : parameter("MAX_VIEWPORT_DIMS").numbers(0)) {
            capabilities_.maxViewport = std::min(capabilities_.maxViewport, web::limitOf(side));
        }
        if (isSecondVersion_) {
            capabilities_.maxLayers = web::limitOf(parameter("MAX_ARRAY_TEXTURE_LAYERS").number(0));
        }
        capabilities_.fetchesSamples = false;
    }

    /// Its results are whether the framebuffer is complete, and the bits of stencil and depth.
    web::Answer tryRenderbuffer(Format format) {
        return answerTo([&](const Gl& gl) {
            const Scene scene{.targets = {{.format = format, .storage = Storage::Renderbuffer}}};
            Images images(gl, scene);
            images.bind("DRAW_FRAMEBUFFER", {{}, hasStencil(format), hasDepth(format), Place{}});
            gl.ask("checkFramebufferStatus", gl["FRAMEBUFFER"]);
            gl.ask("getParameter", gl["STENCIL_BITS"]);
            gl.ask("getParameter", gl["DEPTH_BITS"]);
            images.deleteAll();
            gl.script.call(web::services(), "takeErrors", gl.context);
        });
    }

    unsigned renderbufferSamplesOf(Format format) {
        unsigned counts = 1;
        if (isSecondVersion_) {
            const web::Answer offered = answerTo([&](const Gl& gl) {
                gl.ask("getInternalformatParameter", gl["RENDERBUFFER"],
                       gl[internalFormatOf(format, true)], gl["SAMPLES"]);
            });
            for (const std::int64_t count : offered.numbers(0)) {
                const auto bit = static_cast<unsigned>(web::limitOf(count));
                counts |= std::has_single_bit(bit) ? bit : 0;
            }
        }
        return counts;
    }

    void findFormats() {
        constexpr std::int64_t kComplete = 0x8CD5;
        for (const Format format :
             {Format::None, Format::S8, Format::D16, Format::D24S8, Format::D32S8}) {
            if (format == Format::D32S8 && !isSecondVersion_) {
                continue;
            }
            const web::Answer tried = tryRenderbuffer(format);
            if (tried.number(0) != kComplete || (hasStencil(format) && tried.number(1) != 8)) {
                continue;
            }
            const bool isPacked = hasStencil(format) && hasDepth(format);
            const bool hasTextures =
                isSecondVersion_ || !isPacked || hasExtension("WEBGL_depth_texture");
            capabilities_.formats[format] = {
                .textureSamples = hasTextures ? 1U : 0U,
                .renderbufferSamples = renderbufferSamplesOf(format),
                .sampledStencil = isPacked && capabilities_.has(Feature::Sampling) ? 1U : 0U,
                // WebGL 1 may give a shader as little as 16 bits of depth.
                .sampledDepth = isSecondVersion_ && hasDepth(format) ? 1U : 0U,
                .reachesHost = format == Format::D24S8};
            if (format == Format::D24S8) {
                capabilities_.features.addIf(tried.number(2) == 24, Feature::DepthBias);
            }
        }
        if (!capabilities_.offers(Format::None)) {
            throw Unavailable("the browser's WebGL cannot draw to an RGBA texture");
        }
    }

    /// To WebGL 1, depth and stencil are only requests. Either version may give more than 8 bits.
    bool canvasGetsWhatItAsksFor() {
        Script script;
        const Gl gl{script, {"fresh"}, isSecondVersion_};
        makeContext(gl, {.format = Format::D24S8}, false);
        const std::size_t stencil = gl.ask("getParameter", gl["STENCIL_BITS"]);
        const std::size_t depth = gl.ask("getParameter", gl["DEPTH_BITS"]);
        script.call(web::services(), "releaseContext", gl.context);
        const web::Answer bits = page_.run(script);
        return bits.number(stencil) <= 8 &&
               (isSecondVersion_ || (bits.number(stencil) > 0 && bits.number(depth) > 0));
    }

    bool isSecondVersion_;
    std::optional<Context> usual_;
};

std::unique_ptr<Device> open(Api api, int /*index*/, const DeviceOptions& options) {
    return std::make_unique<WebGlDevice>(api, options);
}

} // namespace
} // namespace stencil::webgl

stencil::Backend stencil::webGlBackend() { return {web::countOne, webgl::open}; }
