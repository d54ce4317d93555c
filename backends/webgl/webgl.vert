// For both versions of WebGL. The version line comes before it.

#if __VERSION__ == 100
attribute vec3 position;
#else
in vec3 position;
#endif

uniform float uPointSize;

void main() {
    gl_Position = vec4(position.xy, position.z * 2.0 - 1.0, 1.0);
    gl_PointSize = uPointSize;
}
