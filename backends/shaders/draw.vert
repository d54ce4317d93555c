// Shared by Vulkan and OpenGL. The version line, the extensions and params.glsl come before it.

layout(location = 0) in vec3 position;
#if defined(CAPTURED) && defined(VULKAN)
layout(xfb_buffer = 0) out gl_PerVertex {
    layout(xfb_offset = 0) vec4 gl_Position;
};
#endif

void main() {
#ifdef VULKAN
    gl_Position = vec4(position, 1.0);
#else
    gl_Position = vec4(position.xy, position.z * 2.0 - 1.0, 1.0);
#endif
#if defined(POINTS) || !defined(VULKAN)
    gl_PointSize = uDepth.y;
#endif
#ifdef CLIPPED
    gl_ClipDistance[0] = uDepth.z * position.y;
#endif
#ifdef LAYERED
    gl_Layer = int(uDraw.y);
#endif
}
