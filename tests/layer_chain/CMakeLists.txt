add_library(stencil_layer_chain OBJECT chain.cpp)
target_include_directories(stencil_layer_chain PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(stencil_layer_chain PUBLIC vulkan_headers)
set_target_properties(stencil_layer_chain PROPERTIES CXX_VISIBILITY_PRESET hidden)

# Builds the layer VK_LAYER_STENCIL_<kind>, with its manifest, in the folder <kind>-layer.
function(stencil_add_layer kind)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "DESCRIPTION" "SOURCES")
  set(target stencil_${kind}_layer)
  set(folder "${PROJECT_BINARY_DIR}/${kind}-layer")
  add_library(${target} MODULE ${ARG_SOURCES})
  target_link_libraries(${target} PRIVATE stencil_layer_chain)
  # The loader unloads a layer with its instance, which the layer's state must outlive.
  target_link_options(${target} PRIVATE LINKER:-z,nodelete)
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden
                        LIBRARY_OUTPUT_DIRECTORY "${folder}")
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/manifest.json.in" "${folder}/manifest.json")
endfunction()
