add_library(stencil_catalog STATIC catalog.cpp covering.cpp description.cpp random_commands.cpp
            random_scene.cpp scene_builder.cpp setup.cpp sweep.cpp $<TARGET_OBJECTS:stencil_cases>)
target_link_libraries(stencil_catalog PUBLIC stencil_backends stencil_model)

stencil_add_tests(catalog_tests LIBRARIES stencil_run
                  SOURCES ../cases/techniques_test.cpp catalog_test.cpp)
