add_executable(stencil-benchmark bare_gl_loop.cpp bare_vulkan_loop.cpp benchmarks.cpp)
target_link_libraries(stencil-benchmark PRIVATE stencil_check vulkan_headers benchmark::benchmark)
