// Shared by Vulkan and OpenGL. ShaderVariant in draw_list.hpp sets the macros, and
// reference/draw.hpp defines what each does. A fetch also gets its type as SAMPLER.

#ifdef EARLY
layout(early_fragment_tests) in;
#endif

layout(location = 0) out vec4 color;

#ifdef MARK
#ifdef VULKAN
// The descriptor holds this draw's marks alone, so that validation sees no hazard between draws.
#define FIRST_MARK 0
layout(std430, set = 1, binding = 0) buffer Marks {
#else
#define FIRST_MARK int(uDraw.z)
layout(std430) buffer Marks {
#endif
    uint marks[];
};
#endif

#if defined(INPUT) && !defined(VULKAN)
#define FETCH(pixel) uvec4(gl_LastFragStencilARM)
#elif defined(INPUT)
layout(input_attachment_index = 0, set = 2, binding = 0) uniform highp usubpassInput source;
#define FETCH(pixel) subpassLoad(source)
#elif defined(SAMPLER)
#ifdef VULKAN
layout(binding = 0)
#endif
uniform highp SAMPLER source;

#ifdef ARRAY
#define TEXEL(pixel) ivec3(pixel, int(uSource.w))
#else
#define TEXEL(pixel) pixel
#endif

// A Vulkan view starts at the level.
#ifdef VULKAN
#define LEVEL 0
#else
#define LEVEL int(uSource.z)
#endif

#if defined(MULTISAMPLED)
#define FETCH(pixel) texelFetch(source, TEXEL(pixel), int(uSource.x))
#elif defined(CUBE)
uvec4 FETCH(ivec2 pixel) {
    vec2 p = 2.0 * (vec2(pixel) + 0.5) / vec2(textureSize(source, LEVEL)) - 1.0;
    vec3 byFace[6] = vec3[6](vec3(1.0, -p.y, -p.x), vec3(-1.0, -p.y, p.x), vec3(p.x, 1.0, p.y),
                             vec3(p.x, -1.0, -p.y), vec3(p.x, -p.y, 1.0), vec3(-p.x, -p.y, -1.0));
    return textureLod(source, byFace[uSource.w], float(LEVEL));
}
#elif defined(SAMPLED)
uvec4 FETCH(ivec2 pixel) {
    vec2 size = vec2(textureSize(source, LEVEL).xy);
    vec2 centre = (vec2(pixel) + 0.5) / size;
#if defined(VULKAN)
    const uint gather = 2u;
    const uint border = 3u;
    if (uSource.x == gather) {
        // Of the four texels around a corner, the last is the one above and to the left.
        return textureGather(source, centre + 0.5 / size).wwww;
    }
    return textureLod(source, uSource.x == border ? centre + 2.0 : centre, 0.0);
#elif defined(ARRAY)
    return textureLod(source, vec3(centre, float(uSource.w)), float(LEVEL));
#else
    return textureLod(source, centre, float(LEVEL));
#endif
}
#else
#define FETCH(pixel) texelFetch(source, TEXEL(pixel), LEVEL)
#endif
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef DISCARD
    if (((pixel.x / 2 + pixel.y) & 1) != 0) {
        discard;
    }
#endif
    color = uColor;

#if defined(DEPTH)
    gl_FragDepth = uDepth.x;
#elif defined(MASK)
    gl_SampleMask[0] = int(uDraw.x);
#elif defined(EXPORT) || defined(SAMPLE_EXPORT)
    int offset = 7 * pixel.x + 29 * pixel.y;
#ifdef SAMPLE_EXPORT
    offset += 53 * gl_SampleID;
#endif
    gl_FragStencilRefARB = (int(uDraw.x) & ~255) | ((int(uDraw.x) + offset) & 255);
#elif defined(MARK)
    marks[FIRST_MARK + pixel.y * int(uDraw.w) + pixel.x] = 1u;
#elif defined(FETCH_STENCIL)
    uint value = FETCH(pixel)[uSource.y];
    color = vec4(float(value & 15u) / 15.0, float((value >> 4) & 15u) / 15.0, 0.0, 1.0);
#elif defined(FETCH_DEPTH)
    // A driver may round a channel up or down, so its lowest bit carries nothing. The number runs
    // from -1 to 3, so that a depth outside 0 to 1 still shows as wrong.
    float depth = FETCH(pixel).x;
    int fixedPoint = depth >= -1.0 && depth < 3.0 ? int(depth * 67108864.0) + 67108864 : 0;
    ivec4 digits = (ivec4(fixedPoint) >> ivec4(0, 7, 14, 21)) & 127;
    color = (vec4(2 * digits) + 0.5) / 255.0;
#elif defined(FETCH_COLOR)
    color = FETCH(pixel);
#endif
}
