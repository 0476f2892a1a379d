// A second-order correction of the P1 scheme in scheme.h, kept within C sqrt(h) of it.
//
// With L the monotone rate of that scheme, and g_i the mean gradient around node i,
//   L_high  = -H(g_i) + (1 / m_i) sum_k d_ik (u_k - u_i - (g_i + g_k) . (X_k - X_i) / 2),
//   du_i/dt = L + clamp(L_high - L, -C sqrt(h), C sqrt(h)).
// The limit on the correction vanishes with h, so the two schemes converge to the same solution.
// docs/methods/filtered.md derives C from the scales of the problem.
#pragma once

#include "hjsolve/problem/convexity.h"
#include "hjsolve/schemes/p1/nodal_hamiltonian.h"
#include "hjsolve/schemes/p1/scheme.h"

namespace hjsolve::p1 {

class Filtered : public Scheme {
 public:
  Filtered(const SimplexSpace& space, const Problem& problem, const ViscosityChoice& viscosity);

  void persist(const Archive& archive) override;

 protected:
  /// What the filter knows of a node, when it decides how much of the correction stands.
  struct Candidate {
    std::size_t node;
    /// The monotone rate, and the accurate one less that.
    double monotone;
    double correction;
    /// C sqrt(h), and its factors that are the same at all nodes: the width and the gradient's
    /// size.
    double limit;
    double slope;
    /// The values of the neighbours less the node's own, without the sonic gradient's plane.
    Interval neighbours;
  };

  /// Sets g at the owned nodes.
  virtual void recover_gradients(const Field& u, Coordinates& gradients);
  /// Sets the part of the viscous term that the accurate rate leaves out, at the owned nodes.
  virtual void explain_viscosity(const Field& u, std::vector<double>& explained);
  /// The part of the correction that stands. Safe to call from several threads.
  [[nodiscard]] virtual double filter(const Candidate& candidate) const;

  /// Cuts the correction so that the node does not pass all of its neighbours. Near a kink the
  /// accurate rate would dig a hole, and keep digging.
  [[nodiscard]] double without_new_extremum(const Candidate& candidate, double correction) const;
  /// Gives the filter its width at all nodes but these, which keep the monotone rate.
  void correct_all_but(const std::vector<bool>& is_monotone);

  [[nodiscard]] NodalHamiltonian& hamiltonian_at_nodes() { return hamiltonian_at_nodes_; }
  [[nodiscard]] const NodalHamiltonian& hamiltonian_at_nodes() const {
    return hamiltonian_at_nodes_;
  }
  [[nodiscard]] const Coordinates& edges() const { return edges_; }
  [[nodiscard]] const Coordinates& gradients() const { return gradients_; }
  /// Whether samples have shown that H is neither convex nor concave.
  [[nodiscard]] bool is_nonconvex() const { return nonconvex_; }

 private:
  void assemble_rate(const Field& u, const Box& cell_gradients, double time, Field& result,
                     Adaptation adaptation) override;
  /// The size of the gradient that C is proportional to.
  double gradient_scale();
  void reverse_gradients();
  void find_whole_diagonal();
  /// Returns the dimensionless factor of C, which is smaller if H is neither convex nor concave.
  /// Also renews the sonic gradient.
  double width(double time);
  /// The least of sign * `explained_` around the node, or 0: positive only where u curves one way.
  [[nodiscard]] double smooth_share(std::size_t node, double sign) const;

  NodalHamiltonian hamiltonian_at_nodes_;
  Formula formula_;
  bool depends_on_value_;
  std::vector<bool> near_dirichlet_;
  ConvexityProbe convexity_;
  Box probed_gradients_{};
  std::size_t probed_revision_ = 0;
  bool nonconvex_ = false;
  /// X_k - X_i, axis by axis and parallel to the neighbours.
  Coordinates edges_;
  /// The factor of the limit C sqrt(h) that depends on the mesh alone, at each node. The other
  /// factors are the width, the monotone scheme's diagonal and the gradient's size.
  std::vector<double> reach_;
  Coordinates weighted_cell_gradients_;
  Coordinates gradients_;
  struct Sizes {
    double largest = 0;
    double integral = 0;
  };
  std::vector<Sizes> block_sizes_;
  /// The viscous term of a function that has the recovered gradients.
  std::vector<double> explained_;
  /// The sonic gradient q, at which a convex or concave H has its extremum, or else 0. The cut on
  /// the correction looks at the extrema of u - q.x, because kinks open slowest at q.
  Point sonic_{};
  /// H at each node for the sonic gradient q, and for the mean gradient mirrored in it, 2q - g.
  std::vector<double> flat_;
  std::vector<double> reversed_;
  /// The diagonal that the gradients of the whole mesh would give each node. It keeps the filter
  /// open where the local speeds vanish, as at a sonic point.
  std::vector<double> whole_diagonal_;
  std::optional<std::size_t> diagonal_revision_;
};

}  // namespace hjsolve::p1
