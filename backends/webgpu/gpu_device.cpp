#include "backends/backend.hpp"
#include "backends/web/web_device.hpp"
#include "backends/webgpu/gpu_job.hpp"

namespace stencil::webgpu {
namespace {

constexpr const char* kCore = "core-features-and-limits";
constexpr const char* kFloatDepth = "depth32float-stencil8";
constexpr const char* kUnclippedDepth = "depth-clip-control";

class WebGpuDevice final : public web::WebDevice {
  public:
    explicit WebGpuDevice(const DeviceOptions& options) : WebDevice(Api::WebGpu, options) {
        openAdapter();
        openDevice();
        capabilities_.deriveFormatFeatures();
        describeCapabilities(capabilities_, info_);
    }

    std::unique_ptr<Pending> submit(const Job& job) override {
        checkLimits(job);
        web::startTranscript();
        if (transcript::Transcript::isWanted()) {
            // An exported page must make its own pipelines.
            pipelines_ = {};
        }
        Script script;
        auto decode = writeJob(script, pipelines_, job);
        return std::make_unique<web::WebJob>(page_, script, std::move(decode));
    }

  private:
    void openAdapter() {
        Script request;
        const Name adapter = request.make("adapter", web::services(), "newAdapter");
        if (const std::size_t found = request.ask(web::services(), "exists", adapter);
            !page_.run(request).isTrue(found)) {
            throw Unavailable(
                "the browser offers no WebGPU adapter; docs/browsers.md says what each needs");
        }
        Script script;
        const std::size_t name = script.ask(web::services(), "nameOfAdapter", adapter);
        const std::size_t isFallback = script.ask(web::services(), "isFallback", adapter);
        const web::Answer answer = page_.run(script);
        page_.describe(answer.text(name).empty() ? "an unnamed adapter" : answer.text(name), info_);
        info_.software = info_.software || answer.isTrue(isFallback);
    }

    void openDevice() {
        Script script;
        script.make(device().text, web::services(), "newDevice", Name{"adapter"},
                    std::array{kCore, kFloatDepth, kUnclippedDepth},
                    std::array{"maxTextureDimension2D", "maxTextureArrayLayers", "maxBufferSize"});
        const auto askLimit = [&](const char* limit) {
            return script.ask(web::services(), "limitOf", device(), limit);
        };
        const std::size_t size = askLimit("maxTextureDimension2D");
        const std::size_t layers = askLimit("maxTextureArrayLayers");
        const std::size_t bufferSize = askLimit("maxBufferSize");
        const std::size_t isCore = script.ask(web::services(), "isCore", device());
        const std::size_t floatDepth = script.ask(device()["features"], "has", kFloatDepth);
        const std::size_t unclippedDepth = script.ask(device()["features"], "has", kUnclippedDepth);
        const web::Answer answer = page_.run(script);

        isCore_ = answer.isTrue(isCore);
        mostBufferBytes_ = answer.number(bufferSize);
        capabilities_.maxSize = capabilities_.maxViewport = web::limitOf(answer.number(size));
        capabilities_.maxLayers = web::limitOf(answer.number(layers));
        capabilities_.dialect.standardSamplePositions = true;
        capabilities_.features.set(Feature::MaskOutput, isCore_);
        capabilities_.features.set(Feature::Marks, isCore_);
        capabilities_.features.set(Feature::DepthClamp, answer.isTrue(unclippedDepth));
        for (const Format format : {Format::None, Format::S8, Format::D16, Format::D24S8}) {
            addFormat(format);
        }
        if (answer.isTrue(floatDepth)) {
            addFormat(Format::D32S8);
        }
    }

    void addFormat(Format format) {
        constexpr unsigned kSamples = 1 | 4;
        capabilities_.formats[format] = {.textureSamples = kSamples,
                                         .renderbufferSamples = kSamples,
                                         .sampledStencil = hasStencil(format) ? kSamples : 0,
                                         .sampledDepth = hasDepth(format) ? kSamples : 0};
    }

    void checkLimits(const Job& job) const {
        constexpr int kMostQueries = 4096;
        int queries = 0;
        for (const Command& command : job.scene.commands) {
            const auto* copy = std::get_if<Copy>(&command);
            if (!isCore_ && copy != nullptr && job.scene.targetOf(copy->from).samples > 1) {
                throw Unsupported("the device lacks: copies of multisampled textures");
            }
            const auto* draw = std::get_if<Draw>(&command);
            queries += draw != nullptr && draw->occlusionQuery ? 1 : 0;
        }
        if (queries > kMostQueries) {
            throw Unsupported("not in WebGPU: more than 4,096 queries in a set");
        }
        if (std::cmp_greater(bytesReadBy(job), mostBufferBytes_)) {
            throw Unsupported(
                "the device lacks: a buffer that holds all that the scene reads back");
        }
    }

    Pipelines pipelines_;
    /// Otherwise it is in compatibility mode.
    bool isCore_ = true;
    std::int64_t mostBufferBytes_ = 0;
};

std::unique_ptr<Device> open(Api /*api*/, int /*index*/, const DeviceOptions& options) {
    return std::make_unique<WebGpuDevice>(options);
}

} // namespace
} // namespace stencil::webgpu

stencil::Backend stencil::webGpuBackend() { return {web::countOne, webgpu::open}; }
