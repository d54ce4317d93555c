// ShaderVariant in draw_list.hpp sets the macros, and reference/draw.hpp defines what each does.
// Run scripts/compile-hlsl after a change.

cbuffer Params : register(b0) {
    float4 uColor;
    float4 uDepth;
    uint4 uDraw;   // value, layer, first mark, width
    uint4 uSource; // sample, channel
};

#ifdef VERTEX

struct Output {
    float4 position : SV_Position;
#ifdef LAYERED
    uint layer : SV_RenderTargetArrayIndex;
#endif
};

Output main(float3 position : POSITION) {
    Output output;
    output.position = float4(position.x, -position.y, position.z, 1);
#ifdef LAYERED
    output.layer = uDraw.y;
#endif
    return output;
}

#elif defined(GEOMETRY)

struct Corner {
    float4 position : SV_Position;
};

struct Output {
    float4 position : SV_Position;
#ifdef SECOND_VIEWPORT
    uint viewport : SV_ViewportArrayIndex;
#endif
};

[maxvertexcount(3)]
void main(triangle Corner corners[3], inout TriangleStream<Output> stream) {
    for (int i = 0; i < 3; ++i) {
        Output output;
        output.position = corners[i].position;
#ifdef SECOND_VIEWPORT
        output.viewport = 1;
#endif
        stream.Append(output);
    }
}

#elif defined(HULL) || defined(DOMAIN)

struct Corner {
    float4 position : SV_Position;
};

struct Levels {
    float outer[3] : SV_TessFactor;
    float inner : SV_InsideTessFactor;
};

#ifdef HULL
Levels inOnePiece() {
    Levels levels = {{1, 1, 1}, 1};
    return levels;
}

[domain("tri")] [partitioning("integer")] [outputtopology("triangle_cw")]
[outputcontrolpoints(3)] [patchconstantfunc("inOnePiece")]
Corner main(InputPatch<Corner, 3> corners, uint index : SV_OutputControlPointID) {
    return corners[index];
}
#else
[domain("tri")]
Corner main(Levels levels, float3 weights : SV_DomainLocation, const OutputPatch<Corner, 3> corners) {
    Corner corner;
    corner.position = weights.x * corners[0].position + weights.y * corners[1].position +
                      weights.z * corners[2].position;
    return corner;
}
#endif

#else

#ifdef FETCH_STENCIL
#define TEXEL uint4
#else
#define TEXEL float4
#endif

#if defined(MARK)
// Wine cannot translate a store of fewer than four components, which only its own compiler emits.
RWBuffer<uint4> marks : register(u1);
#elif defined(MULTISAMPLED)
Texture2DMSArray<TEXEL> source : register(t0);
#define FETCH(pixel) source.Load(int3(pixel, 0), (int)uSource.x)
#else
Texture2DArray<TEXEL> source : register(t0);
#define FETCH(pixel) source.Load(int4(pixel, 0, 0))
#endif

struct Output {
    float4 color : SV_Target;
#if defined(DEPTH)
    float depth : SV_Depth;
#elif defined(MASK)
    uint mask : SV_Coverage;
#elif defined(EXPORT) || defined(SAMPLE_EXPORT)
    uint reference : SV_StencilRef;
#endif
};

#ifdef EARLY
[earlydepthstencil]
#endif
Output main(float4 position : SV_Position
#ifdef SAMPLE_EXPORT
            , uint sampleIndex : SV_SampleIndex
#endif
) {
    uint2 pixel = (uint2)position.xy;
#ifdef DISCARD
    if ((((pixel.x >> 1) + pixel.y) & 1) != 0) {
        discard;
    }
#endif
    Output output;
    output.color = uColor;

#if defined(DEPTH)
    output.depth = uDepth.x;
#elif defined(MASK)
    output.mask = uDraw.x;
#elif defined(EXPORT) || defined(SAMPLE_EXPORT)
    uint offset = 7 * pixel.x + 29 * pixel.y;
#ifdef SAMPLE_EXPORT
    offset += 53 * sampleIndex;
#endif
    output.reference = (uDraw.x & ~255u) | ((uDraw.x + offset) & 255);
#elif defined(MARK)
    marks[uDraw.z + pixel.y * uDraw.w + pixel.x] = 1;
#elif defined(FETCH_STENCIL)
    uint4 texel = FETCH(pixel);
    uint value = uSource.y == 0 ? texel.x : uSource.y == 1 ? texel.y : uSource.y == 2 ? texel.z : texel.w;
    output.color = float4((value & 15) / 15.0, ((value >> 4) & 15) / 15.0, 0, 1);
#elif defined(FETCH_DEPTH)
    // The quarter gives the same byte whether the driver rounds or truncates.
    uint bits = asuint(FETCH(pixel).x);
    output.color = (float4(uint4(bits, bits >> 8, bits >> 16, bits >> 24) & 255) + 0.25) / 255;
#elif defined(FETCH_COLOR)
    output.color = FETCH(pixel);
#endif
    return output;
}

#endif
