// tr(A D^2 u) on a mesh. Integration by parts against phi_i gives a Hessian at each node,
//
//   m_i D^2 u = -integral of grad phi_i (x) grad u + boundary integral of phi_i n (x) g,
//
// and A is taken at the node, so the term is not a divergence. The gradient g on the boundary has
// the tangential part of u's, and the normal part that the side prescribes. For A = a I this is a
// times the cotangent weights. The term is sum_k w_ik (u_k - u_i) / m_i, and is monotone where no
// weight w_ik is negative.
#pragma once

#include <optional>
#include <vector>
#include "hjsolve/problem/diffusion.h"
#include "hjsolve/schemes/p1/open_sides.h"

namespace hjsolve::p1 {

class MeshDiffusion {
 public:
  /// A value for each of the `components`.
  using Coefficients = std::array<double, 6>;

  /// The space must outlive it.
  MeshDiffusion(const SimplexSpace& space, const Diffusion& diffusion, const MeshBoundary& boundary,
                const OpenSides& open);

  /// The entries of A that matter: only the first, if it is isotropic.
  [[nodiscard]] std::size_t components() const { return tensors_.size(); }

  /// What each component of A multiplies at a node.
  [[nodiscard]] Coefficients second_derivatives(const Field& u, std::size_t node) const;

  /// Sets the weights of a node. Safe to call from several threads, for different nodes.
  void set_weights(std::size_t node, const Coefficients& a);

  /// The w_ik, parallel to the space's neighbours.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  /// Half the greatest rate at which a mode around each node may decay. Without negative weights,
  /// that is how fast the term falls with the node's value.
  [[nodiscard]] const std::vector<double>& stiffness() const { return stiffness_; }

  /// The term at a node, with the weights that were set last.
  [[nodiscard]] double rate(const Field& u, std::size_t node) const {
    double sum = inflow_[node];
    for (const std::size_t entry : space_.neighbours[node])
      sum += weights_[entry] * (u[space_.neighbours.columns[entry]] - u[node]);
    return sum / space_.lumped_mass[node];
  }

 private:
  const SimplexSpace& space_;
  /// For each component, its share of m_i tr(A D^2 u): the factor of each u_k - u_i, and the part
  /// that open sides prescribe at each node.
  std::vector<std::vector<double>> tensors_;
  std::vector<std::vector<double>> prescribed_;
  std::vector<double> weights_;
  std::vector<double> inflow_;
  std::vector<double> stiffness_;
};

/// The integral of a shape function over a facet.
double facet_weight(const SimplexSpace& space, const BoundaryFacet& facet);

}  // namespace hjsolve::p1
