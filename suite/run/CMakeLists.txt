add_library(stencil_run STATIC calibration.cpp cause_finding.cpp discovery.cpp experimenter.cpp
            name_filter.cpp overlap.cpp programs.cpp progress.cpp protocol.cpp reruns.cpp
            run_folder.cpp selection.cpp supervisor.cpp triage.cpp triage_warnings.cpp worker.cpp
            worker_main.cpp)
set_target_properties(stencil_run PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(stencil_run PUBLIC stencil_causes stencil_export stencil_scene_file
                                         stencil_system)

stencil_add_tests(run_tests LIBRARIES stencil_run SOURCES triage_test.cpp worker_test.cpp)
