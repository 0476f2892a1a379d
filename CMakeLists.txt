cmake_minimum_required(VERSION 3.21)
project(hjsolve VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Solver for Hamilton-Jacobi equations on Gmsh meshes and grids")

option(HJSOLVE_TESTS "Build the tests" ON)
option(HJSOLVE_BENCHMARKS "Build the benchmarks" OFF)
option(HJSOLVE_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
set(HJSOLVE_GMSH_PROGRAM "" CACHE STRING "A gmsh program that meshes scripts, in place of the library")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/unity.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS source/*.cpp)
file(GLOB api_sources CONFIGURE_DEPENDS source/api/*.cpp)
list(REMOVE_ITEM library_sources ${PROJECT_SOURCE_DIR}/source/main.cpp ${api_sources})
add_library(hjsolve_library STATIC ${library_sources})
# Highway includes a kernel's own source once per instruction set, by its path under source/.
target_include_directories(hjsolve_library PUBLIC include PRIVATE source)
target_link_libraries(hjsolve_library
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json PRIVATE hjsolve::dependencies)
file(RELATIVE_PATH data_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/hjsolve)
target_compile_definitions(hjsolve_library PRIVATE
  HJSOLVE_VERSION="${PROJECT_VERSION}" HJSOLVE_DATA_FROM_PROGRAM="${data_from_program}"
  HJSOLVE_GMSH_PROGRAM="${HJSOLVE_GMSH_PROGRAM}")
group_by_folder(hjsolve_library)

add_executable(hjsolve source/main.cpp)
target_link_libraries(hjsolve PRIVATE hjsolve_library)

add_library(hjsolve_api SHARED ${api_sources})
add_library(hjsolve::hjsolve ALIAS hjsolve_api)
set_target_properties(hjsolve_api PROPERTIES
  OUTPUT_NAME hjsolve EXPORT_NAME hjsolve VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(hjsolve_api PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(hjsolve_api PUBLIC cxx_std_17)
target_link_libraries(hjsolve_api PRIVATE hjsolve_library)
target_link_options(hjsolve_api PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
group_by_folder(hjsolve_api)

include(cmake/install.cmake)

if(HJSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HJSOLVE_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
