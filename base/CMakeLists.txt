add_library(stencil_base STATIC files.cpp regex.cpp regex_syntax.cpp text.cpp)
target_include_directories(stencil_base PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(stencil_base PUBLIC fmt_headers json_headers PRIVATE re2::re2)
