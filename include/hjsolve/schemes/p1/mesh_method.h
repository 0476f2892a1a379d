// A run of p1 or p1-filtered: steps in time, a march to the steady state, or travel times.
#pragma once

#include "hjsolve/schemes/method.h"
#include "hjsolve/schemes/p1/scheme.h"
#include "hjsolve/schemes/p1/whole_scheme.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve::p1 {

class FourthOrder;

struct Options {
  /// In time, where u is smooth.
  [[nodiscard]] int order() const { return is_fourth_order ? 4 : (is_filtered ? 2 : 1); }

  bool is_filtered = false;
  ViscosityChoice viscosity;
  /// The viscosity as the summary gives it: a word or the number.
  std::string viscosity_name = "edge";
  /// Whether the user has left the viscosity to the program, which may then do without one.
  bool automatic_viscosity = true;
  /// Whether the filter has the accurate rate of fourth order, and not that of second.
  bool is_fourth_order = false;
};

Key viscosity_key();

class MeshMethod final : public Method {
 public:
  MeshMethod(const SimplexSpace& space, Field& u, const Problem& posed, const TimeSettings& time,
             Options options, const std::optional<Domain::Continuation>& continuation = {});

  void constrain(Field& u, double time) override {
    if (scheme_) scheme_->constrain(u, time);
  }
  bool after_step(Field& u, double time, const Interval& bounds) override;
  DiscountedSchemes discounted_schemes() override;
  void persist(const Archive& archive, Field& u) override;
  void persist_history(const Archive& archive) override { scheme_->persist_history(archive); }
  void report(const Field& u, double time, Report& report) const override;
  [[nodiscard]] std::size_t halo() const override { return space_.mesh.ghosts.remote(); }
  Monotonicity check_monotonicity(const Field& u, Progress& progress) override;

 private:
  void describe_scaling();
  void make_scheme(Field& u);
  /// Makes the scheme, and keeps its viscosity away from the point sources if it can.
  void start_scheme(Field& u);
  /// Names the parts of the initial set that are too small, and keeps them from vanishing.
  void guard_thin_sets(const Field& u);
  void look_at_initial_data(Field& u);
  void choose_stepper(Field& u);
  void choose_whole_stepper(WholeScheme& whole, const Field& u);
  /// Makes each step explicit or implicit, whichever is clearly cheaper.
  void step_by_cost(const Field& u);
  void set_up_steady(Field& u);
  void march_to_steady(Field& u);
  /// It also has the scheme admit the values that u takes.
  [[nodiscard]] Box gradients_of_problem(Field u, Progress& progress);
  /// Adds what the terms of second order have against a proof, with a counterexample if they can.
  void check_second_order(Stepper& checked, const Field& u, Monotonicity& result);

  const SimplexSpace& space_;
  Options options_;
  /// The time of the state that the method starts from.
  double start_time_ = 0;
  /// Whether auto has picked the upwind rate for a discounted steady state.
  bool has_gone_upwind_ = false;
  /// Null if travel times are found without a viscous scheme.
  std::unique_ptr<Scheme> scheme_;
  /// That scheme with the rest of the equation; null if the equation is plain.
  std::unique_ptr<WholeScheme> whole_;
  /// The same scheme, if it is of that kind.
  const FourthOrder* fourth_order_ = nullptr;
  /// False in a run that was resumed with the former integrator.
  bool keeps_choice_ = true;
};

}  // namespace hjsolve::p1
