// Has the Gmsh library open, mesh and refine a file.
#pragma once

#include <optional>

#include "hjsolve/io/formats/field_choice.h"
#include "hjsolve/io/gmsh/gmsh_log.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

struct GmshTask {
  /// As the arguments of the program that calls the library, and back.
  [[nodiscard]] std::vector<std::string> words() const;
  static GmshTask from_words(const std::vector<std::string>& words);

  GmshFile file;
  int refinements = 0;
  /// Of the cells of a solid, or 0.
  double size = 0;
  /// Whether the faces of a solid are meshed, and not its inside.
  bool as_surface = false;
  /// The view to read with the mesh.
  std::optional<FieldChoice> view{};
  /// Avoids what Gmsh sometimes fails at: its own refinement, and meshing an STL surface anew.
  bool is_cautious = false;
};

/// The last byte of that program's reply, after a packed mesh or after a message.
inline constexpr char gmsh_made_mesh = 'M';
inline constexpr char gmsh_refused = 'E';

/// The mesh in simplices, not yet checked. Gmsh keeps global state, can crash on a damaged file,
/// and may be in this process in another release, so a child does the work. Throws InputError.
SimplexMesh load_with_gmsh(const GmshTask& task);

/// The release of the library, such as 4.8.4.
std::string gmsh_version();

}  // namespace hjsolve
