#include "backends/d3d9/d9_source_names.hpp"

#include "backends/d3d9/d9_types.hpp"

// The names of what the backend gives the API. Members that it always leaves 0 are not here.
namespace stencil::d3d9 {
namespace {

void describeEnumerations(transcript::ApiTypes& types) {
    NUMBERS("BOOL", Plain, NAMED(FALSE), NAMED(TRUE));
    NUMBERS("clear", Flags, NAMED(D3DCLEAR_TARGET), NAMED(D3DCLEAR_ZBUFFER),
            NAMED(D3DCLEAR_STENCIL));
    NUMBERS("usage", Flags, NAMED(D3DUSAGE_WRITEONLY), NAMED(D3DUSAGE_DEPTHSTENCIL));
    NUMBERS("vertex", Flags, NAMED(D3DFVF_XYZRHW), NAMED(D3DFVF_TEX1));
    NUMBERS("issue", Plain, NAMED(D3DISSUE_BEGIN), NAMED(D3DISSUE_END));
    ENUMERATION(D3DFORMAT, Plain, NAMED(D3DFMT_A8R8G8B8), NAMED(D3DFMT_D24S8), NAMED(D3DFMT_D16),
                NAMED(D3DFMT_D15S1), NAMED(D3DFMT_D24X4S4), NAMED(D3DFMT_D24FS8),
                NAMED(D3DFMT_S8_LOCKABLE), NAMED(D3DFMT_INDEX32));
    ENUMERATION(D3DPOOL, Plain, NAMED(D3DPOOL_DEFAULT), NAMED(D3DPOOL_SYSTEMMEM));
    ENUMERATION(D3DMULTISAMPLE_TYPE, Plain, NAMED(D3DMULTISAMPLE_NONE),
                NAMED(D3DMULTISAMPLE_2_SAMPLES), NAMED(D3DMULTISAMPLE_4_SAMPLES),
                NAMED(D3DMULTISAMPLE_8_SAMPLES), NAMED(D3DMULTISAMPLE_16_SAMPLES));
    ENUMERATION(D3DPRIMITIVETYPE, Plain, NAMED(D3DPT_TRIANGLELIST), NAMED(D3DPT_TRIANGLESTRIP),
                NAMED(D3DPT_TRIANGLEFAN), NAMED(D3DPT_LINELIST), NAMED(D3DPT_POINTLIST));
    ENUMERATION(D3DQUERYTYPE, Plain, NAMED(D3DQUERYTYPE_EVENT), NAMED(D3DQUERYTYPE_OCCLUSION));
    ENUMERATION(D3DTEXTUREFILTERTYPE, Plain, NAMED(D3DTEXF_NONE));
    ENUMERATION(D3DSTATEBLOCKTYPE, Plain, NAMED(D3DSBT_PIXELSTATE));
    ENUMERATION(D3DCUBEMAP_FACES, Plain, NAMED(D3DCUBEMAP_FACE_POSITIVE_X),
                NAMED(D3DCUBEMAP_FACE_NEGATIVE_X), NAMED(D3DCUBEMAP_FACE_POSITIVE_Y),
                NAMED(D3DCUBEMAP_FACE_NEGATIVE_Y), NAMED(D3DCUBEMAP_FACE_POSITIVE_Z),
                NAMED(D3DCUBEMAP_FACE_NEGATIVE_Z));
    types.enumerations["D3DFORMAT"].values.emplace_back(
        toDx(Format::Intz), "D3DFORMAT(MAKEFOURCC('I', 'N', 'T', 'Z'))");
}

void describeStates(transcript::ApiTypes& types) {
    ENUMERATION(D3DRENDERSTATETYPE, Plain, NAMED(D3DRS_STENCILENABLE), NAMED(D3DRS_STENCILREF),
                NAMED(D3DRS_STENCILMASK), NAMED(D3DRS_STENCILWRITEMASK),
                NAMED(D3DRS_TWOSIDEDSTENCILMODE), NAMED(D3DRS_STENCILFUNC),
                NAMED(D3DRS_STENCILFAIL), NAMED(D3DRS_STENCILZFAIL), NAMED(D3DRS_STENCILPASS),
                NAMED(D3DRS_CCW_STENCILFUNC), NAMED(D3DRS_CCW_STENCILFAIL),
                NAMED(D3DRS_CCW_STENCILZFAIL), NAMED(D3DRS_CCW_STENCILPASS), NAMED(D3DRS_ZENABLE),
                NAMED(D3DRS_ZWRITEENABLE), NAMED(D3DRS_ZFUNC), NAMED(D3DRS_DEPTHBIAS),
                NAMED(D3DRS_CULLMODE), NAMED(D3DRS_FILLMODE), NAMED(D3DRS_POINTSIZE),
                NAMED(D3DRS_MULTISAMPLEMASK), NAMED(D3DRS_COLORWRITEENABLE),
                NAMED(D3DRS_ALPHABLENDENABLE), NAMED(D3DRS_SRCBLEND), NAMED(D3DRS_DESTBLEND),
                NAMED(D3DRS_SCISSORTESTENABLE), NAMED(D3DRS_TEXTUREFACTOR),
                NAMED(D3DRS_ALPHATESTENABLE), NAMED(D3DRS_ALPHAFUNC), NAMED(D3DRS_ALPHAREF));
    ENUMERATION(D3DTEXTURESTAGESTATETYPE, Plain, NAMED(D3DTSS_COLOROP), NAMED(D3DTSS_COLORARG1),
                NAMED(D3DTSS_ALPHAOP), NAMED(D3DTSS_ALPHAARG1), NAMED(D3DTSS_ALPHAARG2));
    NUMBERS("function", Plain, NAMED(D3DCMP_NEVER), NAMED(D3DCMP_LESS), NAMED(D3DCMP_EQUAL),
            NAMED(D3DCMP_LESSEQUAL), NAMED(D3DCMP_GREATER), NAMED(D3DCMP_NOTEQUAL),
            NAMED(D3DCMP_GREATEREQUAL), NAMED(D3DCMP_ALWAYS));
    NUMBERS("op", Plain, NAMED(D3DSTENCILOP_KEEP), NAMED(D3DSTENCILOP_ZERO),
            NAMED(D3DSTENCILOP_REPLACE), NAMED(D3DSTENCILOP_INCRSAT), NAMED(D3DSTENCILOP_DECRSAT),
            NAMED(D3DSTENCILOP_INVERT), NAMED(D3DSTENCILOP_INCR), NAMED(D3DSTENCILOP_DECR));
    NUMBERS("cull", Plain, NAMED(D3DCULL_NONE), NAMED(D3DCULL_CW), NAMED(D3DCULL_CCW));
    NUMBERS("fill", Plain, NAMED(D3DFILL_POINT), NAMED(D3DFILL_WIREFRAME), NAMED(D3DFILL_SOLID));
    NUMBERS("blend", Plain, NAMED(D3DBLEND_ONE), NAMED(D3DBLEND_SRCALPHA),
            NAMED(D3DBLEND_INVSRCALPHA));
    NUMBERS("stageOp", Plain, NAMED(D3DTOP_SELECTARG1), NAMED(D3DTOP_MODULATE), NAMED(D3DTOP_ADD));
    NUMBERS("stageArgument", Flags, NAMED(D3DTA_COMPLEMENT), NAMED(D3DTA_TFACTOR),
            NAMED(D3DTA_TEXTURE), NAMED(D3DTA_CURRENT));
}

void describeStructures(transcript::ApiTypes& types) {
    STRUCTURE(D3DRECT, PLAIN(x1), PLAIN(y1), PLAIN(x2), PLAIN(y2));
    STRUCTURE(RECT, PLAIN(left), PLAIN(top), PLAIN(right), PLAIN(bottom));
    STRUCTURE(D3DVIEWPORT9, PLAIN(X), PLAIN(Y), PLAIN(Width), PLAIN(Height), PLAIN(MinZ),
              PLAIN(MaxZ));
}

} // namespace

transcript::ApiTypes typesForTranscript() {
    transcript::ApiTypes types;
    describeEnumerations(types);
    describeStates(types);
    describeStructures(types);
    return types;
}

std::map<std::string_view, std::string_view> hintsForTranscript() {
    return {{"CreateVertexBuffer", "- usage vertex - >IDirect3DVertexBuffer9"},
            {"CreateIndexBuffer", "- usage - - >IDirect3DIndexBuffer9"},
            {"CreateOffscreenPlainSurface", "- - - - >IDirect3DSurface9"},
            {"CreateDepthStencilSurface", "- - - - - BOOL >IDirect3DSurface9"},
            {"CreateRenderTarget", "- - - - - BOOL >IDirect3DSurface9"},
            {"CreateTexture", "- - - usage - - >IDirect3DTexture9"},
            {"CreateCubeTexture", "- - usage - - >IDirect3DCubeTexture9"},
            {"GetSurfaceLevel", "- >IDirect3DSurface9"},
            {"GetCubeMapSurface", "- - >IDirect3DSurface9"},
            {"CreateQuery", "- >IDirect3DQuery9"},
            {"CreatePixelShader", "shader >IDirect3DPixelShader9"},
            {"CreateStateBlock", "- >IDirect3DStateBlock9"},
            {"EndStateBlock", ">IDirect3DStateBlock9"},
            {"Clear", "- *0 clear hex - hex"},
            {"Issue", "issue"},
            {"Reset", "presentParameters"},
            {"SetFVF", "vertex"},
            {"SetPixelShaderConstantF", "- constants"},
            {"SetRenderState", "- stateValue"},
            {"SetTextureStageState", "- - stateValue"}};
}

} // namespace stencil::d3d9
