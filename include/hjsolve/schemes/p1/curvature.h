// |grad u| div(grad u / |grad u|) on a mesh (Deckelnick and Dziuk, 2003). Each cell's stiffness and
// its lumped mass are weighed by q_T = 1 / sqrt(|grad u|^2 + epsilon^2), so at node i the term is
//
//   -sum_T q_T |T| grad phi_i . grad u / sum_T q_T |T| / (d + 1).
//
// epsilon grows where a cell is far flatter than those around it, which would else hold its corners
// back. The term is a mean of the neighbours' differences wherever no angle is obtuse. On a
// surface it is the geodesic curvature. A level meets a wall at a right angle, and an open side at
// its initial angle.
#pragma once

#include <vector>
#include "hjsolve/schemes/p1/corner_values.h"
#include "hjsolve/schemes/p1/open_sides.h"

namespace hjsolve::p1 {

/// The least eigenvalue, or in space a lower bound on it, of the diffusion that the viscous
/// `weights` of viscosity.h amount to at a node. They move each level by at least that times its
/// curvature.
double least_viscosity(const SimplexSpace& space, const std::vector<double>& weights,
                       std::size_t node);

class MeshCurvature {
 public:
  /// The space must outlive it.
  MeshCurvature(const SimplexSpace& space, const MeshBoundary& boundary, const OpenSides& open);

  /// The term at each node, valid until the next call. All ranks must call it.
  const std::vector<double>& of(const Field& u);

  /// Half the greatest rate at which a mode around each node may decay, for any u.
  [[nodiscard]] const std::vector<double>& stiffness() const { return stiffness_; }

 private:
  /// A facet of an open side at a node: its weight times the prescribed slope, and the square of
  /// the gradient that has this slope.
  struct Contact {
    Index node;
    double flux;
    double square;
  };

  /// Sets `masses_` to |T| / (d + 1) |grad u|^2, and `around_` to the mean of that square at each
  /// node.
  void find_squares(const Field& u);

  const SimplexSpace& space_;
  std::vector<Contact> contacts_;
  /// q_T |T| / (d + 1), and q_T |T| grad phi_k . grad u.
  std::vector<double> masses_;
  CornerValues fluxes_;
  Field around_;
  std::vector<double> terms_;
  std::vector<double> stiffness_;
};

}  // namespace hjsolve::p1
