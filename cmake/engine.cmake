# The engine: one shared library that every front links, and beside it the modules that it loads
# when a run needs deal.II, LLVM or Gmsh. None of these files is a public interface.
set(engine_folder ${CMAKE_INSTALL_LIBDIR}/hjsolve)
set(engine_targets hjsolve_library hjsolve_deal_ii hjsolve_llvm hjsolve_gmsh)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS source/*.cpp)
file(GLOB_RECURSE other_sources source/main.cpp source/api/*.cpp source/modules/*.cpp)
list(REMOVE_ITEM library_sources ${other_sources})
add_library(hjsolve_library SHARED ${library_sources})
# Highway includes a kernel's own source once per instruction set, by its path under source/.
target_include_directories(hjsolve_library PUBLIC include PRIVATE source)
target_link_libraries(hjsolve_library
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json PRIVATE hjsolve::dependencies)
file(RELATIVE_PATH data_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/hjsolve)
target_compile_definitions(hjsolve_library PRIVATE
  HJSOLVE_VERSION="${PROJECT_VERSION}" HJSOLVE_DATA_FROM_PROGRAM="${data_from_program}"
  HJSOLVE_GMSH_PROGRAM="${HJSOLVE_GMSH_PROGRAM}")
# It exports its own namespace alone, and its calls stay within it, as in a static library.
set_target_properties(hjsolve_library PROPERTIES
  OUTPUT_NAME hjsolve_engine CXX_VISIBILITY_PRESET default)
target_compile_options(hjsolve_library PRIVATE -fno-semantic-interposition)
target_link_options(hjsolve_library PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/engine.map LINKER:-Bsymbolic-functions)

foreach(module deal_ii llvm gmsh)
  file(GLOB module_sources CONFIGURE_DEPENDS source/modules/${module}/*.cpp)
  if(module STREQUAL gmsh)
    add_executable(hjsolve_${module} ${module_sources})
  else()
    add_library(hjsolve_${module} MODULE ${module_sources})
  endif()
  target_include_directories(hjsolve_${module} PRIVATE source)
  target_link_libraries(hjsolve_${module} PRIVATE hjsolve_library hjsolve::${module})
endforeach()
target_link_libraries(hjsolve_deal_ii PRIVATE LAPACK::LAPACK)
# LLVM is linked in and hidden, so that it needs no package and meets no other LLVM in the process.
target_link_options(hjsolve_llvm PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections)

foreach(target ${engine_targets})
  set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/hjsolve
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/hjsolve)
  target_link_options(${target} PRIVATE LINKER:--as-needed LINKER:--no-undefined)
  group_by_folder(${target})
endforeach()

# A front that links the engine through this does not export it.
add_library(hjsolve::engine INTERFACE IMPORTED GLOBAL)
target_link_libraries(hjsolve::engine INTERFACE hjsolve_library)

# For a front that is installed in `folder`, which is an absolute path.
function(link_engine target folder)
  target_link_libraries(${target} PRIVATE hjsolve::engine)
  add_dependencies(${target} ${engine_targets})
  file(RELATIVE_PATH engine ${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/hjsolve)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${engine})
endfunction()
