// Where a problem is solved: a box or a mesh, of which a family makes its space.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "hjsolve/spaces/grid/grid.h"
#include "hjsolve/spaces/line/line.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

class Space;

struct Domain {
  [[nodiscard]] bool is_box() const { return !box.empty(); }

  /// The number of coordinates, which all ranks know.
  int dimension = 0;
  /// The axes of a box; none for a mesh.
  std::vector<Axis> box;
  /// The whole, prepared mesh on the first rank, without its periodic pairs.
  SimplexMesh mesh;
  /// The axes along which opposite sides of the mesh are joined.
  std::vector<int> periodic_axes;
  /// These open the messages about the cells or the mesh, and about periodicity.
  std::string origin = "the domain";
  std::string periodic_origin = "the domain";
  /// Set if a condition on a mesh names 'boundary': where it does, and the other names that have
  /// one.
  struct WholeBoundary {
    std::string origin;
    std::vector<std::string> other_names;
  };
  std::optional<WholeBoundary> whole_boundary;
  /// Set if a run comes to this domain from another mesh of it. A family that `adapts` then starts
  /// from that state, and does not look at the initial data again.
  struct Continuation {
    double time = 0;
    /// All ranks must call it.
    std::function<Field(const Space&)> state;
  };
  std::optional<Continuation> continuation{};
};

/// The domain of a box with these axes.
Domain box_domain(std::vector<Axis> box);

/// This rank's part of the mesh, or of the box triangulated. Throws InputError.
SimplexMesh simplices_of(Domain domain);
/// The same before it is distributed, on the rank that has the mesh.
SimplexMesh whole_simplices_of(Domain domain);

/// The same without its periodic pairs and the group 'boundary'.
SimplexMesh unpaired_simplices_of(Domain domain);
/// The periodic axes of the mesh, or of the box.
std::vector<int> all_periodic_axes(const Domain& domain);

/// The whole grid of a box. Throws InputError if the stencils or the memory cannot hold it.
Grid grid_of(const Domain& domain, double bytes_per_node);

/// The cells of a box or a mesh in one dimension. Throws InputError, which for a domain in more
/// dimensions names the scheme and ends with the remedy.
Line line_of(Domain domain, const std::string& scheme,
             const std::string& remedy = "Set Scheme/Name = auto.");

}  // namespace hjsolve
