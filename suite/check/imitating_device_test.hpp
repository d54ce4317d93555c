#pragma once

#include "backends/device.hpp"
#include "reference/model.hpp"

#include <functional>

// For tests alone.
namespace stencil {

using Change = std::function<void(Scene&)>;

/// Returns what the model makes of each job, after a change to it.
class ImitatingDevice : public Device {
  public:
    ImitatingDevice(Dialect dialect, Change change) : change_(std::move(change)) {
        const FormatSupport everything{1, 1, 1, 1};
        offered_ = {.dialect = std::move(dialect),
                    .formats = {{Format::D24S8, everything},
                                {Format::D32S8, everything},
                                {Format::None, everything}}};
        offered_.copiesDepth = true;
        for (const FeatureInfo& info : featureTable()) {
            offered_.features.set(info.feature);
        }
    }

    const DeviceInfo& info() const override { return info_; }
    const Capabilities& capabilities() const override { return offered_; }
    std::vector<std::string> takeMessages() override { return {}; }

    std::unique_ptr<Pending> submit(const Job& job) override {
        Scene scene = job.scene;
        change_(scene);
        const Expected drawn =
            evaluate(scene, {.api = offered_.dialect.api, .exactOcclusionCounts = true});
        auto done = std::make_unique<Done>();
        for (const Read& read : job.reads) {
            const auto found =
                std::find_if(drawn.surfaces.begin(), drawn.surfaces.end(),
                             [&](const ExpectedSurface& each) { return each.place == read.place; });
            done->frame.surfaces.push_back(surfaceOf(*found, read.aspect));
        }
        for (const ExpectedMeasurement& measurement : drawn.measurements) {
            done->frame.measurements.push_back(measurement.min);
        }
        return done;
    }

  private:
    struct Done : Pending {
        Frame collect() override { return frame; }
        Frame frame;
    };

    static Surface surfaceOf(const ExpectedSurface& drawn, Aspect aspect) {
        Surface surface{drawn.place, drawn.grid};
        for (const Sample& sample : drawn.samples) {
            if (aspect == Aspect::Stencil) {
                surface.stencil.push_back(sample.stencil.value_or(0xCD));
            } else if (aspect == Aspect::Depth) {
                surface.depth.push_back(sample.depth.value_or(Depth{}).value);
            } else {
                surface.color.push_back(sample.color.value_or(Shade{}).value);
            }
        }
        return surface;
    }

    Change change_;
    Capabilities offered_;
    DeviceInfo info_;
};

} // namespace stencil
