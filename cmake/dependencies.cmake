# Makes the interface target `name` for a library that is only headers. HEADER finds it, and
# ENTRIES are all its files and folders in that include folder.
function(stencil_find_headers name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "HEADER;PACKAGE" "ENTRIES")
  find_path(STENCIL_${name}_DIR ${ARG_HEADER} HINTS ${STENCIL_HOST_INCLUDES} ENV VULKAN_SDK
            PATH_SUFFIXES include stb NO_CMAKE_FIND_ROOT_PATH)
  set(found "${STENCIL_${name}_DIR}")
  if(NOT found)
    message(FATAL_ERROR "${ARG_HEADER} is missing: install ${ARG_PACKAGE} (see docs/building.md)")
  endif()
  if(found STREQUAL STENCIL_HOST_INCLUDES)
    # A cross build must not see the host's C library, so it gets links to this library alone.
    set(links "${PROJECT_BINARY_DIR}/host-headers")
    file(MAKE_DIRECTORY "${links}")
    foreach(entry IN LISTS ARG_ENTRIES)
      file(CREATE_LINK "${found}/${entry}" "${links}/${entry}" SYMBOLIC)
    endforeach()
    set(found "${links}")
  endif()
  add_library(${name} INTERFACE)
  target_include_directories(${name} SYSTEM INTERFACE "${found}")
endfunction()

stencil_find_headers(fmt_headers HEADER fmt/format.h ENTRIES fmt PACKAGE libfmt-dev)
# Debian has fmt only as a shared library, which the program must not need, and as headers that
# take seconds longer in every unit. What a static library must hold depends on the version.
file(STRINGS "${STENCIL_fmt_headers_DIR}/fmt/core.h" is_fmt_9 REGEX "define FMT_VERSION 9....$")
if(is_fmt_9)
  add_library(stencil_fmt STATIC cmake/fmt_library.cpp)
  target_include_directories(stencil_fmt SYSTEM PRIVATE
                             "$<TARGET_PROPERTY:fmt_headers,INTERFACE_INCLUDE_DIRECTORIES>")
  target_link_libraries(fmt_headers INTERFACE stencil_fmt)
else()
  target_compile_definitions(fmt_headers INTERFACE FMT_HEADER_ONLY)
endif()
stencil_find_headers(json_headers HEADER nlohmann/json.hpp ENTRIES nlohmann
                     PACKAGE nlohmann-json3-dev)
stencil_find_headers(cli_headers HEADER CLI/CLI.hpp ENTRIES CLI PACKAGE libcli11-dev)
# vcpkg compiles CLI11 into a library, and its header then holds only declarations.
file(STRINGS "${STENCIL_cli_headers_DIR}/CLI/CLI.hpp" is_cli_compiled REGEX "define CLI11_COMPILE")
if(is_cli_compiled)
  find_package(CLI11 CONFIG REQUIRED)
  target_link_libraries(cli_headers INTERFACE CLI11::CLI11)
endif()
stencil_find_headers(stb_headers HEADER stb_image_write.h PACKAGE libstb-dev)

find_package(Threads REQUIRED)
include(cmake/re2.cmake)
if(STENCIL_GOOGLETEST_SOURCE)
  set(BUILD_GMOCK OFF)
  set(INSTALL_GTEST OFF)
  add_subdirectory("${STENCIL_GOOGLETEST_SOURCE}" googletest EXCLUDE_FROM_ALL SYSTEM)
else()
  find_package(GTest CONFIG REQUIRED)
endif()
if(STENCIL_BUILD_TESTS)
  find_package(rapidcheck CONFIG REQUIRED)
  find_package(benchmark CONFIG REQUIRED)
endif()

# vkd3d has no DXGI, so outside Windows the Direct3D backend asks Vulkan for the device's name.
if(STENCIL_WITH_VULKAN OR (STENCIL_WITH_D3D12 AND NOT WIN32))
  stencil_find_headers(vulkan_headers HEADER vulkan/vulkan_raii.hpp ENTRIES vulkan vk_video
                       PACKAGE libvulkan-dev)
  target_compile_definitions(vulkan_headers INTERFACE VULKAN_HPP_TYPESAFE_CONVERSION)
endif()
if(STENCIL_WITH_VULKAN)
  find_program(STENCIL_GLSLANG NAMES glslangValidator glslang HINTS ENV VULKAN_SDK
               PATH_SUFFIXES bin glslang REQUIRED)
  find_file(STENCIL_VULKAN_REGISTRY vk.xml HINTS "${STENCIL_vulkan_headers_DIR}/.." ENV VULKAN_SDK
            PATH_SUFFIXES share/vulkan/registry NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
endif()
if(STENCIL_WITH_OPENGL)
  if(NOT WIN32)
    stencil_find_headers(glfw_headers HEADER GLFW/glfw3.h ENTRIES GLFW PACKAGE libglfw3-dev)
  endif()
  find_program(STENCIL_GLAD glad REQUIRED)
endif()
if(STENCIL_WITH_D3D12)
  stencil_find_headers(directx_headers HEADER directx/d3d12.h ENTRIES directx dxguids
                       PACKAGE directx-headers-dev)
  if(NOT WIN32)
    target_include_directories(directx_headers SYSTEM INTERFACE
                               "${STENCIL_directx_headers_DIR}/wsl/stubs")
  endif()
endif()
if(STENCIL_WITH_WEB)
  find_path(STENCIL_boost_headers_DIR boost/beast.hpp HINTS ${STENCIL_HOST_INCLUDES}
            NO_CMAKE_FIND_ROOT_PATH)
  if(STENCIL_boost_headers_DIR)
    stencil_find_headers(boost_headers HEADER boost/beast.hpp ENTRIES boost PACKAGE libboost-dev)
  else()
    message(WARNING "WebGL and WebGPU are left out: install libboost-dev (see docs/building.md)")
    set(STENCIL_WITH_WEB OFF)
  endif()
endif()
