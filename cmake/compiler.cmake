if(MSVC)
  add_compile_options(/W3 /utf-8 /permissive- /bigobj)
else()
  # Designated initialisers leave out fields on purpose.
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
  # Higher levels cost build time, and the driver's time hides the gain. See stencil_optimise.
  string(REPLACE "-O3" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  string(REPLACE "-O3" "-O1" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 gives these two for correct uses of std::optional and std::string.
  add_compile_options(-Wno-maybe-uninitialized -Wno-restrict)
  # The compiler may use 1 GiB before it collects garbage, which it otherwise does over and over.
  add_compile_options(--param=ggc-min-heapsize=1048576)
endif()
if(WIN32)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _CRT_SECURE_NO_WARNINGS)
endif()
if(STENCIL_BUILD_FUZZER)
  add_compile_options(-g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# For the targets in which a run spends its time. A level that the user chose is left alone.
function(stencil_optimise)
  if(NOT MSVC AND CMAKE_CXX_FLAGS_RELEASE MATCHES "-O1")
    foreach(target IN LISTS ARGN)
      target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-O2>")
    endforeach()
  endif()
endfunction()

# Adds unit tests, which sit beside their code, as one program that CTest runs.
function(stencil_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
  if(STENCIL_BUILD_TESTS)
    add_executable(${name} ${ARG_SOURCES})
    target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} GTest::gtest_main GTest::gmock
                                          rapidcheck)
    target_compile_definitions(${name} PRIVATE STENCIL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT "RC_PARAMS=seed=1")
  endif()
endfunction()
