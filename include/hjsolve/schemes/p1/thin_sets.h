// Finds the parts of a front's initial set that are too small for the mesh.
//
// Viscosity lifts a minimum of u by a few cells' worth of its slope. If the set u < 0 is shallower
// than that, its front is late or vanishes. The same holds for a hole in the set, with the signs
// reversed.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/spaces/simplex/mesh_dirichlet.h"

namespace hjsolve::p1 {

/// Whether H(x, t, c p) = c H(x, t, p) for c > 0, as samples of the size of the gradients of `u`
/// show it. Each level set then moves by itself.
bool moves_level_sets(const SimplexSpace& space, const Problem& problem, const Field& u);

struct ThinSets {
  /// The extrema of u in those parts, among the nodes that this rank owns, ascending.
  std::vector<Index> extrema;
  Warnings warnings;
};

/// A connected part is thin if each of its nodes is within a few edges of the other sign, or if it
/// holds no node at all. All ranks must call it.
ThinSets find_thin_sets(const SimplexSpace& space, const Problem& problem, const Field& initial);

}  // namespace hjsolve::p1
