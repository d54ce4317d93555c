if(STENCIL_BUILD_TESTS)
  add_subdirectory(fault_layer)
endif()

if(STENCIL_BUILD_FUZZER)
  add_executable(scene_file_fuzzer fuzzer/scene_file_fuzzer.cpp)
  target_link_libraries(scene_file_fuzzer PRIVATE stencil_scene_file stencil_model)
  target_link_options(scene_file_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
