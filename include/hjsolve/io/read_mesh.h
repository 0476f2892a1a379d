// Reads a mesh in any format, or makes one of a script or a solid.
#pragma once

#include <filesystem>

#include "hjsolve/io/elements/element_mesh.h"
#include "hjsolve/io/formats/field_choice.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// The ending of the name tells the format. A .geo file is a program, and is run; no other file is.
/// Each refinement halves every edge. `size` is that of the cells of a solid, or 0 for one that
/// suits it. With `as_surface`, a solid's surface is meshed in its place. Throws InputError.
SimplexMesh read_mesh(const std::filesystem::path& path, int refinements = 0, double size = 0,
                      bool as_surface = false);

/// What reading makes of a file's elements, before it prepares the mesh. Throws InputError.
SimplexMesh simplices_from(ElementMesh mesh, int refinements = 0);

/// Whether the file is one of a solid, which is meshed at a size.
bool is_solid_file(const std::filesystem::path& path);

/// Whether the file is one of a mesh that can carry data.
bool is_data_mesh_file(const std::filesystem::path& path);

/// Reads such a file with one of its fields, without preparing the mesh. Throws InputError.
SimplexMesh read_data_mesh(const std::filesystem::path& path, const FieldChoice& field);

}  // namespace hjsolve
