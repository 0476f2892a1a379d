// The weights d_ik of the P1 scheme's viscous term (1 / m_i) sum_k d_ik (u_k - u_i).
//
// Let b_ik be the sum of corner k's speeds (cell_speeds.h) over the cells on the edge ik. The rate
// at node i grows with u_k if d_ik >= b_ik, and is consistent if sum_k d_ik (X_k - X_i) = 0.
//
// The nonstandard chapter (docs/bibliography.md) takes d_ik = epsilon a_ik, with the cotangent
// weights a_ik = -integral of grad phi_i . grad phi_k. That is consistent, but monotone only if the
// mesh has positive a_ik.
#pragma once

#include <string>
#include <vector>

#include "hjsolve/schemes/p1/cell_speeds.h"
#include "hjsolve/schemes/p1/gradient_levels.h"
#include "hjsolve/spaces/simplex/simplex_space.h"
#include "hjsolve/time/linearisable.h"

namespace hjsolve::p1 {

struct ViscosityChoice {
  enum class Kind {
    /// d_ik = epsilon a_ik, with the user's epsilon.
    Fixed,
    /// d_ik = epsilon a_ik, with the least epsilon that is monotone everywhere.
    Uniform,
    /// d_ik = epsilon_i a_ik, with the least epsilon_i that is monotone at node i.
    Nodal,
    /// d_ik = b_ik, plus what restores consistency. It needs no a_ik > 0.
    Edge,
    /// Like `Edge`, but with b_ik from one Lipschitz constant for all cells and directions. It
    /// serves for comparison.
    Isotropic,
    /// No weights: every node takes the rate of upwind_nodes.h.
    Upwind,
  };

  Kind kind = Kind::Edge;
  double epsilon = 0;
  /// Opens the messages about this choice.
  std::string origin = "viscosity";
  /// Nodes that take the upwind rate whatever the kind, ascending. H must be convex or concave.
  std::vector<Index> upwind_nodes{};
};

class Viscosity {
 public:
  /// `inverse_mass` is 0 at the nodes that take no weights. Throws InputError if the mesh
  /// rules the choice out.
  Viscosity(const SimplexSpace& space, const std::vector<double>& inverse_mass,
            ViscosityChoice choice);

  /// Sets the weights of all nodes from the speeds for the whole mesh's gradients, but for those
  /// that have a flatter level.
  void update(const CornerValues& speeds, const GradientLevels& levels);
  /// Sets the weights of those nodes from the speeds for their own levels.
  void update_locally(CellSpeeds& speeds, const GradientLevels& levels,
                      const std::vector<Index>& nodes);
  /// From the next update on, the edge viscosity adds only what these weights of a physical
  /// diffusion leave to be added. They are parallel to the neighbours, and must outlive it.
  void count_on(const std::vector<double>& physical) { physical_ = &physical; }

  /// The bounds on -dL_i/du_i, for the nodes that have no weights to set.
  [[nodiscard]] std::vector<double>& totals() { return diagonal_.total; }
  /// Renews the limits on the step, after any of those three. The typical limit is at most
  /// `longest_typical`. All ranks must call it.
  void find_limits(double longest_typical);

  [[nodiscard]] const ViscosityChoice& choice() const { return choice_; }
  /// The weights d_ik, parallel to the space's neighbours.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] const Diagonal& diagonal() const { return diagonal_; }
  /// The least epsilon for which epsilon a_ik >= b_ik on all edges; infinite if there is none.
  [[nodiscard]] double least_epsilon() const { return least_epsilon_; }
  /// Whether d_ik >= b_ik on all edges.
  [[nodiscard]] bool is_monotone() const;

 private:
  void set_weights(const CornerValues& speeds, const GradientLevels& levels);
  /// Sets the node's weights to b_ik, and returns b_ii.
  double sum_speeds(std::size_t node, const Corners* speeds);
  void set_edge_weights(std::size_t node, const Corners* speeds);
  /// Takes the physical weights off the node's b_ik, and restores their consistency.
  void correct_weights(std::size_t node, const Corners* speeds);
  /// `own` is b_ii.
  void set_diagonal(std::size_t node, double own);
  [[nodiscard]] double least_epsilon_at(std::size_t node) const;

  const SimplexSpace& space_;
  const std::vector<double>& inverse_mass_;
  ViscosityChoice choice_;
  const std::vector<double>* physical_ = nullptr;
  std::vector<double> weights_;
  std::vector<double> node_epsilon_;
  /// As in edge_correction.h.
  std::vector<std::uint8_t> last_cones_;
  std::vector<Index> by_level_;
  double least_epsilon_ = 0;
  Diagonal diagonal_;
};

}  // namespace hjsolve::p1
