# Generates the loader from the specifications that glad ships, so it needs no network.
set(glad_dir "${CMAKE_CURRENT_BINARY_DIR}/glad")
string(JOIN "," extensions
  GL_ARB_clear_texture GL_ARB_copy_image GL_ARB_draw_indirect GL_ARB_internalformat_query
  GL_ARB_invalidate_subdata GL_ARB_shader_image_load_store GL_ARB_texture_storage
  GL_EXT_copy_image GL_EXT_depth_bounds_test GL_KHR_debug GL_NV_conditional_render
  GL_OES_copy_image GL_OVR_multiview GL_ARB_texture_barrier GL_ARB_texture_storage_multisample
  GL_ARB_texture_view GL_EXT_geometry_shader GL_EXT_texture_view GL_NV_internalformat_sample_query
  GL_NV_polygon_mode GL_OES_geometry_shader GL_OES_texture_storage_multisample_2d_array
  GL_OES_texture_view GL_ARB_clip_control GL_ARB_indirect_parameters GL_ARB_multi_draw_indirect
  GL_ARB_sample_shading GL_OES_sample_shading
  EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_platform_base EGL_EXT_platform_device
  EGL_KHR_create_context EGL_MESA_platform_surfaceless)
add_custom_command(
  OUTPUT "${glad_dir}/src/gl.c" "${glad_dir}/src/egl.c"
  COMMAND "${STENCIL_GLAD}" --quiet --reproducible --merge --out-path "${glad_dir}"
          --api gl:core=4.6,gles2=3.2,egl=1.5 --extensions ${extensions} c --alias
  COMMENT "Generating the OpenGL loader"
  VERBATIM)
add_library(stencil_glad STATIC "${glad_dir}/src/gl.c" "${glad_dir}/src/egl.c")
target_include_directories(stencil_glad SYSTEM PUBLIC "${glad_dir}/include")
target_compile_definitions(stencil_glad PUBLIC EGL_NO_X11)
set_target_properties(stencil_glad PROPERTIES UNITY_BUILD OFF COMPILE_WARNING_AS_ERROR OFF)
