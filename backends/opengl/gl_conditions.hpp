#pragma once

#include "backends/opengl/gl_job.hpp"

namespace stencil::opengl {

/// Makes the two queries that conditions rest on, if the scene has any condition.
void prepareConditions(JobResources& job);

/// Conditional rendering while it lives, unless there is no condition.
class Conditional {
  public:
    Conditional(const JobResources& job, std::optional<bool> condition);
    Conditional(const Conditional&) = delete;
    Conditional& operator=(const Conditional&) = delete;
    ~Conditional();

  private:
    bool isActive_;
};

/// For a command that must ignore conditional rendering.
inline std::optional<bool> idleConditionOf(const Scene& scene) {
    return scene.route.failingCondition ? std::optional(false) : std::nullopt;
}

} // namespace stencil::opengl
