// Gives back the patch's triangle with its winding. Vulkan's domain is OpenGL's upside down.

#if defined(VULKAN) && !defined(LOWER_LEFT)
layout(triangles, equal_spacing, cw) in;
#else
layout(triangles, equal_spacing, ccw) in;
#endif

void main() {
    gl_Position = gl_TessCoord.x * gl_in[0].gl_Position + gl_TessCoord.y * gl_in[1].gl_Position +
                  gl_TessCoord.z * gl_in[2].gl_Position;
}
