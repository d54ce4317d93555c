#pragma once

#include "backends/draw_list.hpp"
#include "backends/web/script.hpp"

#include <map>

namespace stencil::webgpu {

using web::Name;
using web::Script;

inline Name device() { return {"device"}; }

/// Flags such as flagsOf("GPUBufferUsage", {"VERTEX", "COPY_DST"}).
Name flagsOf(const char* kind, std::initializer_list<const char*> members);

/// `Format::None` stands for the colour image.
std::string_view formatNameOf(Format format);

/// The formats and samples of a pass, as a bundle describes them.
Json attachmentLayoutOf(const PassInfo& pass);

/// The objects that outlast a job. Each is made in the first script that needs it.
class Pipelines {
  public:
    Name pipelineOf(Script& script, const Scene& scene, const PassInfo& pass, const Step& step);
    /// Of bind group 0.
    Name layoutOfParams(Script& script);
    /// Of bind group 1, which holds the marks or the source of a fetch.
    std::optional<Name> layoutOfResource(Script& script, const Scene& scene, const Shader& shader);

  private:
    Name madeOnce(Script& script, std::string_view method, const Json& descriptor);
    Name moduleOf(Script& script, const Scene& scene, const PassInfo& pass, const Step& step);

    std::map<std::string, Name> made_;
    std::map<std::vector<std::string>, Name> modules_;
};

} // namespace stencil::webgpu
