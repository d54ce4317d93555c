add_library(stencil_scene_file STATIC foreign_scripts.cpp idle_keys.cpp json_node.cpp
            json_source.cpp scene_reader.cpp scene_schema.cpp
                                      scene_writer.cpp spellings.cpp)
target_link_libraries(stencil_scene_file PUBLIC stencil_base stencil_profiles)

stencil_add_tests(scene_file_tests LIBRARIES stencil_backends stencil_catalog stencil_scene_file
                  SOURCES scene_fields_test.cpp scene_file_test.cpp)
