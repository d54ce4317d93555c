add_library(stencil_cases OBJECT api_rules.cpp artwork.cpp attachments.cpp calibration.cpp
            clears.cpp equation.cpp findings.cpp generated.cpp mix.cpp mixed_clears.cpp
            mixed_draws.cpp multisample.cpp passes.cpp past.cpp primitives.cpp sequences.cpp
            shaders.cpp states.cpp targets.cpp techniques.cpp transfers.cpp)
target_link_libraries(stencil_cases PRIVATE stencil_base stencil_vocabulary)
if(NOT MSVC)
  # Many templates, and little time spent in them.
  target_compile_options(stencil_cases PRIVATE "$<$<CONFIG:Release>:-O1>")
endif()
