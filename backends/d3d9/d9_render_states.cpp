#include "backends/d3d9/d9_render_states.hpp"

#include <bit>
#include <utility>

namespace stencil::d3d9 {
namespace {

/// As D3DRENDERSTATETYPE gives them.
const StateList& stencilDefaults() {
    static const StateList defaults = [] {
        StateList list{{D3DRS_STENCILENABLE, FALSE},
                       {D3DRS_STENCILREF, 0},
                       {D3DRS_STENCILMASK, kAllBits},
                       {D3DRS_STENCILWRITEMASK, kAllBits}};
        addFaceStates({}, Face::Front, false, list);
        return list;
    }();
    return defaults;
}

DWORD cullModeOf(const State& state) {
    if (state.cull == CullMode::None) {
        return D3DCULL_NONE;
    }
    return state.culls(state.faceOf(Winding::Clockwise)) ? D3DCULL_CW : D3DCULL_CCW;
}

DWORD decoyOf(D3DRENDERSTATETYPE type, DWORD value) {
    switch (type) {
    case D3DRS_STENCILENABLE:
    case D3DRS_TWOSIDEDSTENCILMODE: return value == FALSE ? TRUE : FALSE;
    case D3DRS_STENCILREF:
    case D3DRS_STENCILMASK:
    case D3DRS_STENCILWRITEMASK: return ~value & 1U;
    // The rest are functions and ops. 1 is NEVER or KEEP, and 3 is EQUAL or REPLACE.
    default: return value == 1 ? 3 : 1;
    }
}

} // namespace

void addCommonStates(const State& state, const PassInfo& pass, StateList& list) {
    // In units of depth itself. It is far beyond the error of a draw, even with 15 bits.
    const float bias = std::array{0.0F, -1.0F, 1.0F}[indexOf(state.depthBias)] / 1024;
    const bool weighs = state.blend == Blend::Alpha;
    list.insert(list.end(),
                {{D3DRS_STENCILENABLE, state.stencilTest},
                 {D3DRS_STENCILREF, static_cast<DWORD>(state.front.reference)},
                 {D3DRS_STENCILMASK, state.front.readMask},
                 {D3DRS_STENCILWRITEMASK, state.front.writeMask},
                 {D3DRS_ZENABLE, state.depthTest && pass.hasDepth ? D3DZB_TRUE : D3DZB_FALSE},
                 {D3DRS_ZWRITEENABLE, state.depthWrite},
                 {D3DRS_ZFUNC, toDx(state.depthCompare)},
                 {D3DRS_DEPTHBIAS, std::bit_cast<DWORD>(bias)},
                 {D3DRS_CULLMODE, cullModeOf(state)},
                 {D3DRS_FILLMODE, std::array{D3DFILL_SOLID, D3DFILL_WIREFRAME,
                                             D3DFILL_POINT}[indexOf(state.polygonMode)]},
                 {D3DRS_POINTSIZE, std::bit_cast<DWORD>(static_cast<float>(state.pointSize))},
                 {D3DRS_MULTISAMPLEMASK, state.sampleMask},
                 // A pass without colour still has a render target.
                 {D3DRS_COLORWRITEENABLE, pass.hasColor ? state.colorMask : 0},
                 {D3DRS_ALPHABLENDENABLE, state.blend != Blend::None},
                 {D3DRS_SRCBLEND, weighs ? D3DBLEND_SRCALPHA : D3DBLEND_ONE},
                 {D3DRS_DESTBLEND, weighs ? D3DBLEND_INVSRCALPHA : D3DBLEND_ONE}});
}

void addFaceStates(const State& state, Face main, bool twoSided, StateList& list) {
    const FaceState& plain = state.face(main);
    const FaceState& other = state.face(opposite(main));
    list.insert(list.end(), {{D3DRS_TWOSIDEDSTENCILMODE, twoSided},
                             {D3DRS_STENCILFUNC, toDx(plain.compare)},
                             {D3DRS_STENCILFAIL, toDx(plain.fail)},
                             {D3DRS_STENCILZFAIL, toDx(plain.depthFail)},
                             {D3DRS_STENCILPASS, toDx(plain.pass)},
                             {D3DRS_CCW_STENCILFUNC, toDx(other.compare)},
                             {D3DRS_CCW_STENCILFAIL, toDx(other.fail)},
                             {D3DRS_CCW_STENCILZFAIL, toDx(other.depthFail)},
                             {D3DRS_CCW_STENCILPASS, toDx(other.pass)}});
}

RenderStates::RenderStates(IDirect3DDevice9& device) : device_(&device) {
    for (const auto& [type, value] : stencilDefaults()) {
        sent_[type] = value;
    }
}

void RenderStates::set(const StateList& wanted, StateBlocks blocks) {
    ComPtr<IDirect3DStateBlock9> block;
    switch (blocks) {
    case StateBlocks::None: sendChanges(wanted); return;
    case StateBlocks::Recorded:
        check(RECORDED(device_, BeginStateBlock)(), "BeginStateBlock");
        sendChanges(wanted);
        check(RECORDED(device_, EndStateBlock)(&block), "EndStateBlock");
        break;
    case StateBlocks::Captured:
        sendChanges(wanted);
        check(RECORDED(device_, CreateStateBlock)(D3DSBT_PIXELSTATE, &block), "CreateStateBlock");
        spoilStencil();
        break;
    }
    check(RECORDED(block, Apply)(), "Apply");
}

void RenderStates::spoilStencil() const {
    for (const auto& [type, initial] : stencilDefaults()) {
        check(RECORDED(device_, SetRenderState)(type, decoyOf(type, sent_[type].value_or(initial))),
              "SetRenderState");
    }
}

void RenderStates::sendChanges(const StateList& wanted) {
    for (const auto& [type, value] : wanted) {
        if (std::exchange(sent_[type], value) != value) {
            check(RECORDED(device_, SetRenderState)(type, value), "SetRenderState");
        }
    }
}

} // namespace stencil::d3d9
