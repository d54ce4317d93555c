add_library(stencil_cases OBJECT api_rules.cpp artwork.cpp attachments.cpp calibration.cpp
            clears.cpp equation.cpp findings.cpp generated.cpp mix.cpp mixed_clears.cpp
            mixed_draws.cpp multisample.cpp passes.cpp past.cpp primitives.cpp sequences.cpp
            shaders.cpp states.cpp targets.cpp techniques.cpp transfers.cpp)
# A second target, so that a second core can compile it.
add_library(stencil_further_cases OBJECT attachment_uses.cpp busy_frames.cpp busy_routes.cpp
            busy_scene.cpp departures.cpp direct3d.cpp far_subresources.cpp histories.cpp
            large_episodes.cpp large_parts.cpp large_work.cpp many_targets.cpp mixed_routes.cpp
            narrow_routes.cpp pass_orders.cpp rare_routes.cpp rasteriser_state.cpp related_ops.cpp
            reshaping_copies.cpp routes.cpp sizes.cpp special_values.cpp state_tours.cpp web.cpp
            workloads.cpp)
foreach(target stencil_cases stencil_further_cases)
  target_link_libraries(${target} PRIVATE stencil_base stencil_vocabulary)
  if(NOT MSVC)
    # Many templates, and little time spent in them.
    target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:-O1>")
  endif()
endforeach()
