add_executable(stencil-cts coverage.cpp export_command.cpp google_test.cpp main.cpp manual.cpp
                           options.cpp query_commands.cpp report_commands.cpp run_commands.cpp
                           shipped_files.cpp)
target_link_libraries(stencil-cts PRIVATE stencil_run cli_headers GTest::gtest)
file(RELATIVE_PATH data_from_program "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_FULL_DATADIR}/stencil-cts")
target_compile_definitions(stencil-cts PRIVATE STENCIL_VERSION="${PROJECT_VERSION}"
                                               STENCIL_DATA_FROM_PROGRAM="${data_from_program}")

# The suite itself under CTest, for each API that works on this machine.
foreach(api vulkan opengl gles d3d12 d3d11 d3d9 webgl webgl2 webgpu)
  add_test(NAME conformance.${api}
           COMMAND stencil-cts --api ${api} --baseline "${PROJECT_SOURCE_DIR}/baselines"
                   --gtest_brief=1)
  set_tests_properties(conformance.${api} PROPERTIES LABELS conformance SKIP_RETURN_CODE 3)
endforeach()
# A browser is started only for those who ask.
set_tests_properties(conformance.webgl conformance.webgl2 conformance.webgpu PROPERTIES LABELS web)
