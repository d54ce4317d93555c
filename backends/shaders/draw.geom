// Passes triangles on. In OpenGL it also picks the layer, which a vertex shader cannot.

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

void main() {
    for (int i = 0; i < 3; ++i) {
        gl_Position = gl_in[i].gl_Position;
#ifdef LAYERED
        gl_Layer = int(uDraw.y);
#endif
#ifdef SECOND_VIEWPORT
        gl_ViewportIndex = 1;
#endif
        EmitVertex();
    }
}
