// Files as other programs write them, made once for all tests.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve::testing {

/// A script of the block [0, 2] x [0, 1] x [0, 1] in hexahedra and prisms where x < 1, which is the
/// region "soft" or 1, and in pyramids and tetrahedra beyond, which is "hard" or 2. Its side x = 0
/// is "inlet" or 3.
const std::filesystem::path& mixed_block();

/// The folder that tests/io/write_vtk_samples.py fills from that block, and that of the images.
const std::filesystem::path& vtk_samples();
const std::filesystem::path& image_samples();

/// The files of the folder whose names begin with one of these.
std::vector<std::filesystem::path> files_named(const std::filesystem::path& folder,
                                               const std::vector<std::string>& openings);

double volume_of(const SimplexMesh& mesh);
/// It exceeds the domain's if cells do not share their faces.
double boundary_measure(const SimplexMesh& mesh);

}  // namespace hjsolve::testing
