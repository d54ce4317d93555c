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
    Aspect aspect = Aspect::Stencil;

    std::size_t readsForEachSample() const { return encoding == Encoding::ResolvedBits ? 2 : 1; }
    std::size_t firstReadOf(int sample) const { return firstRead + sample * readsForEachSample(); }
};

/// A scene as a job for one device, with the way back from its reads to the scene's frame.
class Plan {
  public:
    /// The device must lack nothing that the scene needs. `exactEdges` is as for `Lowering`.
    Plan(const Scene& scene, const Capabilities& capabilities, unsigned exactEdges);

    const Job& job() const { return job_; }
    const Helpers& helpers() const { return helpers_; }
    Frame assemble(Frame reads) const;
    const std::vector<Assembly>& assemblies() const { return assemblies_; }
    /// For each of the scene's commands, and then for the reading back, the job's first command.
    const std::vector<std::size_t>& starts() const { return starts_; }

  private:
    Job job_;
    Helpers helpers_;
    Frame outline_;
    std::vector<Assembly> assemblies_;
    std::vector<std::size_t> starts_;
};

} // namespace stencil
