add_library(
  stencil_causes STATIC
  bug.cpp
  command_factors.cpp
  draw_factors.cpp
  factor.cpp
  investigation.cpp
  joining.cpp
  lab.cpp
  likeness.cpp
  mechanisms.cpp
  model_choice.cpp
  pass_factors.cpp
  prediction.cpp
  relation_factors.cpp
  route_factors.cpp
  scene_edits.cpp
  series.cpp
  shrinker.cpp
  smallest_scene.cpp
  sorting.cpp
  state_factors.cpp
  target_edits.cpp
  target_factors.cpp)
set_target_properties(stencil_causes PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(stencil_causes PUBLIC stencil_check)

stencil_add_tests(causes_tests LIBRARIES stencil_causes SOURCES causes_test.cpp)
