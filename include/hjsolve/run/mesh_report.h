// What the check of a mesh finds, as JSON.
#pragma once

#include "hjsolve/io/json.h"
#include "hjsolve/spaces/line/line.h"
#include "hjsolve/spaces/simplex/quality.h"

namespace hjsolve {

/// Of a prepared mesh of triangles or tetrahedra.
struct MeshReport {
  /// How many of the worst cells it names.
  static constexpr std::size_t items_listed = 5;

  /// Throws InputError if the sides along a periodic axis do not match.
  MeshReport(SimplexMesh mesh, const std::vector<int>& periodic_axes);

  std::unique_ptr<const SimplexSpace> space;
  MeshQuality quality;
  Json json;
};

/// Of a mesh of lines, from which `line` was made.
Json line_report(const SimplexMesh& mesh, const Line& line);

}  // namespace hjsolve
