#pragma once

#include "backends/d3d9/d9_geometry.hpp"
#include "backends/d3d9/d9_session.hpp"

namespace stencil::d3d9 {

/// What one job has made, and its commands outside the passes.
class JobResources {
  public:
    JobResources(Session& jobSession, const Scene& jobScene);
    ~JobResources() { session.unbind(); }
    JobResources(const JobResources&) = delete;
    JobResources& operator=(const JobResources&) = delete;

    TargetSurfaces& surfaces(const Place& place) { return *surfaces_[place.target]; }
    void bindBuffers();

    void run(const Upload& upload);
    void run(const Copy& copy);
    void run(const Flush& flush) const;
    Surface read(const Read& read);

    /// These two add a measurement.
    IDirect3DQuery9& newOcclusionQuery();
    void noteRefusal(bool wasRefused);
    std::vector<std::uint64_t> readMeasurements() const;

    Session& session;
    const Scene& scene;
    const DrawList list;
    const Geometry geometry;

  private:
    using Measurement = std::variant<ComPtr<IDirect3DQuery9>, bool>;

    std::vector<std::shared_ptr<TargetSurfaces>> surfaces_;
    ComPtr<IDirect3DVertexBuffer9> vertices_;
    ComPtr<IDirect3DIndexBuffer9> indices_;
    std::vector<Measurement> measurements_;
};

} // namespace stencil::d3d9
