include(CMakePackageConfigHelpers)

install(TARGETS stencil-cts)
install(DIRECTORY baselines caselists docs/examples
        DESTINATION "${CMAKE_INSTALL_DATADIR}/stencil-cts")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")

include(cmake/notices.cmake)

# The program writes these two itself, as it is installed.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  set(written "${PROJECT_BINARY_DIR}/written")
  file(MAKE_DIRECTORY "${written}")
  install(CODE "
    execute_process(COMMAND \"$<TARGET_FILE:stencil-cts>\" manual
                    OUTPUT_FILE \"${written}/stencil-cts.1\" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND \"$<TARGET_FILE:stencil-cts>\" completion
                    OUTPUT_FILE \"${written}/stencil-cts\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES "${written}/stencil-cts.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${written}/stencil-cts"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

# For find_package(stencil-cts), which gives stencil-cts::model.
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/stencil-cts")
set_target_properties(stencil_vocabulary PROPERTIES EXPORT_NAME vocabulary)
set_target_properties(stencil_model PROPERTIES EXPORT_NAME model)
install(TARGETS stencil_vocabulary stencil_model EXPORT stencil-cts)
install(EXPORT stencil-cts NAMESPACE stencil-cts:: FILE stencil-cts-config.cmake
        DESTINATION "${package_dir}")
install(DIRECTORY reference DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/stencil-cts"
        FILES_MATCHING PATTERN "*.hpp"
        REGEX "fragment_pipeline|narration|queried_state|rasteriser|refusal|resolve|device_info"
        EXCLUDE)
write_basic_package_version_file(stencil-cts-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/stencil-cts-config-version.cmake" DESTINATION "${package_dir}")

if(WIN32)
  set(CPACK_GENERATOR ZIP)
else()
  set(CPACK_GENERATOR DEB TGZ)
endif()
set(CPACK_PACKAGE_CONTACT "stencil-cts maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Each API is loaded at run time, so none is required.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, libegl1")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libvkd3d-utils1, libglfw3, vulkan-validationlayers")
include(CPack)
