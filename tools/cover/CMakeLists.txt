add_library(stencil_coverer STATIC coverer.cpp family_rows.cpp portable_rows.cpp)
target_link_libraries(stencil_coverer PUBLIC stencil_catalog)

add_executable(stencil-cover main.cpp)
target_link_libraries(stencil-cover PRIVATE stencil_coverer)
target_compile_definitions(stencil-cover
                           PRIVATE STENCIL_ROWS_DIR="${PROJECT_SOURCE_DIR}/suite/catalog/rows")

stencil_add_tests(coverer_tests LIBRARIES stencil_coverer SOURCES coverer_test.cpp)
