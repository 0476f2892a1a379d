// Turns what Gmsh logs into errors and warnings for the user.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"

namespace hjsolve {

/// A file that Gmsh may open. Its kind has been checked, so that no data are run as a script.
struct GmshFile {
  enum class Kind { Script, Mesh2, Mesh4, MeshOfScript, Cad, Stl };

  std::filesystem::path path;
  Kind kind = Kind::Script;
};

struct GmshLog {
  /// Throws InputError if there is an error, or if the work has `failed` without one.
  void require_no_error(const GmshFile& file, bool failed) const;
  /// Passes on Gmsh's warnings. Those that cannot change the domain become notes.
  void report(const GmshFile& file, std::vector<std::string>& notes, Warnings& warnings) const;

  std::string version;
  /// Each opens with its level, such as "Error", and a colon.
  std::vector<std::string> lines;
};

}  // namespace hjsolve
