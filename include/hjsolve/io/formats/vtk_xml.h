// Reads VTK's XML files of unstructured grids, .vtu and .pvtu.
#pragma once

#include <filesystem>

#include "hjsolve/io/formats/vtk_mesh.h"

namespace hjsolve {

/// Adds the pieces in the bytes of a .vtu file. Throws InputError.
void parse_vtu(const std::string& bytes, VtkMesh& mesh);

/// The files that hold the data: the pieces of a .pvtu, and of any other file itself.
std::vector<std::filesystem::path> pieces_of(const std::filesystem::path& file);

}  // namespace hjsolve
