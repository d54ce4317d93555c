# They go to a folder of their own, so that no program loads them by accident.
foreach(api d3d11 d3d9)
  add_library(stencil_${api}_faults MODULE ${api}_faults.cpp)
  target_include_directories(stencil_${api}_faults PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_options(stencil_${api}_faults PRIVATE -static)
  set_target_properties(stencil_${api}_faults PROPERTIES PREFIX "" OUTPUT_NAME ${api}
                        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/fault-dll")
endforeach()
