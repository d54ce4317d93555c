add_library(stencil_fault_layer MODULE command_faults.cpp layer.cpp layer_clears.cpp layer_draws.cpp
            layer_passes.cpp layer_pipelines.cpp layer_transfers.cpp leak_faults.cpp
            primitive_faults.cpp process_faults.cpp shortcut_faults.cpp spirv_edits.cpp
            state_faults.cpp target_faults.cpp transfer_faults.cpp)
target_include_directories(stencil_fault_layer PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(stencil_fault_layer PRIVATE vulkan_headers)
# The loader unloads a layer with its instance, which the layer's state must outlive.
target_link_options(stencil_fault_layer PRIVATE LINKER:-z,nodelete)
set_target_properties(stencil_fault_layer PROPERTIES CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/fault-layer")
configure_file(manifest.json "${PROJECT_BINARY_DIR}/fault-layer/manifest.json" COPYONLY)
