# Collects the libraries that are missing, so that one message names all, before anything is built.
set(missing_packages)

# `found` names a variable, and `package` is Debian's.
macro(expect found package)
  if(NOT ${found})
    list(APPEND missing_packages ${package})
  endif()
endmacro()

macro(find_or_expect name package)
  find_package(${name} ${ARGN} QUIET)
  expect(${name}_FOUND ${package})
endmacro()

function(require_expected_packages)
  if(missing_packages)
    list(REMOVE_DUPLICATES missing_packages)
    list(JOIN missing_packages " " names)
    message(FATAL_ERROR "hjsolve needs system packages that are missing. On Debian 12, run:\n"
      "  sudo apt install ${names}\n"
      "Elsewhere, install their equivalents, and name their folders in CMAKE_PREFIX_PATH.")
  endif()
endfunction()
