// A session: the one driver of a run. It advances an equation on a space by a method, with actions
// between the steps, and can go on in another space with another method.
//
// Unknowns are this rank's. All ranks must make each call that advances or reads the solution.
#pragma once

#include "hjsolve/actions/action.h"
#include "hjsolve/actions/bounds_check.h"
#include "hjsolve/actions/creep_watch.h"
#include "hjsolve/actions/open_bends.h"
#include "hjsolve/analysis/errors.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/run/adaptation/planning.h"
#include "hjsolve/run/case.h"
#include "hjsolve/spaces/nodal_space.h"
#include "hjsolve/time/projected.h"
#include "hjsolve/time/time_loop.h"

namespace hjsolve {

class Adapter;

class Session {
 public:
  /// What `run` tells its caller.
  struct Listener {
    Solver::Observer after_step;
    Solver::Observer at_output_time;
  };

  /// Sets up the first step. Throws InputError, also if a formula has no finite value at the start.
  /// An adaptive run may first make trial runs, which it tells of, and which may throw RunError.
  explicit Session(
      Case settings, const Say& say = [](const std::string&) {});
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // Each of these throws RunError if the run fails.

  /// Goes through the output times that are left, to the end or until u has settled.
  void run(const Listener& listener = {[] {}, [] {}});
  /// Goes straight to that time. A steady run goes to its steady state.
  void advance_to(
      double time, const Solver::Observer& after_step = [] {});
  /// Goes straight to the end, without stopping at the output times.
  void finish() { advance_to(problem().end_time); }

  /// Has the action see each step from now on. It must outlive the steps.
  void attach(Action& action) { actions_.push_back(&action); }

  /// Builds a new space and method on that domain, and carries u, the clock and the actions over.
  /// References to the old space, method and solver end. It works on one rank. Throws InputError,
  /// and then leaves the session as it was.
  void move_to(Domain domain);
  /// The same with the domain, the scheme and the settings of another case of the same problem.
  void move_to(Case settings);
  /// How often the session has moved so. Adaptation does not count.
  [[nodiscard]] int moves() const { return moves_; }

  [[nodiscard]] const Case& settings() const { return case_; }
  [[nodiscard]] const Space& space() const { return *stage_->space; }
  [[nodiscard]] const Method& method() const { return *stage_->method; }
  [[nodiscard]] const Problem& problem() const { return method().problem; }
  [[nodiscard]] const Solver& solver() const { return *stage_->solver; }
  [[nodiscard]] const Field& u() const { return stage_->u; }
  [[nodiscard]] Field& u() { return stage_->u; }
  [[nodiscard]] double time() const { return solver().time(); }
  /// How many times an unknown has been evaluated, on all meshes.
  [[nodiscard]] double updates() const {
    return static_cast<double>(solver().stages()) * static_cast<double>(space().numbering().total) +
           surplus_updates_;
  }
  /// The time that u is the state at. For a steady state that was found without steps, it is one
  /// after which the initial value would no longer matter.
  [[nodiscard]] double horizon() const;
  /// Whether u has stopped changing, and does not creep.
  [[nodiscard]] bool has_settled() const;
  /// Whether the last output time has been reached, or u has settled.
  [[nodiscard]] bool is_complete() const {
    return has_settled_ || last_output_time_ >= problem().end_time;
  }

  /// The solution at each position; empty outside the domain.
  [[nodiscard]] std::vector<std::optional<double>> values_at(
      const std::vector<Position>& positions) const {
    return space().values_at(u(), positions);
  }
  /// The errors against the exact solution at this time, if the problem has one.
  [[nodiscard]] std::optional<Errors> errors() const;
  [[nodiscard]] std::map<std::string, double> measures() const {
    return method().measures(u(), time());
  }
  /// All figures and warnings so far, with those on the values at the probes.
  [[nodiscard]] Report report(const std::vector<Position>& probes = {}) const;
  /// The warnings that need no run.
  [[nodiscard]] Warnings setup_warnings() const;
  /// What the user should know about the output, the domain and the data.
  [[nodiscard]] std::vector<std::string> notes() const;
  /// The scheme's name, followed by what its keys came to.
  [[nodiscard]] std::string describe_scheme() const;

  /// It leaves the session unfit to run.
  Monotonicity check_monotonicity(Progress& progress);

  /// Saves or loads all that the next step depends on, apart from the actions.
  void persist(const Archive& archive);

 private:
  /// All that belongs to one space, and is built anew when the session moves.
  struct Stage : Discretisation {
    /// On a domain with a continuation, it has no check and no watch for creep.
    Stage(const Case& settings, Domain domain);

    /// Sets the prescribed values, the bounds and the ghosts.
    void project(Field& values, double time) const;

    NodalSpace::Bounds bounds;
    /// Null in a steady run, and for a conservation law.
    std::unique_ptr<BoundsCheck> check;
    std::unique_ptr<Projected> projected;
    /// Null in a steady run.
    std::unique_ptr<TimeLoop> loop;
    /// Null unless the run is for the steady state of a discounted problem.
    std::unique_ptr<DiscountedSolver> discounted;
    /// Null without an obstacle.
    std::unique_ptr<CreepWatch> creep;
    /// Null for an equation of first order.
    std::unique_ptr<OpenBends> bends;
    /// The loop, the discounted solver, or the method's steady solver.
    Solver* solver = nullptr;
  };

  void enter(std::unique_ptr<Stage> stage);
  void move_to(const Case& settings, Domain domain);
  /// Goes to that time, which no redistancing comes before.
  void step_to(double time, const Solver::Observer& after_step);
  /// Goes on with the mesh that the adapter proposes, if that is another.
  void adapt();
  /// Enters the adapter's next mesh with that state, and returns the stage that it has left.
  std::unique_ptr<Stage> enter_next_mesh(const std::function<Field(const Space&)>& state);
  TimeLoop::Outcome act(Field& state, double time);

  Case case_;
  std::unique_ptr<Stage> stage_;
  /// Null unless the mesh changes between steps.
  std::unique_ptr<Adapter> adapter_;
  /// The notes on the data, once the run has left its first mesh.
  std::optional<std::vector<std::string>> first_notes_;
  std::vector<Action*> actions_;
  /// The domain that an action has asked for, until the loop has returned.
  std::optional<Domain> next_domain_;
  int moves_ = 0;
  /// The node updates so far, less the stages so far times the present unknowns.
  double surplus_updates_ = 0;
  /// The warnings of the stages that the session has left.
  Warnings earlier_warnings_;
  double last_output_time_ = -infinity;
  bool has_settled_ = false;
  std::size_t redistancings_ = 0;
};

}  // namespace hjsolve
