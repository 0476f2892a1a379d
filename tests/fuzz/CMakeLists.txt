# The fuzzer of scripts/fuzz, for Clang. The parsers are compiled again with its instruments, and
# all else comes from the library of an ordinary build.
cmake_minimum_required(VERSION 3.21)
project(hjsolve_fuzz LANGUAGES C CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 17)
include(${root}/cmake/dependencies.cmake)

set(parsers base/paths base/text base/text_file formula/constants formula/functions formula/graph
  formula/op formula/parser formula/points formula/spelling io/checkpoint_file io/read_npy
  io/elements/element_mesh io/elements/join_parts io/elements/lattice_cells io/elements/refine
  io/elements/split io/elements/to_simplex_mesh io/formats/abaqus io/formats/abaqus_deck
  io/formats/abaqus_elements io/formats/field_choice io/formats/image io/formats/medit
  io/formats/netpbm io/formats/vtk_encoding io/formats/vtk_legacy io/formats/vtk_mesh
  io/formats/vtk_xml io/formats/words io/gmsh/geo_script io/gmsh/msh_text parameters/json_tree
  parameters/key_names parameters/prm_reader parameters/prm_statements parameters/tree_reader
  parameters/xml_tree problem/control_set problem/formula io/elements/mend_slivers
  io/elements/polygon io/elements/weld io/formats/obj io/formats/ply io/formats/stl)
list(TRANSFORM parsers REPLACE ".+" ${root}/source/\\0.cpp)
add_executable(fuzz parsers.cpp ${parsers})
set(instruments -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${instruments})
target_link_options(fuzz PRIVATE ${instruments})
target_include_directories(fuzz PRIVATE ${root}/include)
target_link_libraries(fuzz PRIVATE
  ${root}/build/lib/hjsolve/libhjsolve_engine.so fmt::fmt hjsolve::dependencies)
