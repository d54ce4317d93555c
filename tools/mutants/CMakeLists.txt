add_executable(stencil-mutants circumstances.cpp hunt.cpp mutants.cpp picking.cpp slips.cpp)
target_link_libraries(stencil-mutants PRIVATE stencil_check)
