# Compiles every shader variant, and lists the results in spirv_files.
set(shaders "${CMAKE_CURRENT_SOURCE_DIR}/shaders")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${shaders}/variants.txt")
file(STRINGS "${shaders}/variants.txt" variants)

foreach(variant IN LISTS variants ITEMS VERTEX VERTEX-LAYERED VERTEX-POINTS)
  set(stage frag)
  set(head "#version 450\n#extension GL_GOOGLE_include_directive : require\n")
  if(variant MATCHES "VERTEX")
    set(stage vert)
  endif()
  if(variant MATCHES "LAYERED")
    string(APPEND head "#extension GL_ARB_shader_viewport_layer_array : require\n")
  elseif(variant MATCHES "EXPORT")
    string(APPEND head "#extension GL_ARB_shader_stencil_export : require\n")
  elseif(variant MATCHES "FETCH")
    set(sampler sampler2D)
    if(variant MATCHES "STENCIL")
      string(PREPEND sampler u)
    endif()
    if(variant MATCHES "MULTISAMPLED")
      string(APPEND sampler MS)
    endif()
    string(APPEND head "#define SAMPLER ${sampler}\n")
  endif()
  string(REPLACE "-" "\n#define " macros "#define ${variant}\n")

  set(source "${CMAKE_CURRENT_BINARY_DIR}/spirv/${variant}.${stage}")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/spirv/${variant}.spv")
  file(CONFIGURE OUTPUT "${source}"
       CONTENT "${head}${macros}#include \"params.glsl\"\n#include \"draw.${stage}\"\n")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${STENCIL_GLSLANG}" --quiet -V "-I${shaders}" -o "${output}" "${source}"
    DEPENDS "${source}" "${shaders}/params.glsl" "${shaders}/draw.${stage}"
    COMMENT "Compiling shader ${variant}"
    VERBATIM)
  list(APPEND spirv_files "${output}")
endforeach()
