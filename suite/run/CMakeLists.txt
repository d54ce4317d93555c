if(WIN32)
  set(process_source process_windows.cpp)
else()
  set(process_source process_posix.cpp)
endif()
# The system's headers define macros that other sources must not see.
set_source_files_properties(${process_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(stencil_run STATIC cause_shrinking.cpp discovery.cpp progress.cpp protocol.cpp
            run_folder.cpp selection.cpp supervisor.cpp triage.cpp triage_warnings.cpp
            worker.cpp worker_main.cpp
            ${process_source})
target_link_libraries(stencil_run PUBLIC stencil_check stencil_scene_file)

stencil_add_tests(run_tests LIBRARIES stencil_run SOURCES triage_test.cpp)
