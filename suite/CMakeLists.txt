add_library(stencil_scene_file STATIC scene_file/json_source.cpp scene_file/scene_reader.cpp
            scene_file/scene_schema.cpp scene_file/scene_writer.cpp scene_file/spellings.cpp)
target_link_libraries(stencil_scene_file PUBLIC stencil_reports)

add_library(stencil_catalog STATIC catalog/catalog.cpp catalog/covering.cpp
            catalog/random_commands.cpp catalog/random_scene.cpp catalog/scene_builder.cpp
            catalog/setup.cpp catalog/sweep.cpp $<TARGET_OBJECTS:stencil_cases>)
target_link_libraries(stencil_catalog PUBLIC stencil_backends stencil_model)

add_library(stencil_cases OBJECT cases/api_rules.cpp cases/artwork.cpp cases/attachments.cpp
            cases/calibration.cpp cases/clears.cpp cases/equation.cpp cases/findings.cpp
            cases/generated.cpp cases/mix.cpp cases/mixed_clears.cpp cases/mixed_draws.cpp
            cases/multisample.cpp cases/passes.cpp cases/past.cpp cases/primitives.cpp
            cases/sequences.cpp cases/shaders.cpp cases/states.cpp cases/targets.cpp
            cases/techniques.cpp cases/transfers.cpp)
target_link_libraries(stencil_cases PRIVATE stencil_vocabulary fmt_headers)
if(NOT MSVC)
  # Many templates, and little time spent in them.
  target_compile_options(stencil_cases PRIVATE "$<$<CONFIG:Release>:-O1>")
endif()

add_library(stencil_check STATIC check/diagnosis.cpp check/evidence.cpp check/executor.cpp
            check/judge.cpp check/leak_models.cpp check/shrinker.cpp
            check/wrong_command_models.cpp check/wrong_models.cpp check/wrong_state_models.cpp)
target_link_libraries(stencil_check PUBLIC stencil_catalog stencil_model stencil_reports)

if(WIN32)
  set(process_source run/process_windows.cpp)
else()
  set(process_source run/process_posix.cpp)
endif()
# The system's headers define macros that other sources must not see.
set_source_files_properties(${process_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(stencil_run STATIC run/cause_shrinking.cpp run/discovery.cpp run/progress.cpp
            run/protocol.cpp run/run_folder.cpp run/selection.cpp run/supervisor.cpp run/triage.cpp
            run/worker.cpp run/worker_main.cpp ${process_source})
target_link_libraries(stencil_run PUBLIC stencil_check stencil_scene_file)

add_executable(stencil-cts cli/coverage.cpp cli/google_test.cpp cli/main.cpp cli/options.cpp
               cli/query_commands.cpp cli/run_commands.cpp)
target_link_libraries(stencil-cts PRIVATE stencil_run cli_headers GTest::gtest)
target_compile_definitions(stencil-cts PRIVATE STENCIL_VERSION="${PROJECT_VERSION}")

stencil_add_tests(suite_tests LIBRARIES stencil_run
                  SOURCES cases/techniques_test.cpp catalog/catalog_test.cpp check/check_test.cpp
                          scene_file/scene_file_test.cpp)

if(STENCIL_BUILD_FUZZER)
  add_executable(scene_file_fuzzer scene_file/scene_file_fuzzer.cpp)
  target_link_libraries(scene_file_fuzzer PRIVATE stencil_scene_file stencil_model)
  target_link_options(scene_file_fuzzer PRIVATE -fsanitize=fuzzer)
endif()

# The suite itself under CTest, for each API that works on this machine.
foreach(api vulkan opengl gles d3d12)
  add_test(NAME conformance.${api}
           COMMAND stencil-cts --api ${api} --baseline "${PROJECT_SOURCE_DIR}/baselines"
                   --gtest_brief=1)
  set_tests_properties(conformance.${api} PROPERTIES LABELS conformance SKIP_RETURN_CODE 3)
endforeach()

if(STENCIL_BUILD_TESTS)
  add_subdirectory(benchmark)
  add_subdirectory(fault_layer)
  add_subdirectory(mutation)
endif()
