// The P1 finite element scheme for u_t + H(x, t, u, grad u) = 0 on triangles and tetrahedra:
//
//   du_i/dt = (sum_k d_ik (u_k - u_i) - sum_T |T| / (d + 1) H(x_T, t, u, grad u on T)) / m_i.
//
// The sums run over the neighbours k and the cells T of node i. m_i is the lumped mass, x_T the
// centroid and d the dimension; viscosity.h chooses the weights d_ik. With d_ik a multiple of the
// cotangent weights, this is (5.2.9) of the chapter "Nonstandard Finite Difference Methods for
// Solutions of Hamilton-Jacobi Equations and Conservation Laws", here "the nonstandard chapter".
// Nodes under a state constraint take the rate of upwind_nodes.h in its place.
// docs/methods/p1.md says when the scheme is monotone.
#pragma once

#include <optional>

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/schemes/p1/cell_integrals.h"
#include "hjsolve/schemes/p1/cell_speeds.h"
#include "hjsolve/schemes/p1/inflow_watch.h"
#include "hjsolve/schemes/p1/jacobian.h"
#include "hjsolve/schemes/p1/open_sides.h"
#include "hjsolve/schemes/p1/upwind_nodes.h"
#include "hjsolve/schemes/p1/viscosity.h"
#include "hjsolve/spaces/simplex/mesh_dirichlet.h"
#include "hjsolve/spaces/simplex/simplex_space.h"
#include "hjsolve/time/sparse_linearisable.h"

namespace hjsolve::p1 {

class Scheme : public SparseLinearisable {
 public:
  /// The space must outlive the scheme. Throws InputError.
  Scheme(const SimplexSpace& space, const Problem& problem, const ViscosityChoice& viscosity);

  void rate(const Field& u, double time, Field& result, Adaptation adaptation) final;
  bool try_rate(const Field& u, double time, Field& result, Adaptation adaptation) final;
  const Jacobian& jacobian(const Field& u, double time) override;
  [[nodiscard]] const Diagonal& diagonal() const override { return viscosity_.diagonal(); }
  void refresh(Field& u) const override { space_.mesh.ghosts.update(u); }
  void constrain(Field& u, double time) override;
  void report(const Field& u, Report& report) const override;
  void persist(const Archive& archive) override;

  /// Saves or loads what the report is to say of the steps so far, on any mesh of the domain.
  void persist_history(const Archive& archive);

  /// Has the report tell where characteristics entered, in the steps from `initial` on.
  void watch_inflow(const Problem& problem, const Field& initial);

  /// Admits no flatter level than this in later rates; 0 gives all nodes the whole mesh's box.
  /// Newton's method needs that from a poor guess, since it crosses a region without speeds by
  /// only one cell in each iteration.
  void limit_levels(int flattest) { levels_.limit(flattest); }
  /// Whether each node's viscosity follows its own gradients.
  [[nodiscard]] bool is_local() const { return may_be_local_ && speeds_.can_be_local(); }

  /// Fixes the viscosity at what these gradients need, so that a step is one map of the state.
  void freeze(const Box& gradients);
  /// Makes the next viscosity hold for these values of u too.
  void admit_values(const Interval& values) { speeds_.follow_values(values, false); }

  /// As `Viscosity::count_on`. It renews the viscosity, once the scheme has seen a state.
  void count_on(const std::vector<double>& physical);
  /// Says whether diffusion outweighs the speeds in every cell, so that u takes its Dirichlet
  /// values.
  void set_diffusive(bool is_diffusive) { is_diffusive_ = is_diffusive; }
  /// The largest size of dH/du in the latest rate.
  [[nodiscard]] double reaction() const { return reaction_; }

  [[nodiscard]] const SimplexSpace& space() const { return space_; }
  [[nodiscard]] const MeshDirichlet& dirichlet() const { return dirichlet_; }
  [[nodiscard]] const MeshBoundary& boundary() const { return boundary_; }
  [[nodiscard]] const CellSpeeds& speeds() const { return speeds_; }
  [[nodiscard]] const Viscosity& viscosity() const { return viscosity_; }
  /// Why the speed bounds prove nothing; empty if they are sound.
  [[nodiscard]] Warnings doubts() const;

  [[nodiscard]] const OpenSides& open_sides() const { return open_; }

 protected:
  /// Computes the rate from the cell integrals of `u`, which must be up to date. The box
  /// `gradients` holds the gradients of `u`.
  virtual void assemble_rate(const Field& u, const Box& gradients, double time, Field& result,
                             Adaptation adaptation);

  /// The integral of H phi_i over each cell, as the latest rate computed it.
  [[nodiscard]] const std::vector<double>& cell_integrals() const { return integrals_.values(); }
  /// Whether each node takes the upwind rate.
  [[nodiscard]] std::vector<bool> upwind_flags() const;
  /// Whether each node is on an open side, or takes the upwind rate.
  [[nodiscard]] std::vector<bool> open_or_upwind() const;

 private:
  /// Makes the viscosity suit `u`, whose cell integrals were computed last. Returns whether
  /// it changed on any rank.
  bool adapt(const Field& u, const Box& gradients, double time, Adaptation adaptation);
  void update_viscosity();
  void find_limits();
  /// The greatest dH/du in the cells at a node, or 0.
  [[nodiscard]] double reaction_at(Index node) const;

  const SimplexSpace& space_;
  Formula hamiltonian_;
  /// `Problem::hamiltonian`, for what looks at the result.
  Formula plain_hamiltonian_;
  MeshDirichlet dirichlet_;
  MeshBoundary boundary_;
  OpenSides open_;
  std::optional<UpwindNodes> upwind_;
  /// 0 at the prescribed and the upwind nodes.
  std::vector<double> inverse_mass_;
  CellIntegrals integrals_;
  CellSpeeds speeds_;
  GradientLevels levels_;
  Viscosity viscosity_;
  /// Whether each node's viscosity may follow its own gradients.
  bool may_be_local_;
  /// Whether no rate has followed the state since `constrain`. Only the first may flatten the
  /// levels. So within an implicit step they only steepen, and its iteration cannot cycle.
  bool is_new_state_ = true;
  /// The time of the latest `constrain`.
  double time_ = 0;
  std::vector<Index> flatter_nodes_;
  std::optional<InflowWatch> inflow_;
  std::optional<JacobianAssembler> assembler_;
  /// The largest `Viscosity::least_epsilon` so far, which a fixed epsilon needs to be monotone.
  double needed_epsilon_ = 0;
  double reaction_ = 0;
  bool is_diffusive_ = false;
};

}  // namespace hjsolve::p1
