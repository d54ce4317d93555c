// For both versions of WebGL, with the macros of backends/shaders/draw.frag.

#if __VERSION__ == 100
#ifdef DEPTH
#extension GL_EXT_frag_depth : require
#define FRAGMENT_DEPTH gl_FragDepthEXT
#endif
#define FRAGMENT_COLOR gl_FragColor
#else
#define FRAGMENT_DEPTH gl_FragDepth
#define FRAGMENT_COLOR color
#endif

#if __VERSION__ != 100 || defined(GL_FRAGMENT_PRECISION_HIGH)
precision highp float;
precision highp int;
#else
precision mediump float;
#endif

#if __VERSION__ != 100
out vec4 color;
#endif

uniform vec4 uColor;
uniform float uDepth;

#ifdef SAMPLER
uniform highp SAMPLER source;
// Its level and its layer.
uniform ivec2 uSource;
#ifdef ARRAY
#define FETCH texelFetch(source, ivec3(gl_FragCoord.xy, uSource.y), uSource.x).x
#else
#define FETCH texelFetch(source, ivec2(gl_FragCoord.xy), uSource.x).x
#endif
#endif

void main() {
#ifdef DISCARD
    if (mod(floor(gl_FragCoord.x / 2.0) + floor(gl_FragCoord.y), 2.0) > 0.5) {
        discard;
    }
#endif
    FRAGMENT_COLOR = uColor;

#if defined(DEPTH)
    FRAGMENT_DEPTH = uDepth;
#elif defined(FETCH_STENCIL)
    uint value = FETCH;
    color = vec4(float(value & 15u) / 15.0, float((value >> 4) & 15u) / 15.0, 0.0, 1.0);
#elif defined(FETCH_DEPTH)
    float depth = FETCH;
    int fixedPoint = depth >= -1.0 && depth < 3.0 ? int(depth * 67108864.0) + 67108864 : 0;
    ivec4 digits = (ivec4(fixedPoint) >> ivec4(0, 7, 14, 21)) & 127;
    color = (vec4(2 * digits) + 0.5) / 255.0;
#endif
}
