# What each API has, without the code that drives it. Built whatever backends are.
add_library(stencil_profiles STATIC capabilities.cpp feature_finder.cpp feature_table.cpp lack.cpp
            profile.cpp d3d11/d3d11_profile.cpp d3d12/d3d12_profile.cpp d3d9/d3d9_profile.cpp
            opengl/opengl_profile.cpp vulkan/vulkan_profile.cpp
            webgl/webgl_profile.cpp webgpu/webgpu_profile.cpp)
target_link_libraries(stencil_profiles PUBLIC stencil_vocabulary stencil_base)

add_library(stencil_backends STATIC backend.cpp draw_list.cpp lowering.cpp plan.cpp registry.cpp
            tessellator.cpp
            renderer.cpp shared_library.cpp texels.cpp transcript/dead_branches.cpp
            transcript/program.cpp transcript/repeats.cpp transcript/source_text.cpp
            transcript/speller.cpp transcript/transcript.cpp)
target_link_libraries(stencil_backends PUBLIC stencil_profiles stencil_base Threads::Threads
                                              ${CMAKE_DL_LIBS})

# What a device returns must not come from the model. This program has every backend and not the
# model, so it fails to link if a backend calls the model.
stencil_add_tests(backends_tests LIBRARIES "$<LINK_LIBRARY:WHOLE_ARCHIVE,stencil_backends>"
                  SOURCES backend_test.cpp profile_test.cpp transcript/source_text_test.cpp)

# Adds one API's sources, as a unity group of their own.
function(stencil_add_backend switch)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
  add_library(${switch} OBJECT ${ARG_SOURCES})
  target_link_libraries(${switch} PRIVATE stencil_vocabulary fmt_headers ${ARG_LIBRARIES})
  target_sources(stencil_backends PRIVATE $<TARGET_OBJECTS:${switch}>)
  string(TOUPPER ${switch} macro)
  target_compile_definitions(stencil_backends PRIVATE ${macro})
endfunction()

set(shader_files shaders/params.glsl shaders/draw.vert shaders/draw.tesc shaders/draw.tese
                 shaders/draw.geom shaders/draw.frag transcript/helpers.cpp.in)

if(STENCIL_WITH_VULKAN)
  stencil_add_backend(
    stencil_with_vulkan
    SOURCES vulkan/vk_adapter.cpp vulkan/vk_attachments.cpp vulkan/vk_commands.cpp
            vulkan/vk_device.cpp vulkan/vk_device_features.cpp vulkan/vk_dynamic_state.cpp
            vulkan/vk_image_copies.cpp vulkan/vk_instance.cpp vulkan/vk_job.cpp vulkan/vk_pass.cpp
            vulkan/vk_pass_shape.cpp vulkan/vk_program_needs.cpp vulkan/vk_recorder.cpp
            vulkan/vk_pass_targets.cpp vulkan/vk_pipelines.cpp vulkan/vk_recent_names.cpp
            vulkan/vk_resources.cpp
            vulkan/vk_shaders.cpp vulkan/vk_step_recorder.cpp vulkan/vk_transfers.cpp
    LIBRARIES vulkan_headers)
  include(vulkan/spirv.cmake)
  include(vulkan/calls.cmake)
  list(APPEND shader_files ${spirv_files} shaders/draw.mesh vulkan/vk_helpers.cpp.in)
endif()

