# The program and its data, which every installation has.
set(data ${CMAKE_INSTALL_DATADIR}/hjsolve)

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
install(DIRECTORY parameter_files meshes DESTINATION ${data} PATTERN output EXCLUDE)
install(PROGRAMS scripts/render.py scripts/plot_line.py DESTINATION ${data}/scripts)
# For 'hjsolve explain', which must work where a system leaves out documentation.
install(FILES docs/reference/warnings.md DESTINATION ${data})
