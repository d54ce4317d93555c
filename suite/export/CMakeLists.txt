add_library(stencil_export STATIC commentary.cpp comparisons.cpp exporter.cpp series.cpp)
target_link_libraries(stencil_export PUBLIC stencil_check)
