#pragma once

#include "backends/device.hpp"

namespace stencil {

/// How one aspect of one place is put together from reads.
struct Assembly {
    enum class Encoding : std::uint8_t {
        Plain,
        /// `stencilAsColor`, of a fetch.
        Nibbles,
        /// A float's four bytes, of a fetch.
        FloatBytes,
        /// Depth plus 1 in 28 bits, of a fetch. Each channel has seven, and one for rounding to
        /// spoil.
        FixedPoint,
        /// What test draws add up: four bits a channel, in its upper half.
        AddedBits,
        /// What test draws to one sample leave after a resolve: a bit in each channel of two reads.
        ResolvedBits
    };
    std::size_t surface = 0;
    Encoding encoding = Encoding::Plain;
    /// The reads of each sample in turn, from this one on.
    std::size_t firstRead = 0;
};

/// A scene as a job for one device, with the way back from its reads to the scene's frame.
class Plan {
  public:
    /// The device must lack nothing that the scene needs. `exactEdges` is as for `Lowering`.
    Plan(const Scene& scene, const Capabilities& capabilities, unsigned exactEdges);

    const Job& job() const { return job_; }
    const Helpers& helpers() const { return helpers_; }
    Frame assemble(Frame reads) const;

  private:
    Job job_;
    Helpers helpers_;
    Frame outline_;
    std::vector<Assembly> assemblies_;
};

} // namespace stencil
