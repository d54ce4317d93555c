#pragma once

#include "backends/capabilities.hpp"
#include "tools/mutants/slips.hpp"

namespace stencil::mutation {

constexpr int kMostCircumstances = 3;

/// The number of a slip, and then those of its circumstances in rising order, with 0 for none.
using Mutant = std::array<std::uint16_t, 1 + kMostCircumstances>;

constexpr int countCircumstances(const Mutant& mutant) {
    return static_cast<int>(std::count_if(mutant.begin() + 1, mutant.end(),
                                          [](std::uint16_t number) { return number != 0; }));
}

/// Finds the mutants that scenes notice, on one device.
class Hunt {
  public:
    explicit Hunt(Capabilities capabilities) : capabilities_(std::move(capabilities)) {}

    /// Those among the wanted ones. A scene that the device skips notices none, and a very large or
    /// long one is not tried.
    std::vector<Mutant> noticedBy(const Scene& described,
                                  const std::function<bool(const Mutant&)>& isWanted);
    std::string describe(const Mutant& mutant) const;

  private:
    std::vector<std::uint16_t> numbersOf(const std::vector<std::string>& circumstances);
    std::vector<Mutant> mutantsOf(std::uint16_t slip,
                                  const std::vector<std::uint16_t>& among) const;

    Capabilities capabilities_;
    std::vector<Slip> slips_ = allSlips();
    std::vector<std::string> circumstances_{""};
};

} // namespace stencil::mutation
