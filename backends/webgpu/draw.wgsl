// reference/draw.hpp defines what each effect does. WGSL has no preprocessor, so the backend settles
// each "#ifdef" by the variant's macros. A fetch also gets the type Source.

struct Params {
    color: vec4f,
    depth: vec4f,
    value: u32,
    layer: u32,
    firstMark: u32,
    width: u32,
    sample: u32,
    channel: u32,
    sourceLevel: u32,
    sourceLayer: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

#ifdef MARK
@group(1) @binding(0) var<storage, read_write> marks: array<u32>;
#endif
#ifdef SOURCE
@group(1) @binding(0) var source: Source;
#endif

struct Fragment {
    @location(0) color: vec4f,
#ifdef DEPTH
    @builtin(frag_depth) depth: f32,
#endif
#ifdef MASK
    @builtin(sample_mask) mask: u32,
#endif
}

// The vertices have y down.
@vertex fn vertex(@location(0) position: vec3f) -> @invariant @builtin(position) vec4f {
    return vec4f(position.x, -position.y, position.z, 1.0);
}

@fragment fn fragment(@builtin(position) position: vec4f) -> Fragment {
    let pixel = vec2u(position.xy);
#ifdef DISCARD
    if (((pixel.x / 2 + pixel.y) & 1) != 0) {
        discard;
    }
#endif
    var result: Fragment;
    result.color = params.color;
#ifdef DEPTH
    result.depth = params.depth.x;
#endif
#ifdef MASK
    result.mask = params.value;
#endif
#ifdef MARK
    marks[params.firstMark + pixel.y * params.width + pixel.x] = 1;
#endif
#ifdef PLAIN
    let texel = textureLoad(source, pixel, params.sourceLevel);
#endif
#ifdef ARRAY
    let texel = textureLoad(source, pixel, params.sourceLayer, params.sourceLevel);
#endif
#ifdef MULTISAMPLED
    let texel = textureLoad(source, pixel, params.sample);
#endif
#ifdef FETCH_STENCIL
    result.color = vec4f(f32(texel.x & 15) / 15.0, f32((texel.x >> 4) & 15) / 15.0, 0.0, 1.0);
#endif
#ifdef FETCH_DEPTH
    // As in backends/shaders/draw.frag.
    let isInRange = texel.x >= -1.0 && texel.x < 3.0;
    let fixedPoint = select(0, i32(texel.x * 67108864.0) + 67108864, isInRange);
    let digits = (vec4i(fixedPoint) >> vec4u(0, 7, 14, 21)) & vec4i(127);
    result.color = (vec4f(2 * digits) + 0.5) / 255.0;
#endif
#ifdef FETCH_COLOR
    result.color = texel;
#endif
    return result;
}
