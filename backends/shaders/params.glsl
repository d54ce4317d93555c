// ShaderParams in draw_list.hpp.
#ifdef VULKAN
precision highp float;
precision highp int;
layout(push_constant) uniform Params {
    vec4 uColor;
    vec4 uDepth;   // depth, size of points, sign of the clip distance
    uvec4 uDraw;   // value, layer, first mark, width
    uvec4 uSource; // sample or lookup, channel, level, layer
};
#else
uniform vec4 uColor;
uniform vec4 uDepth;
uniform uvec4 uDraw;
uniform uvec4 uSource;
#endif
