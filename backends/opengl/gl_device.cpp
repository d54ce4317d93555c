#include "backends/backend.hpp"
#include "backends/opengl/gl_conditions.hpp"
#include "backends/opengl/gl_pass.hpp"
#include "backends/opengl/gl_recorder.hpp"
#include "backends/opengl/gl_transfers.hpp"

namespace stencil::opengl {
namespace {

/// What a job makes in one context, which must be active at first.
struct JobPart {
    JobPart(std::shared_ptr<Shared> context, const Scene& scene)
        : shared(std::move(context)), job(*shared, scene) {
        prepareConditions(job);
    }
    JobPart(const JobPart&) = delete;
    JobPart& operator=(const JobPart&) = delete;
    ~JobPart() { shared->activateForDeletion(); }

    std::shared_ptr<Shared> shared;
    JobResources job;
};

class GlJob final : public Pending {
  public:
    GlJob(std::shared_ptr<Shared> shared, const Job& job) : first_(std::move(shared), job.scene) {
        Overloaded run{[&](const Pass& pass) { PassRunner(current()).run(pass); },
                       [&](const Flush& flush) {
                           if (wantsSecondContext()) {
                               goOnInSecondContext();
                           } else {
                               flush.wait ? glFinish() : glFlush();
                           }
                       },
                       [&](const auto& transfer) { runTransfer(current(), transfer); }};
        forEachOperation(job.scene, first_.job.list, run);
        for (const Read& read : job.reads) {
            reads_.emplace_back(current(), read);
        }
        if (current().marks != 0) {
            glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
        }
        glFlush();
        checkErrors();
    }

    Frame collect() override {
        current().shared.context->activate();
        Frame frame;
        for (const BufferedRead& read : reads_) {
            frame.surfaces.push_back(read.collect());
        }
        frame.measurements = counters();
        std::size_t inserted = 0;
        for (const auto& [countersBefore, values] : current().queriedStates) {
            const auto position = static_cast<std::ptrdiff_t>(countersBefore + inserted);
            frame.measurements.insert(frame.measurements.begin() + position, values.begin(),
                                      values.end());
            inserted += values.size();
        }
        checkErrors();
        return frame;
    }

  private:
    JobResources& current() { return second_ ? second_->job : first_.job; }

    /// Contexts share neither a window nor their queries.
    bool wantsSecondContext() const {
        const JobResources& job = first_.job;
        return job.scene.route.sharedContext && !second_ && !job.scene.window() &&
               job.list.counters.empty() && job.queriedStates.empty();
    }

    void goOnInSecondContext() {
        // Another context sees only finished work, and only in an image that it attaches later.
        glFinish();
        checkErrors();
        const Shared& old = *first_.shared;
        auto shared = std::make_shared<Shared>(
            old.context->newSharer(), old.adapter.capabilities.dialect.api, old.messages, true);
        second_.emplace(std::move(shared), first_.job.scene).job.adoptImagesOf(first_.job);
    }

    std::vector<std::uint64_t> counters() {
        const JobResources& job = current();
        std::vector<std::uint64_t> results;
        for (const Object& query : job.queries) {
            GLuint result = 0;
            glGetQueryObjectuiv(query.name(), GL_QUERY_RESULT, &result);
            results.push_back(result);
        }
        if (job.marks == 0) {
            return job.list.measurements(results, nullptr);
        }
        const Mapping marks(job.marks, job.list.marks * sizeof(std::uint32_t));
        return job.list.measurements(results, marks.data);
    }

