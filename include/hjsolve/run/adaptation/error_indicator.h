// How much of the error of u is made at each node.
//
// A path that crosses the cells at node i picks up an error of about the bend of u there,
//
//   e_i = max_k |u_k - u_i - g_i . (X_k - X_i)|,
//
// where g_i is the mean gradient and k a neighbour. The indicator is e_i times the volume that such
// paths go on to reach. In time, that is taken to be in proportion to the cells' cross-section. For
// travel times it is found by handing each node's volume down to the neighbours with a smaller |u|.
// So the source of a fan weighs much, and a kink into which paths run weighs little.
#pragma once

#include "hjsolve/run/adaptation/adapted_mesh.h"

namespace hjsolve {

/// On the first rank, for the unknowns in the order of `AdaptedMesh::gather`. It is 0 where u is
/// infinite, and where it is a plane but for rounding. All ranks must call it.
std::vector<double> error_indicator(const AdaptedMesh& mesh, const Field& u, bool is_travel_time);

}  // namespace hjsolve
