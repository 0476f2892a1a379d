// A run of central-upwind or lax-friedrichs, under a Runge-Kutta method that suits its order.
#pragma once

#include "hjsolve/schemes/central_upwind/keys.h"
#include "hjsolve/schemes/central_upwind/narrow_band.h"
#include "hjsolve/schemes/central_upwind/open_limits.h"
#include "hjsolve/schemes/central_upwind/scheme.h"
#include "hjsolve/schemes/common/inflow_watch.h"
#include "hjsolve/schemes/method.h"
#include "hjsolve/spaces/grid/grid_space.h"

namespace hjsolve::central_upwind {

class UpwindMethod final : public Method {
 public:
  UpwindMethod(const GridSpace& space, Field& u, const Problem& posed, const TimeSettings& time,
               const Choices& given);

  void constrain(Field& u, double time) override { scheme_.constrain(u, time); }
  DiscountedSchemes discounted_schemes() override;
  void start(const Field& u) override;
  void persist(const Archive& archive, Field& u) override;
  void report(const Field& u, double time, Report& report) const override;
  bool after_step(Field& u, double time, const Interval& bounds) override;
  void report_on_probes(const Field& u, double time, const std::vector<Position>& probes,
                        Report& report) const override;
  [[nodiscard]] std::size_t halo() const override { return scheme_.stencil().halo(); }
  Monotonicity check_monotonicity(const Field& u, Progress& progress) override;

 private:
  [[nodiscard]] bool gains_by_skipping(const Field& u) const;
  /// Whether H has been seen to bend both ways, over the gradients up to the state `u`.
  [[nodiscard]] bool is_not_convex(const Field& u, double time) const;
  [[nodiscard]] Box gradients_of_problem(Field u, Progress& progress) const;
  [[nodiscard]] std::vector<std::string> obstacles_to_proof(const Monotonicity& result) const;

  const GridSpace& space_;
  /// Whether H is provably convex or concave in p.
  bool one_way_;
  bool has_free_choice_;
  Scheme scheme_;
  Box first_gradients_{};
  std::optional<BandWatch> band_;
  /// Null until `start`.
  std::unique_ptr<InflowWatch> inflow_;
  std::unique_ptr<OpenLimits> open_limits_;
};

}  // namespace hjsolve::central_upwind