    JobPart first_;
    std::optional<JobPart> second_;
    std::vector<BufferedRead> reads_;
};

/// ANGLE on Direct3D 11 refuses such a draw, though OpenGL ES allows it. The context is spent.
bool acceptsUnequalFaces(Shared& shared) {
    const Target target{.format = Format::D24S8, .storage = Storage::Renderbuffer};
    const Image image(shared.adapter, target, target.format);
    const Object framebuffer = newFramebuffer(GL_DRAW_FRAMEBUFFER, false);
    image.attach(GL_DRAW_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, {});
    shared.programs.use({}, {});
    glDisableVertexAttribArray(0);
    const auto isAccepted = [&](std::int32_t backReference) {
        shared.state.send(State{.stencilTest = true, .back = {.reference = backReference}});
        glDrawArrays(GL_TRIANGLES, 0, 0);
        return glGetError() == GL_NO_ERROR;
    };
    return !isAccepted(0) || isAccepted(1);
}

std::string beforeWindow(const Unavailable& ofEgl) {
    return std::string(ofEgl.what()) + ". Then with a window: ";
}

/// EGL unless it fails or a window is asked for. Nothing means a window.
std::optional<int> eglDevices(const DeviceOptions& options, std::string& whyNot) {
    try {
        return options.window ? std::nullopt : std::optional(countEglDevices());
    } catch (const Unavailable& error) {
        whyNot = beforeWindow(error);
        return std::nullopt;
    }
}

class GlDevice final : public Device {
  public:
    GlDevice(Api api, int index, DeviceOptions options)
        : api_(api), index_(index), options_(std::move(options)) {
        const bool separatesFaces = api != Api::Gles || acceptsUnequalFaces(*newContext());
        messages_.clear();
        shared_ = newContext();
        shared_->adapter.info.index = index;
        shared_->adapter.capabilities.features.set(Feature::SeparateFaceValues, separatesFaces);
        shared_->adapter.capabilities.features.set(Feature::WindowFramebuffer,
                                                   shared_->context->offersSurfaces());
        shared_->adapter.capabilities.features.set(Feature::SharedContexts,
                                                   shared_->context->offersSharing());
        shared_->adapter.capabilities.missingTools[Feature::SharedContexts] =
            "EGL, which the suite needs for a second context";
    }

    const DeviceInfo& info() const override { return shared_->adapter.info; }
    const Capabilities& capabilities() const override { return shared_->adapter.capabilities; }
    std::vector<std::string> takeMessages() override { return std::exchange(messages_, {}); }

    std::unique_ptr<Pending> submit(const Job& job) override {
        const std::shared_ptr<Shared> context = contextFor(job.scene);
        context->context->activate();
        // An earlier job that ended in an exception may have left one.
        glGetError();
        return std::make_unique<GlJob>(context, job);
    }

  private:
    std::shared_ptr<Shared> contextFor(const Scene& scene) {
        for (const Target& target : scene.targets) {
            if (target.storage == Storage::Window) {
                auto shared =
                    share(createEglContext(api_, index_, options_.validate, target.extent()));
                transcribeWindow(target.extent());
                return shared;
            }
        }
        return scene.route.freshContext ? newContext() : shared_;
    }

    std::shared_ptr<Shared> newContext() {
        std::string whyNotEgl;
        if (eglDevices(options_, whyNotEgl)) {
            try {
                return share(createEglContext(api_, index_, options_.validate));
            } catch (const Unavailable& error) {
                // There is one window, so it can stand in for the first device alone.
                if (index_ > 0) {
                    throw;
                }
                whyNotEgl = beforeWindow(error);
            }
        }
        try {
            return share(createWindowContext(api_, options_.validate));
        } catch (const Unavailable& error) {
            throw Unavailable(whyNotEgl + error.what());
        }
    }

    std::shared_ptr<Shared> share(std::unique_ptr<Context> context) {
        return std::make_shared<Shared>(std::move(context), api_,
                                        options_.validate ? &messages_ : nullptr);
    }

    Api api_;
    int index_;
    DeviceOptions options_;
    std::vector<std::string> messages_;
    std::shared_ptr<Shared> shared_;
};

int count(Api /*api*/, const DeviceOptions& options) {
    std::string whyNotEgl;
    return eglDevices(options, whyNotEgl).value_or(1);
}

std::unique_ptr<Device> open(Api api, int index, const DeviceOptions& options) {
    return std::make_unique<GlDevice>(api, index, options);
}

} // namespace
} // namespace stencil::opengl

stencil::Backend stencil::openGlBackend() { return {opengl::count, opengl::open}; }
