# What cmake --install and cpack put in place.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/hjsolve)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/hjsolve)

# The program in a build finds its data as an installed one does.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/hjsolve)
foreach(folder parameter_files meshes)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/hjsolve/${folder}
    SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/docs/reference/warnings.md
  ${PROJECT_BINARY_DIR}/share/hjsolve/warnings.md SYMBOLIC)

install(TARGETS ${engine_targets} LIBRARY DESTINATION ${engine_folder} RUNTIME DESTINATION ${engine_folder})
install(TARGETS hjsolve)
install(TARGETS hjsolve_api EXPORT hjsolve)
install(FILES include/hjsolve/hjsolve.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hjsolve)
install(DIRECTORY include/hjsolve/api DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hjsolve)
install(DIRECTORY parameter_files meshes example_project DESTINATION ${data}
  PATTERN build EXCLUDE PATTERN output EXCLUDE)
install(PROGRAMS scripts/render.py scripts/plot_line.py DESTINATION ${data}/scripts)
# For 'hjsolve explain', which must work where a system leaves out documentation.
install(FILES docs/reference/warnings.md DESTINATION ${data})
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(EXPORT hjsolve NAMESPACE hjsolve:: FILE hjsolve-config.cmake DESTINATION ${package})
write_basic_package_version_file(hjsolve-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/hjsolve-config-version.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The hjsolve project")
set(CPACK_PACKAGE_DESCRIPTION
  "Fronts, travel times, optimal control and reachability from a parameter file.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, openmpi-bin, paraview")
include(CPack)
