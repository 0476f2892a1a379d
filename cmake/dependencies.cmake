# The libraries that hjsolve links. scripts/install-packages installs them on Debian 12.
include(${CMAKE_CURRENT_LIST_DIR}/packages.cmake)
find_or_expect(Boost libboost-dev)
find_or_expect(CLI11 libcli11-dev)
find_or_expect(deal.II libdeal.ii-dev 9.4 HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
find_or_expect(fmt libfmt-dev)
find_or_expect(hwy libhwy-dev)
find_or_expect(LAPACK liblapack-dev)
find_or_expect(LibLZMA liblzma-dev)
find_or_expect(nlohmann_json nlohmann-json3-dev)
find_or_expect(PNG libpng-dev)
find_or_expect(TBB libtbb-dev)
find_or_expect(TIFF libtiff-dev)
find_or_expect(ZLIB zlib1g-dev)
foreach(name gmsh lz4 sleef)
  find_path(${name}_INCLUDE_DIR ${name}.h)
  find_library(${name}_LIBRARY ${name})
  expect(${name}_INCLUDE_DIR lib${name}-dev)
  expect(${name}_LIBRARY lib${name}-dev)
endforeach()
find_program(LLVM_CONFIG NAMES llvm-config-14 llvm-config)
if(LLVM_CONFIG)
  execute_process(COMMAND ${LLVM_CONFIG} --includedir
    OUTPUT_VARIABLE llvm_includedir OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND ${LLVM_CONFIG} --libfiles --link-static orcjit native
    OUTPUT_VARIABLE llvm_libfiles OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
expect(llvm_libfiles llvm-14-dev)
if(HJSOLVE_PYTHON)
  find_or_expect(Python python3-dev 3.10 COMPONENTS Interpreter Development.Module)
endif()
require_expected_packages()

# deal.II's own set-up macro would replace the compiler flags of the whole target.
add_library(hjsolve::deal_ii INTERFACE IMPORTED)
target_include_directories(hjsolve::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(hjsolve::deal_ii
  INTERFACE ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_RELEASE})
target_compile_options(hjsolve::deal_ii INTERFACE -fopenmp-simd)
target_link_libraries(hjsolve::deal_ii INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
target_link_options(hjsolve::deal_ii INTERFACE LINKER:--as-needed)

# LLVM's C interface, from its static libraries.
separate_arguments(llvm_libfiles)
add_library(hjsolve::llvm INTERFACE IMPORTED)
target_include_directories(hjsolve::llvm INTERFACE ${llvm_includedir})
target_link_libraries(hjsolve::llvm INTERFACE ${llvm_libfiles} ZLIB::ZLIB tinfo)

foreach(name gmsh lz4 sleef)
  add_library(hjsolve::${name} INTERFACE IMPORTED)
  target_include_directories(hjsolve::${name} INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(hjsolve::${name} INTERFACE ${${name}_LIBRARY})
endforeach()

# Those that every run loads.
add_library(hjsolve::dependencies INTERFACE IMPORTED)
target_link_libraries(hjsolve::dependencies INTERFACE hjsolve::lz4 hjsolve::sleef hwy::hwy
  LibLZMA::LibLZMA PNG::PNG TBB::tbb TIFF::TIFF ZLIB::ZLIB Boost::headers CLI11::CLI11)
target_compile_options(hjsolve::dependencies INTERFACE -fopenmp-simd)
