#pragma once

#include "backends/device.hpp"

#include <set>

namespace stencil::opengl {

/// What the current context can do.
class Adapter {
  public:
    explicit Adapter(Api api);

    bool isEs() const { return capabilities.dialect.api == Api::Gles; }
    /// Whether it is at least that version, as 43 for 4.3, of its own API, or has an extension.
    bool has(int desktopVersion, int esVersion,
             std::initializer_list<const char*> extensions = {}) const;
    bool hasExtension(const char* name) const;

    DeviceInfo info;
    Capabilities capabilities;
    int version = 0;
    bool hasTextureStorage = false;
    bool hasMultisampledStorage = false;
    bool hasClearTexture = false;
    bool hasDebugOutput = false;

  private:
    bool mayHave(Format format) const;
    void findFeatures();
    void findPipelineFeatures();
    void dropFeaturesWithoutFunctions();
    void findFormat(Format format);
    unsigned findSampleCounts(Format format, bool renderbuffer);

    std::set<std::string, std::less<>> extensions_;
};

/// For a version in which an API never has something.
constexpr int kNever = 99;

} // namespace stencil::opengl
