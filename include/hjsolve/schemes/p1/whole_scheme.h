// A P1 scheme with the terms of second order beside it, and the limits on the step that those and
// dH/du call for. The Jacobian leaves out curvature and controlled noise.
#pragma once

#include <optional>
#include <vector>
#include "hjsolve/problem/sampler.h"
#include "hjsolve/schemes/p1/controlled_noise.h"
#include "hjsolve/schemes/p1/curvature.h"
#include "hjsolve/schemes/p1/diffusion.h"
#include "hjsolve/schemes/p1/scheme.h"

namespace hjsolve::p1 {

class WholeScheme final : public SparseLinearisable {
 public:
  /// An edge along which the diffusion has a negative weight, and how many there are.
  struct NegativeWeights {
    std::size_t count = 0;
    std::size_t edges = 0;
    /// Of the worst on this rank: the node whose rate falls with the other's value.
    std::size_t node = 0;
    std::size_t neighbour = 0;
    /// Its size over the sum of the node's weights, and the place of the worst on all ranks.
    double share = 0;
    Position place{};
  };

  /// Both must outlive it. If `spares_viscosity`, `first_order` counts on the diffusion, and b on
  /// the viscosity.
  WholeScheme(Scheme& first_order, const Problem& problem, bool spares_viscosity);

  void rate(const Field& u, double time, Field& result, Adaptation adaptation) override;
  bool try_rate(const Field& u, double time, Field& result, Adaptation adaptation) override;
  const Jacobian& jacobian(const Field& u, double time) override;
  [[nodiscard]] const Diagonal& diagonal() const override { return diagonal_; }
  [[nodiscard]] StepLimits euler_limits() const override { return limits_; }
  void refresh(Field& u) const override { first_order_.refresh(u); }
  void constrain(Field& u, double time) override { first_order_.constrain(u, time); }
  void report(const Field& u, Report& report) const override;
  /// It comes before that of the first-order scheme.
  void persist(const Archive& archive) override;

  /// At the latest rate. All ranks must call it.
  [[nodiscard]] NegativeWeights negative_weights() const;

 private:
  void set_time(double time);
  void set_diffusion(double time);
  void lend_weights(double time);
  void add_terms(const Field& u, double time, Field& result);
  void find_diagonal();
  void find_limits(double time);

  Scheme& first_order_;
  const SimplexSpace& space_;
  const Problem& problem_;
  bool spares_viscosity_;
  /// Whether each node has a rate: it is neither prescribed nor impassable.
  std::vector<std::uint8_t> free_;
  std::optional<MeshDiffusion> diffusion_;
  std::optional<ControlledNoise> noise_;
  std::optional<MeshCurvature> curvature_;
  /// The components of an A that depends on no control, and b.
  std::vector<Sampler> entries_;
  std::optional<Sampler> coefficient_;
  const std::vector<double>* coefficients_ = nullptr;
  /// What the viscosity leaves of b, at the nodes that have a rate.
  std::vector<double> left_of_b_;
  /// The time that those are for.
  std::optional<double> time_;
  /// A lower bound on the eigenvalues of A.
  double least_diffusion_ = 0;
  /// The weights that the viscosity counts on, and the time that they were taken at.
  std::vector<double> lent_;
  double lent_at_ = 0;
  Diagonal diagonal_;
  /// The revision of the first-order diagonal that `diagonal_` is for; empty once it is stale.
  std::optional<std::size_t> revision_;
  StepLimits limits_;
  Jacobian jacobian_;
};

}  // namespace hjsolve::p1
