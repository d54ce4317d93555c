# Describes the backend's calls from the registry, for vk_recorder.cpp.
get_target_property(vulkan_sources stencil_with_vulkan SOURCES)
list(FILTER vulkan_sources EXCLUDE REGEX "vk_recorder|vk_program_needs|vk_recent_names")
set(calls "${CMAKE_CURRENT_BINARY_DIR}/vulkan_calls/vk_calls.inc")
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/vulkan_calls")
add_custom_command(
  OUTPUT "${calls}"
  COMMAND Python3::Interpreter -B vulkan/describe_calls.py "${STENCIL_VULKAN_REGISTRY}" "${calls}"
          ${vulkan_sources}
  DEPENDS vulkan/describe_calls.py ${vulkan_sources}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Describing the Vulkan calls"
  VERBATIM)
target_sources(stencil_with_vulkan PRIVATE "${calls}")
target_include_directories(stencil_with_vulkan SYSTEM PRIVATE
                           "${CMAKE_CURRENT_BINARY_DIR}/vulkan_calls")
