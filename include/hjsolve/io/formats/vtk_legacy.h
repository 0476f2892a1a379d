// Reads VTK's legacy .vtk files, up to version 5.1, as text or binary. Gmsh reads neither their
// data nor the cells of version 5.1, which ParaView and meshio write.
#pragma once

#include "hjsolve/io/formats/vtk_mesh.h"

namespace hjsolve {

/// Adds the unstructured grid or the polygonal data in the bytes. Throws InputError.
void parse_vtk(const std::string& bytes, VtkMesh& mesh);

}  // namespace hjsolve
