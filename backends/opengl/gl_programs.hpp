#pragma once

#include "backends/draw_list.hpp"
#include "backends/opengl/gl_adapter.hpp"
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
    explicit Programs(const Adapter& adapter) : adapter_(adapter) {}

    void use(const ProgramKey& key, const ShaderParams& params);

  private:
    struct Program {
        Program(const Adapter& adapter, const ProgramKey& programKey);

        ProgramKey key;
        Object object;
        std::optional<ShaderParams> params;
    };

    const Adapter& adapter_;
    std::list<Program> programs_;
    Program* inUse_ = nullptr;
};

} // namespace stencil::opengl
