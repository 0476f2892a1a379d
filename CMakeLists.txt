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
include(cmake/engine.cmake)

add_executable(hjsolve source/main.cpp)
link_engine(hjsolve ${CMAKE_INSTALL_FULL_BINDIR})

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

include(cmake/install.cmake)

if(HJSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HJSOLVE_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
