# The extension module. pip installs it, and a build has the whole package in build/python/.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${binding_sources})
link_engine(_core ${CMAKE_INSTALL_PREFIX})
group_by_folder(_core)

set(package ${CMAKE_CURRENT_BINARY_DIR}/hjsolve)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB package_files CONFIGURE_DEPENDS hjsolve/*.py hjsolve/*.pyi hjsolve/py.typed)
foreach(path ${package_files} ${PROJECT_BINARY_DIR}/share)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION .)
  install(FILES _hjsolve_command.py DESTINATION ${SKBUILD_PLATLIB_DIR})
  install(DIRECTORY notebooks DESTINATION ${CMAKE_INSTALL_DATADIR}/hjsolve)
endif()
