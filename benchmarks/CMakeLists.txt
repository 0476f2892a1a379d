find_package(benchmark REQUIRED)
# The loops that hjsolve is compared with keep their own units and options.
set(CMAKE_UNITY_BUILD OFF)

add_executable(p1_step p1_step.cpp plain_loop.cpp)
target_link_libraries(p1_step PRIVATE hjsolve_library hjsolve::deal_ii benchmark::benchmark)

add_executable(p1_run p1_run.cpp)
target_link_libraries(p1_run PRIVATE hjsolve_library benchmark::benchmark)

add_executable(p1_set_up p1_set_up.cpp)
target_link_libraries(p1_set_up PRIVATE hjsolve_library benchmark::benchmark)

# One loop as plain scalar code, and with every help from the compiler.
add_library(scalar_loop OBJECT weno_loop.cpp)
target_compile_options(scalar_loop PRIVATE -O2 -fno-tree-vectorize)
add_library(vectorised_loop OBJECT weno_loop.cpp)
target_compile_definitions(vectorised_loop PRIVATE VECTORISED)
target_compile_options(vectorised_loop PRIVATE -O3 -march=native -fopenmp-simd -ffp-contract=fast
  $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-mprefer-vector-width=512>)

add_executable(grid_step grid_step.cpp)
target_link_libraries(grid_step
  PRIVATE scalar_loop vectorised_loop hjsolve_library benchmark::benchmark)

add_library(peak_loop OBJECT peak_loop.cpp)
target_include_directories(peak_loop PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(peak_loop PRIVATE -O3 -march=native)

add_executable(grid_limits grid_limits.cpp)
target_link_libraries(grid_limits PRIVATE peak_loop hjsolve_library benchmark::benchmark)

add_executable(guard_step guard_step.cpp)
target_link_libraries(guard_step PRIVATE hjsolve_library benchmark::benchmark)

add_executable(bee_step bee_step.cpp bee_loop.cpp)
set_source_files_properties(bee_loop.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-tree-vectorize")
target_link_libraries(bee_step PRIVATE hjsolve_library benchmark::benchmark)

add_executable(bandwidth bandwidth.cpp)
target_link_libraries(bandwidth PRIVATE hjsolve_library benchmark::benchmark)
