#pragma once

#include "backends/d3d9/d9_types.hpp"

namespace stencil::d3d9 {

using StateList = std::vector<std::pair<D3DRENDERSTATETYPE, DWORD>>;

/// The states that a draw or a clear gets, whichever way its primitives wind.
void addCommonStates(const State& state, const PassInfo& pass, StateList& list);

/// `main` is the face that the plain stencil states hold. The CCW_ states get the other, which is a
/// decoy unless `twoSided` is on.
void addFaceStates(const State& state, Face main, bool twoSided, StateList& list);

/// Sends a device only the render states that it does not have.
class RenderStates {
  public:
    /// The device must be new, or just reset.
    explicit RenderStates(IDirect3DDevice9& device);

    void set(const StateList& wanted, StateBlocks blocks = StateBlocks::None);
    /// Gives every stencil state a value other than the one that it is known to have, and does not
    /// note that.
    void spoilStencil() const;

  private:
    void sendChanges(const StateList& wanted);

    IDirect3DDevice9* device_;
    std::array<std::optional<DWORD>, D3DRS_BLENDOPALPHA + 1> sent_;
};

} // namespace stencil::d3d9
