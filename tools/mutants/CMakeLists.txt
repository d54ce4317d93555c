add_executable(stencil-mutants circumstances.cpp mutants.cpp slips.cpp)
target_link_libraries(stencil-mutants PRIVATE stencil_check)
