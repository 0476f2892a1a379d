// What can be checked of a .msh file before Gmsh sees it.
#pragma once

#include <string>

namespace hjsolve {

struct MshText {
  /// The file's text from $MeshFormat on, without what an editor has added.
  std::string bytes;
  bool is_version_2 = false;
  /// Whether it lists any names of physical groups.
  bool has_names = false;
};

/// Whether the file has the opening of a mesh, however an editor has encoded it.
bool opens_like_msh(const std::string& bytes);

/// Checks the opening and the counts of a file. Gmsh would run any file that does not open like a
/// mesh as a script, and would allocate whatever the headers claim. Throws InputError.
MshText checked_msh(std::string bytes);

}  // namespace hjsolve
