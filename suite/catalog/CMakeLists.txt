add_library(stencil_catalog STATIC axis.cpp catalog.cpp decoys.cpp description.cpp dimensions.cpp
            direct3d_scene.cpp family.cpp random_commands.cpp random_scene.cpp route_options.cpp
            row_file.cpp scene_builder.cpp scene_grower.cpp setup.cpp swarm_scene.cpp sweep.cpp
            $<TARGET_OBJECTS:stencil_cases> $<TARGET_OBJECTS:stencil_further_cases>)
target_link_libraries(stencil_catalog PUBLIC stencil_model stencil_profiles stencil_scene_file)

file(GLOB catalog_files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" rows/*.txt
     scenes/*.json)
stencil_embed(stencil_catalog FUNCTION catalogFile HEADER suite/catalog/catalog_files.hpp
              FILES ${catalog_files})

stencil_add_tests(catalog_tests LIBRARIES stencil_run
                  SOURCES ../cases/techniques_test.cpp catalog_test.cpp
                          "${PROJECT_SOURCE_DIR}/tests/released/released_test.cpp")
