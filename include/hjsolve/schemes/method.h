// A method: one scheme, set up for one problem on one space, with what advances it.
//
// A method that steps in time provides a stepper and a step rule. One that solves for the steady
// state provides a solver. The session adds bounds, output and checkpoints to either.
#pragma once

#include <map>
#include <memory>

#include <functional>
#include "hjsolve/base/warnings.h"
#include "hjsolve/schemes/monotonicity.h"
#include "hjsolve/schemes/scaling.h"
#include "hjsolve/spaces/nodal_space.h"
#include "hjsolve/spaces/space.h"
#include "hjsolve/time/discounted_solver.h"
#include "hjsolve/time/progress.h"
#include "hjsolve/time/semi_discrete.h"
#include "hjsolve/time/step_rule.h"
#include "hjsolve/time/time_settings.h"

namespace hjsolve {

/// What a solver that follows waves from their sources can tell beside u. All ranks must make each
/// call.
class TravelTimes {
 public:
  virtual ~TravelTimes() = default;

  /// At each unknown, the place in Boundary/Sources of the one that arrives first, or -1.
  [[nodiscard]] virtual Field first_sources(const Field& u) const = 0;

  /// For each source, u at each of the points if it were the only one.
  [[nodiscard]] virtual std::vector<std::vector<double>> table(
      const std::vector<Position>& receivers, const Solver::Observer& after_source) const = 0;
};

class Method {
 public:
  virtual ~Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;

  /// Sets the prescribed values of `u` at that time.
  virtual void constrain(Field& /*u*/, double /*time*/) {}

  /// Sees the state that the first step starts from, which keeps to the problem's bounds.
  virtual void start(const Field& /*u*/) {}

  /// Sees the state after each step that stands, and the bounds that the solution keeps to.
  /// Returns, on all ranks, whether it has changed `u`.
  virtual bool after_step(Field& /*u*/, double /*time*/, const Interval& /*bounds*/) {
    return false;
  }

  /// What Newton's method needs to find the steady state of a discounted problem.
  virtual DiscountedSchemes discounted_schemes() { return {}; }

  /// Saves or loads what the scheme carries from step to step. The stepper keeps its own state.
  virtual void persist(const Archive& /*archive*/, Field& /*u*/) {}

  /// Saves or loads what it has noticed so far, which a method on the next adapted mesh takes over.
  virtual void persist_history(const Archive& /*archive*/) {}

  /// Adds the scheme's figures and warnings for the state `u`. The solver's come after them.
  virtual void report(const Field& /*u*/, double /*time*/, Report& /*report*/) const {}
  /// Adds what it has to say of the values at these positions.
  virtual void report_on_probes(const Field& /*u*/, double /*time*/,
                                const std::vector<Position>& /*probes*/, Report& /*report*/) const {
  }
  /// Adds those that come after the solver's.
  virtual void report_last(const Field& /*u*/, Report& /*report*/) const {}
  /// Adds the error that comes from sampling the controls, if they are sampled.
  void report_controls(const Space& space, const Field& u, double time, Report& report) const;

  /// What the summary records at each output time, by name.
  [[nodiscard]] virtual std::map<std::string, double> measures(const Field& /*u*/,
                                                               double /*time*/) const {
    return {};
  }

  /// Null unless the method follows waves from their sources.
  [[nodiscard]] virtual const TravelTimes* travel_times() const { return nullptr; }

  /// How many values of other ranks this rank needs for one stage.
  [[nodiscard]] virtual std::size_t halo() const { return 0; }

  /// Whether a step from the initial state `u` is monotone. It may leave the method unfit to run.
  /// A method without a check of its own gives its step limit, and no verdict.
  virtual Monotonicity check_monotonicity(const Field& u, Progress& progress);

  /// The problem as the method solves it, which may have finite stand-ins for infinite data.
  Problem problem;
  TimeSettings time_settings;

  /// Exactly one of these two is set.
  std::unique_ptr<Stepper> stepper;
  std::unique_ptr<Solver> steady_solver;
  StepRule rule;

  /// The name of the integrator, or of the steady solver.
  std::string integrator;
  /// What auto picked for this problem in earlier releases, if `persist` can go on from their
  /// checkpoints. It may replace the steady solver to do so.
  std::string former_integrator;
  /// What each of the scheme's keys came to, by its name in summary.json.
  std::vector<std::pair<std::string, std::string>> choices;
  /// What the user should know about the data, and the warnings that need no run.
  std::vector<std::string> notes;
  Warnings warnings;
  Scaling scaling;
  /// Whether the scheme carries a region of equal values along without blurring it.
  bool keeps_plateaus = false;
  /// Makes u the signed distance to its zero level. It is set if the problem asks for that. All
  /// ranks must call it.
  std::function<void(Field& u)> redistance;
  /// The values of the controls, if the scheme tries one after another in the place of H.
  std::vector<ControlValues> tried_controls;

 protected:
  Method(Problem posed, TimeSettings time)
      : problem(std::move(posed)), time_settings(std::move(time)) {}

  /// The steps that the problem's data call for on this space, whatever the user has set.
  [[nodiscard]] StepRule automatic_rule(const Space& space) const;
  /// Sets `rule` to those steps, under the user's step or CFL number.
  void choose_rule(const Space& space);

  /// Sets the stepper, or the steady solver, of a scheme for an equation that is not plain. `order`
  /// is that of its explicit steps. The rule must have been chosen, and the scheme must outlive
  /// them.
  void step_whole_equation(SemiDiscrete& scheme, const NodalSpace& space, const Field& u,
                           int order);
  /// Whether that has left the choice between explicit and stabilised steps to their cost.
  [[nodiscard]] bool steps_by_stiffness() const {
    return problem.is_of_second_order() && time_settings.integrator == nullptr;
  }
  /// Limits the verdict of a check, which was made on explicit steps, to those.
  void qualify_for_stabilised_steps(Monotonicity& result) const;
  /// The step that a check of monotonicity looks at.
  [[nodiscard]] double first_step(const StepLimits& limits) const;

  /// Notes the controls whose optimum is sampled, for a scheme that takes a control problem's H.
  void note_sampled_controls();

 private:
  /// Null for an equation of first order.
  std::unique_ptr<SemiDiscrete> bounded_;
};

/// A problem made discrete. The method refers to the space.
struct Discretisation {
  std::unique_ptr<Space> space;
  /// The initial state.
  Field u;
  std::unique_ptr<Method> method;
};

/// Makes a method of the type `Kind`, whose constructor takes the space, the field that it is to
/// set to the initial state, and then the `arguments`.
template <typename Kind, typename SpaceType, typename... Arguments>
Discretisation discretise_with(std::unique_ptr<SpaceType> space, const Arguments&... arguments) {
  Discretisation result;
  result.method = std::make_unique<Kind>(*space, result.u, arguments...);
  result.space = std::move(space);
  return result;
}

}  // namespace hjsolve
