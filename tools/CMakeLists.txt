if(STENCIL_BUILD_TESTS)
  add_subdirectory(benchmark)
  add_subdirectory(mutants)
endif()
