# The fuzzer of scripts/fuzz, for Clang. The parsers are compiled again with its instruments, and
# all else comes from the library of an ordinary build.
cmake_minimum_required(VERSION 3.21)
project(hjsolve_fuzz LANGUAGES C CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 17)
include(${root}/cmake/dependencies.cmake)

set(parsers base/text base/text_file formula/constants formula/functions formula/graph formula/op
  formula/parser io/checkpoint_file io/read_npy io/formats/vtk_xml io/gmsh/msh_text parameters/prm_reader
  problem/control_set problem/formula)
list(TRANSFORM parsers REPLACE ".+" ${root}/source/\\0.cpp)
add_executable(fuzz parsers.cpp ${parsers})
set(instruments -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${instruments})
# The library has the parsers too, and the first definition holds.
target_link_options(fuzz PRIVATE ${instruments} LINKER:--allow-multiple-definition)
target_include_directories(fuzz PRIVATE ${root}/include)
target_link_libraries(fuzz PRIVATE ${root}/build/libhjsolve_library.a fmt::fmt hjsolve::dependencies)
