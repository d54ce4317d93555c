# Compiles every shader variant, and lists the results and their sources in spirv_files.
set(shaders "${CMAKE_CURRENT_SOURCE_DIR}/shaders")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${shaders}/variants.txt")
file(STRINGS "${shaders}/variants.txt" variants)

# Compiles draw.STAGE with the macros that the variant's name joins by "-".
function(stencil_add_spirv stage variant)
  set(head "#version 450\n#extension GL_GOOGLE_include_directive : require\n")
  set(target_version vulkan1.0)
  if(variant MATCHES "LAYERED")
    string(APPEND head "#extension GL_ARB_shader_viewport_layer_array : require\n")
  elseif(variant MATCHES "EXPORT")
    string(APPEND head "#extension GL_ARB_shader_stencil_export : require\n")
  elseif(variant MATCHES "MESH")
    string(APPEND head "#extension GL_EXT_mesh_shader : require\n")
    set(target_version spirv1.4)
  elseif(variant MATCHES "FETCH")
    set(sampler sampler2D)
    if(variant MATCHES "CUBE")
      set(sampler samplerCube)
    elseif(variant MATCHES "MULTISAMPLED")
      set(sampler sampler2DMS)
    endif()
    if(variant MATCHES "STENCIL")
      string(PREPEND sampler u)
    endif()
    string(APPEND head "#define SAMPLER ${sampler}\n")
  endif()
  string(REPLACE "-" "\n#define " macros "#define ${variant}\n")
  if(stage MATCHES "vert|frag")
    string(APPEND macros "#include \"params.glsl\"\n")
  endif()

  set(source "${CMAKE_CURRENT_BINARY_DIR}/spirv/${variant}.${stage}")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/spirv/${variant}.spv")
  file(CONFIGURE OUTPUT "${source}" CONTENT "${head}${macros}#include \"draw.${stage}\"\n")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${STENCIL_GLSLANG}" --quiet -g0 -V --target-env ${target_version} "-I${shaders}"
            -o "${output}" "${source}"
    DEPENDS "${source}" "${shaders}/params.glsl" "${shaders}/draw.${stage}"
    COMMENT "Compiling shader ${variant}"
    VERBATIM)
  set(spirv_files ${spirv_files} "${output}" "${source}" PARENT_SCOPE)
endfunction()

foreach(variant IN LISTS variants
        ITEMS FETCH_STENCIL-SAMPLED FETCH_STENCIL-CUBE FETCH_STENCIL-INPUT)
  stencil_add_spirv(frag ${variant})
endforeach()
foreach(variant VERTEX VERTEX-LAYERED VERTEX-POINTS VERTEX-CLIPPED VERTEX-CAPTURED)
  stencil_add_spirv(vert ${variant})
endforeach()
foreach(variant GEOMETRY GEOMETRY-SECOND_VIEWPORT GEOMETRY-TO_QUADS GEOMETRY-TO_LINES)
  stencil_add_spirv(geom ${variant})
endforeach()
stencil_add_spirv(tesc CONTROL)
stencil_add_spirv(tese EVALUATION)
stencil_add_spirv(tese EVALUATION-LOWER_LEFT)
stencil_add_spirv(mesh MESH)
