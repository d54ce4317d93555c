if(WIN32)
  add_executable(stencil-benchmark bare_d3d11_loop.cpp bare_d3d9_loop.cpp direct3d_benchmark.cpp
                                   sweep_ratio.cpp)
else()
  add_executable(stencil-benchmark bare_gl_loop.cpp bare_vulkan_loop.cpp benchmarks.cpp
                                   sweep_ratio.cpp)
  target_link_libraries(stencil-benchmark PRIVATE vulkan_headers benchmark::benchmark)
endif()
target_link_libraries(stencil-benchmark PRIVATE stencil_check)
