add_library(stencil_check STATIC diagnosis.cpp evidence.cpp executor.cpp file_review.cpp judge.cpp
            leak_models.cpp packed_comparison.cpp plain_effect.cpp sample_text.cpp scene_runner.cpp
            sweep_run.cpp wrong_command_models.cpp wrong_models.cpp wrong_state_models.cpp)
target_link_libraries(stencil_check PUBLIC stencil_backends stencil_catalog stencil_model
                                           stencil_reports stencil_scene_file)

stencil_add_tests(check_tests LIBRARIES stencil_check
                  SOURCES check_test.cpp executor_test.cpp file_review_test.cpp packed_test.cpp
                          verdict_test.cpp)
