# The public C++ library, with its headers, its CMake package and its example.
include(CMakePackageConfigHelpers)

file(GLOB api_sources CONFIGURE_DEPENDS source/api/*.cpp)
add_library(hjsolve_api SHARED ${api_sources})
add_library(hjsolve::hjsolve ALIAS hjsolve_api)
set_target_properties(hjsolve_api PROPERTIES
  OUTPUT_NAME hjsolve EXPORT_NAME hjsolve VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(hjsolve_api PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(hjsolve_api PUBLIC cxx_std_17)
link_engine(hjsolve_api ${CMAKE_INSTALL_FULL_LIBDIR})
target_link_options(hjsolve_api PRIVATE LINKER:--no-undefined)
group_by_folder(hjsolve_api)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/hjsolve)
install(TARGETS hjsolve_api EXPORT hjsolve)
install(FILES include/hjsolve/hjsolve.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hjsolve)
install(DIRECTORY include/hjsolve/api DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hjsolve)
install(DIRECTORY example_project DESTINATION ${data} PATTERN build EXCLUDE PATTERN output EXCLUDE)
install(EXPORT hjsolve NAMESPACE hjsolve:: FILE hjsolve-config.cmake DESTINATION ${package})
write_basic_package_version_file(hjsolve-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/hjsolve-config-version.cmake DESTINATION ${package})
