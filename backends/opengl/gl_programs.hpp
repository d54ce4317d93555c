#pragma once

#include "backends/draw_list.hpp"
#include "backends/opengl/gl_profile.hpp"
#include "backends/opengl/gl_types.hpp"

#include <list>

namespace stencil::opengl {

struct ProgramKey {
    ShaderVariant variant;
    bool fetchesArray = false;
    int views = 1;
    bool operator==(const ProgramKey&) const = default;
};

/// Builds a context's programs as they are needed, and keeps one in use.
class Programs {
  public:
    explicit Programs(const Profile& profile) : profile_(profile) {}

    void use(const ProgramKey& key, const ShaderParams& params);

  private:
    struct Program {
        Program(const Profile& profile, const ProgramKey& programKey);

        ProgramKey key;
        Object object;
        std::optional<ShaderParams> params;
    };

    const Profile& profile_;
    std::list<Program> programs_;
    Program* inUse_ = nullptr;
};

} // namespace stencil::opengl
