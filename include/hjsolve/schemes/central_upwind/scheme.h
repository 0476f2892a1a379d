// The semi-discrete central-upwind schemes of Bryson and Levy (2003) and Kurganov and Petrova
// (2006), for u_t + H(x, t, u, grad u) = 0 on a grid. At each node
//
//   du/dt = -H_num(p-, p+; a+, a-),
//
// where p- and p+ are the one-sided slopes along each axis (reconstruction.h), a+ and a- the
// one-sided speeds (wave_speeds.h), and H_num the numerical Hamiltonian (numerical_flux.h).
// second_order.h adds diffusion and curvature.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/schemes/central_upwind/global_speeds.h"
#include "hjsolve/schemes/central_upwind/godunov.h"
#include "hjsolve/schemes/central_upwind/inflections.h"
#include "hjsolve/schemes/central_upwind/rounding_watch.h"
#include "hjsolve/schemes/central_upwind/second_order.h"
#include "hjsolve/schemes/central_upwind/wall_nodes.h"
#include "hjsolve/spaces/grid/grid_boundary.h"
#include "hjsolve/spaces/grid/slope_survey.h"
#include "hjsolve/time/blockwise.h"

namespace hjsolve::central_upwind {

class Scheme : public Blockwise {
 public:
  /// What a run holds per node at most: five fields, tables of H's coefficients, and marks.
  static constexpr double bytes_per_node = 60;

  /// `grid` must outlive it, and so must a problem of second order. Nothing crosses the barrier of
  /// `space`, whose points the grid must be. Throws InputError.
  Scheme(const Grid& grid, const Problem& problem, const Options& options,
         const GridSpace* space = nullptr);

  void rate(const Field& u, double time, Field& result, Adaptation adaptation) override;
  [[nodiscard]] StepLimits euler_limits() const override { return limits_; }
  void constrain(Field& u, double time) override { dirichlet_.impose(u, time); }
  void constrain_stage(Field& /*u*/, double /*time*/) override {}
  void report(const Field& u, Report& report) const override;
  void persist(const Archive& archive) override;

  void start_step(const Field& u, double time, int stages, Field& rates) override;
  void for_moving(const RunReader& read) const override;
  void for_margin(const RunReader& read) const override;
  void read_rates(const Field& stage, double time, const RateReader& read) override;
  void end_step(const Field& result, double time, Field& u) override;

  /// From now on steps leave out the flat parts of u. The rate must be 0 there.
  void skip_flat_parts();
  /// Those of the latest step.
  [[nodiscard]] const MovingNodes& moving() const { return moving_; }

  /// The arithmetic operations of a rate at one node.
  [[nodiscard]] std::size_t operations() const { return program_->operations(); }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Stencil& stencil() const { return stencil_; }

  /// Null without a barrier.
  [[nodiscard]] const std::vector<ClosedLinks>* links() const {
    return walls_ ? &walls_->links() : nullptr;
  }

  /// The hull of the gradients of `u` and of all those that the scheme has followed so far.
  [[nodiscard]] Box gradients_seen(const Field& u) const;

  /// Global speeds hold for this box from now on, whatever the state.
  void freeze(const Box& gradients) { frozen_ = gradients; }

  /// What stands in the way of a proof of monotonicity, whatever the method.
  [[nodiscard]] Warnings doubts() const;

 private:
  /// The greatest values of the rate formula's `crossings`, `reaction` and `growth`.
  struct Extremes {
    double crossings = 0;
    double reaction = 0;
    /// The node of this rank at which the rate or a speed is not finite. `crossings` is then
    /// infinite on all ranks.
    std::optional<std::size_t> fault;
    double growth = 0;
    SecondOrder::Strength second_order{};
  };

  [[nodiscard]] bool has_reaction() const;
  void compile();
  void set_limits(const Extremes& extremes, double time);
  void follow_gradients(const Field& u, double time, Adaptation adaptation);
  void write_rates(const Field& u, double time, Field& result, Adaptation adaptation);
  void find_rates(const Field& u, double time, const RateReader& read, bool starts_step,
                  Adaptation adaptation);
  void prepare(double time);
  void round_values(const Field& u);
  void leave_single_precision(double time);
  Extremes sweep(const Field& u, const RateReader& read);
  Extremes sweep_with_samples(const Field& u, double time, const RateReader& read);

  const Grid& grid_;
  Formula hamiltonian_;
  /// Whether the steps are to follow the solution in time, and not only to its steady state.
  bool is_in_time_;
  /// As in `RateParts`.
  std::vector<Expr> axial_diffusion_;
  Options options_;
  Stencil stencil_;
  MovingNodes moving_;
  GridDirichlet dirichlet_;
  /// Null without a barrier.
  std::unique_ptr<WallNodes> walls_;
  /// Null for an equation of first order.
  std::unique_ptr<SecondOrder> second_order_;
  SlopeSurvey survey_;
  GradientRange gradients_;
  std::optional<Box> frozen_;
  GlobalSpeeds global_;
  std::optional<Godunov> godunov_;
  ConvexityProbe convexity_;
  bool bends_both_ways_ = false;
  std::optional<Inflections> inflections_;
  /// Marks the nodes at which the speeds are rough. Empty if there are none, or no limiter.
  std::vector<std::uint8_t> rough_;
  bool sampled_ = false;
  std::unique_ptr<StencilProgram> program_;
  /// Whether that has yet to be prepared for its first sweep.
  bool is_fresh_ = true;
  formula::Program::Scalars scalars_{};
  /// Empty in double precision.
  std::optional<RoundingWatch> rounding_;
  /// In single precision, the values whose rates are being found.
  std::vector<float> rounded_;
  std::vector<Extremes> by_task_;
  StepLimits limits_;
  /// Whether diffusion outweighs the speeds in every cell, so that u takes its Dirichlet values.
  bool is_diffusive_ = false;
};

}  // namespace hjsolve::central_upwind
