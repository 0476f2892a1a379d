cmake_minimum_required(VERSION 3.21)
project(hjsolve VERSION 0.1.0 LANGUAGES NONE
  DESCRIPTION "Solver for Hamilton-Jacobi equations on Gmsh meshes and grids")

option(HJSOLVE_TESTS "Build the tests" ON)
option(HJSOLVE_BENCHMARKS "Build the benchmarks" OFF)
option(HJSOLVE_PYTHON "Build the Python package, with the nanobind of Python_EXECUTABLE" OFF)
option(HJSOLVE_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
set(HJSOLVE_GMSH_PROGRAM "" CACHE STRING "A gmsh program that meshes scripts, in place of the library")

include(cmake/compiler.cmake)
include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
include(cmake/engine.cmake)

add_executable(hjsolve source/main.cpp)
link_engine(hjsolve ${CMAKE_INSTALL_FULL_BINDIR})

include(cmake/install.cmake)
# A wheel has no C++ library, and no manual.
if(NOT SKBUILD)
  include(cmake/library.cmake)
  include(cmake/package.cmake)
endif()

if(HJSOLVE_PYTHON)
  add_subdirectory(python)
endif()
if(HJSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HJSOLVE_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
