add_library(stencil_vocabulary STATIC pattern.cpp scene.cpp validate.cpp)
target_include_directories(
  stencil_vocabulary PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
                            "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/stencil-cts>")
target_compile_features(stencil_vocabulary PUBLIC cxx_std_20)

add_library(stencil_model STATIC fragment_pipeline.cpp interpreter.cpp model.cpp narration.cpp
            packed.cpp packed_canvas.cpp rasteriser.cpp resolve.cpp span_shader.cpp sweep_tile.cpp)
target_link_libraries(stencil_model PUBLIC stencil_vocabulary)
if(NOT MSVC)
  target_compile_options(stencil_model PRIVATE "$<$<NOT:$<CONFIG:Debug>>:-O3>")
endif()

stencil_add_tests(reference_tests LIBRARIES stencil_model
                  SOURCES equation_test.cpp model_test.cpp rasteriser_test.cpp)