if(STENCIL_WITH_OPENGL)
  include(opengl/glad.cmake)
  if(WIN32)
    set(window SOURCES opengl/wgl_context_windows.cpp)
    # windows.h defines macros that the other sources must not see.
    set_source_files_properties(opengl/wgl_context_windows.cpp opengl/egl_context.cpp
                                PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  else()
    set(window SOURCES opengl/glfw_context.cpp LIBRARIES glfw_headers)
  endif()
  stencil_add_backend(
    stencil_with_opengl ${window}
    SOURCES opengl/egl_context.cpp opengl/gl_conditions.cpp
            opengl/gl_context.cpp opengl/gl_device.cpp opengl/gl_images.cpp
            opengl/gl_draws.cpp
            opengl/gl_job.cpp opengl/gl_pass.cpp opengl/gl_adapter.cpp opengl/gl_programs.cpp
            opengl/gl_state.cpp opengl/gl_transfers.cpp
            opengl/gl_hooks.cpp opengl/gl_recorder.cpp opengl/gl_source_names.cpp
    LIBRARIES stencil_glad)
  target_link_libraries(stencil_backends PUBLIC stencil_glad)
  list(APPEND shader_files opengl/gl_helpers.cpp.in)
endif()

if(STENCIL_WITH_D3D12)
  set(over_vulkan SOURCES d3d12/dx_over_vulkan.cpp LIBRARIES vulkan_headers)
  if(WIN32)
    set(runtime SOURCES d3d12/dx_runtime_windows.cpp)
  elseif(STENCIL_VKD3D_PROTON)
    set(runtime SOURCES d3d12/dx_runtime_proton.cpp ${over_vulkan})
    target_compile_definitions(directx_headers INTERFACE STENCIL_VKD3D_PROTON)
  else()
    set(runtime SOURCES d3d12/dx_runtime_vkd3d.cpp ${over_vulkan})
  endif()
  stencil_add_backend(
    stencil_with_d3d12 ${runtime}
    SOURCES d3d12/dx_adapter.cpp d3d12/dx_device.cpp d3d12/dx_enhanced_barriers.cpp d3d12/dx_job.cpp
            d3d12/dx_pass.cpp d3d12/dx_pipelines.cpp d3d12/dx_resources.cpp
            d3d12/dx_step_recorder.cpp d3d12/dx_transfers.cpp d3d12/dx_recorder.cpp
            d3d12/dx_source_names.cpp
    LIBRARIES directx_headers)
  list(APPEND shader_files d3d12/dx_helpers.cpp.in d3d12/dx_includes.cpp.in)
  if(STENCIL_BUILD_TESTS AND NOT WIN32)
    # Only compiled and linted, since the tests have no vkd3d-proton to run on.
    add_library(stencil_proton_check OBJECT d3d12/dx_runtime_proton.cpp)
    target_link_libraries(stencil_proton_check PRIVATE stencil_vocabulary directx_headers
                                                       vulkan_headers)
    target_compile_definitions(stencil_proton_check PRIVATE STENCIL_VKD3D_PROTON)
  endif()
endif()

if(STENCIL_WITH_D3D11)
  stencil_add_backend(
    stencil_with_d3d11
    SOURCES d3d11/d11_adapter.cpp d3d11/d11_context.cpp d3d11/d11_device.cpp d3d11/d11_image.cpp
            d3d11/d11_job.cpp d3d11/d11_objects.cpp d3d11/d11_pass.cpp d3d11/d11_transfers.cpp
            d3d11/d11_recorder.cpp d3d11/d11_source_names.cpp)
  list(APPEND shader_files d3d11/d11_helpers.cpp.in)
endif()

if(STENCIL_WITH_D3D9)
  stencil_add_backend(
    stencil_with_d3d9
    SOURCES d3d9/d9_adapter.cpp d3d9/d9_device.cpp d3d9/d9_geometry.cpp d3d9/d9_job.cpp
            d3d9/d9_pass.cpp d3d9/d9_pixel_stage.cpp d3d9/d9_render_states.cpp
            d3d9/d9_session.cpp d3d9/d9_shader_code.cpp d3d9/d9_surfaces.cpp
            d3d9/d9_recorder.cpp d3d9/d9_source_names.cpp)
  list(APPEND shader_files d3d9/d9_helpers.cpp.in)
endif()

if(STENCIL_WITH_D3D12 OR STENCIL_WITH_D3D11 OR STENCIL_WITH_D3D9)
  if(WIN32)
    set(system SOURCES direct3d/system_windows.cpp)
  else()
    set(system LIBRARIES directx_headers)
  endif()
  stencil_add_backend(stencil_with_direct3d ${system}
                      SOURCES direct3d/com_recorder.cpp direct3d/shader_code.cpp)
  file(GLOB dxbc_files CONFIGURE_DEPENDS direct3d/dxbc/*.dxbc)
  list(APPEND shader_files direct3d/com_helpers.cpp.in direct3d/draw.hlsl ${dxbc_files})
endif()

if(STENCIL_WITH_WEB)
  if(WIN32)
    set(browser_process web/browser_process_windows.cpp)
    target_link_libraries(stencil_backends PUBLIC ws2_32 mswsock)
  else()
    set(browser_process web/browser_process_posix.cpp)
  endif()
  # These include system headers, whose macros the other sources must not see.
  set_source_files_properties(${browser_process} web/page_server.cpp
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  stencil_add_backend(
    stencil_with_web
    SOURCES ${browser_process} web/answer.cpp web/browser_command.cpp web/page.cpp
            web/page_address.cpp web/page_server.cpp web/script.cpp web/web_recorder.cpp
            webgl/webgl_context.cpp
            webgl/webgl_device.cpp webgl/webgl_images.cpp webgl/webgl_job.cpp
            webgl/webgl_pass.cpp webgl/webgl_reads.cpp webgl/webgl_state.cpp
            webgpu/gpu_device.cpp webgpu/gpu_job.cpp webgpu/gpu_pass.cpp webgpu/gpu_pipelines.cpp
            webgpu/gpu_transfers.cpp
    LIBRARIES stencil_base boost_headers)
  if(STENCIL_BUILD_TESTS)
    target_sources(backends_tests PRIVATE web/answer_test.cpp)
  endif()
  if(STENCIL_BUILD_TESTS AND NOT WIN32)
    target_sources(backends_tests PRIVATE web/browser_process_test.cpp)
  endif()
  list(APPEND shader_files web/page/page.html web/page/page.js web/page/services.js
       web/firefox_preferences.txt webgl/webgl.vert webgl/webgl.frag webgpu/draw.wgsl
       transcript/helpers.js.in web/web_helpers.js.in)
endif()

stencil_embed(stencil_backends FUNCTION shaderFile HEADER backends/shader_files.hpp
              FILES ${shader_files})
