#include "backends/opengl/gl_conditions.hpp"

namespace stencil::opengl {
namespace {

bool hasCondition(const Command& command) {
    return std::visit(
        [](const auto& typed) {
            if constexpr (requires { typed.condition; }) {
                return typed.condition.has_value();
            } else {
                return false;
            }
        },
        command);
}

} // namespace

void prepareConditions(JobResources& job) {
    const std::vector<Command>& commands = job.scene.commands;
    if (!job.scene.route.failingCondition &&
        std::none_of(commands.begin(), commands.end(), hasCondition)) {
        return;
    }
    const Image image(job.shared.adapter, {}, Format::None);
    const Object framebuffer = newFramebuffer(GL_DRAW_FRAMEBUFFER, true);
    image.attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, {});
    job.shared.state.send(State{.viewport = Target{}.extent()});
    job.shared.state.send(DrawSettings{}, job.shared.adapter.isEs());
    job.shared.programs.use({}, {});
    for (const GLsizei triangles : {0, 1}) {
        job.conditions[triangles] = Object(glGenQueries, glDeleteQueries);
        glBeginQuery(GL_ANY_SAMPLES_PASSED, job.conditions[triangles].name());
        glDrawArrays(GL_TRIANGLES, 0, 3 * triangles);
        glEndQuery(GL_ANY_SAMPLES_PASSED);
    }
}

Conditional::Conditional(const JobResources& job, std::optional<bool> condition)
    : isActive_(condition.has_value()) {
    if (condition) {
        const bool inverts = job.scene.route.invertedConditions;
        glBeginConditionalRender(job.conditions[*condition != inverts ? 1 : 0].name(),
                                 inverts ? GL_QUERY_WAIT_INVERTED : GL_QUERY_WAIT);
    }
}

Conditional::~Conditional() {
    if (isActive_) {
        glEndConditionalRender();
    }
}

} // namespace stencil::opengl
