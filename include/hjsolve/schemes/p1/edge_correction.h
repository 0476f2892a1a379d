// Makes the edge viscosity consistent. The viscous term sum_k d_ik (u_k - u_i) vanishes for every
// linear u only if sum_k d_ik (X_k - X_i) = 0, where X are the positions of the nodes. The least
// monotone weights b_ik of viscosity.h leave a remainder r = sum_k b_ik (X_k - X_i). In the cell at
// node i whose edges span a cone that holds -r, the weights become
//
//   d_ik = b_ik - r . grad phi_k.
//
// That cancels r and lowers no weight, so the scheme stays monotone. On a surface the X are those
// in the node's tangent plane, which unfolded_fans.h defines.
#pragma once

#include <cstdint>
#include <vector>

#include "hjsolve/schemes/p1/corner_values.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// Raises the node's weights from b_ik until sum_k d_ik (X_k - X_i) is 0. Where a wall prevents
/// that, the sum becomes the least possible multiple of the inward normal, so that what is left
/// of the viscous term drives the normal derivative, and no other, to zero. Where that takes
/// far more weight than the speeds do, as at a corner of stretched cells, any mix of the normals at
/// the node will do, and the least weight is added. `speeds` has those of each of the node's cells
/// in turn. `last_cone` is the place among them of the cell that was raised last time, which is
/// tried first. It changes no result.
void restore_consistency(const SimplexSpace& space, const Corners* speeds, std::size_t node,
                         std::vector<double>& weights, std::uint8_t& last_cone);

}  // namespace hjsolve::p1
