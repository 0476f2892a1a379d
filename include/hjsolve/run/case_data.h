// Data that a caller hands to a case in memory, in the place of files.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "hjsolve/io/read_npy.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// The values of a field: one for each node of the box, with x as the first index, or one for each
/// vertex of a mesh.
struct FieldArray {
  Array array;
  /// Whether the values are those of the cells.
  bool on_cells = false;
  /// That mesh, unless it is the one that is given with the case.
  std::shared_ptr<const SimplexMesh> mesh{};
};

/// Every rank gives the same data.
struct CaseData {
  /// Takes the place of Domain/Mesh file. It needs a dimension, vertices and cells, and may have
  /// groups.
  std::optional<SimplexMesh> mesh;
  /// Stand beside those of Problem/Fields, under names that every formula may use.
  std::map<std::string, FieldArray> fields;
  /// The scheme of the checkpoint that the run resumes.
  std::string resumed_scheme{};
  /// The numbers of its plan of adaptation, if it has one.
  std::vector<double> resumed_plan{};
  /// Its integrator.
  std::string resumed_integrator{};
};

}  // namespace hjsolve
