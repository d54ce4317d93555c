add_library(stencil_scene_file STATIC json_source.cpp scene_reader.cpp scene_schema.cpp
                                      scene_writer.cpp spellings.cpp)
target_link_libraries(stencil_scene_file PUBLIC stencil_base stencil_vocabulary)

stencil_add_tests(scene_file_tests LIBRARIES stencil_scene_file stencil_catalog
                  SOURCES scene_file_test.cpp)
