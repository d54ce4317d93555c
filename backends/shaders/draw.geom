// Passes triangles on, or changes the kind of primitive. In OpenGL it also picks the layer, which a
// vertex shader cannot.

#if defined(TO_QUADS)
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

// The line is the quad's diagonal.
void main() {
    for (int i = 0; i < 4; ++i) {
        gl_Position = gl_in[i / 2].gl_Position;
        gl_Position.x = gl_in[i % 2].gl_Position.x;
        EmitVertex();
    }
}
#elif defined(TO_LINES)
layout(triangles) in;
layout(line_strip, max_vertices = 2) out;

void main() {
    for (int i = 0; i < 2; ++i) {
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}
#else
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
#endif
