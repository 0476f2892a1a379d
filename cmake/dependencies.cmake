# The libraries that hjsolve links. scripts/install-packages installs them on Debian 12.
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(LAPACK REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(TBB REQUIRED)
find_package(TIFF REQUIRED)
find_package(ZLIB REQUIRED)

# deal.II's own set-up macro would replace the compiler flags of the whole target.
find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
add_library(hjsolve::deal_ii INTERFACE IMPORTED)
target_include_directories(hjsolve::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(hjsolve::deal_ii
  INTERFACE ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_RELEASE})
target_compile_options(hjsolve::deal_ii INTERFACE -fopenmp-simd)
target_link_libraries(hjsolve::deal_ii INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
target_link_options(hjsolve::deal_ii INTERFACE LINKER:--as-needed)

# LLVM's C interface, from its static libraries.
find_program(LLVM_CONFIG NAMES llvm-config-14 llvm-config REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir
  OUTPUT_VARIABLE llvm_includedir OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${LLVM_CONFIG} --libfiles --link-static orcjit native
  OUTPUT_VARIABLE llvm_libfiles OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
separate_arguments(llvm_libfiles)
add_library(hjsolve::llvm INTERFACE IMPORTED)
target_include_directories(hjsolve::llvm INTERFACE ${llvm_includedir})
target_link_libraries(hjsolve::llvm INTERFACE ${llvm_libfiles} ZLIB::ZLIB tinfo)

foreach(name gmsh lz4 sleef)
  find_path(${name}_INCLUDE_DIR ${name}.h REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(hjsolve::${name} INTERFACE IMPORTED)
  target_include_directories(hjsolve::${name} INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(hjsolve::${name} INTERFACE ${${name}_LIBRARY})
endforeach()

# Those that every run loads.
add_library(hjsolve::dependencies INTERFACE IMPORTED)
target_link_libraries(hjsolve::dependencies INTERFACE hjsolve::lz4 hjsolve::sleef hwy::hwy
  LibLZMA::LibLZMA PNG::PNG TBB::tbb TIFF::TIFF ZLIB::ZLIB CLI11::CLI11)
target_compile_options(hjsolve::dependencies INTERFACE -fopenmp-simd)
