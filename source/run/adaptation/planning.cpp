#include "hjsolve/run/adaptation/planning.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/run/adaptation/adapter.h"
#include "hjsolve/run/adaptation/error_balance.h"
#include "hjsolve/run/adaptation/front_band.h"
#include "hjsolve/run/estimate/error_estimate.h"

namespace hjsolve {
namespace {

using Shortfall = AdaptationPlan::Shortfall;

// A trial aims this far below the tolerance, so that the next is likely the last.
constexpr double aim = 0.8;
// It lowers the slack by a factor between these two. A steady run gains only a level in each trial.
constexpr Interval slack_factors{0.25, 0.8};
constexpr double least_steady_factor = 0.5;
// The finest mesh is as good as reached within this factor.
constexpr double exhausted_slack = 1.1;
// Trials go on while they gain, and for at most this many beyond twice the levels.
constexpr int spare_trials = 8;
// An explicit step at its limit moves a front by less than this share of a cell.
constexpr double cells_per_limit = 0.7;
// An automatic implicit step is up to this many times that limit.
constexpr double implicit_limits = 4;

class Planner {
 public:
  Planner(Case settings, const Say& say)
      : case_(std::move(settings)),
        say_(say),
        settings_(case_.adaptation()),
        plan_(settings_.plan.value_or(AdaptationPlan{})) {}

  Case plan() {
    Adapter adapter(case_, copy_of_domain());
    settings_.root_checksum = adapter.root_checksum();
    if (case_.problem().end_time == 0) {
      if (!plan_.marks) refine_steady(adapter);
      return on_final_mesh(adapter);
    }
    if (!settings_.plan && settings_.tolerance) {
      meet_tolerance_in_time();
    } else if (!plan_.marks) {
      find_first_mesh(adapter);
    }
    return planned();
  }

 private:
  [[nodiscard]] Domain copy_of_domain() const { return Case(case_).take_domain(); }

  [[nodiscard]] Case planned() const {
    AdaptationSettings settings = settings_;
    settings.plan = plan_;
    return case_.adapted(std::move(settings));
  }

  [[nodiscard]] Case on_final_mesh(Adapter& adapter) {
    plan_.marks = adapter.next_marks();
    AdaptationSettings settings = settings_;
    settings.plan = plan_;
    settings.is_final = true;
    return case_.adapted(std::move(settings), adapter.next_domain());
  }

  // The initial state on the adapter's next mesh, which it enters.
  [[nodiscard]] Discretisation sample_on(Adapter& adapter) const {
    Discretisation made = before_any_step([&] {
      Discretisation plain = case_.discretise(adapter.next_domain());
      const Problem& problem = plain.method->problem;
      if (problem.has_bounds()) plain.space->nodal()->bounds(problem)(plain.u, 0);
      return plain;
    });
    made.space->refresh(made.u);
    adapter.enter(*made.space);
    return made;
  }

  // Halving the edges halves the explicit limit.
  [[nodiscard]] int stride_of(const Discretisation& root, int levels_left) const {
    const StepRule& rule = root.method->rule;
    const StepLimits limits = root.method->stepper->limits(root.u, 0);
    double multiple = rule.cfl.value_or(limits.monotone < infinity ? 1 : implicit_limits);
    if (rule.fixed) multiple = std::ldexp(*rule.fixed / limits.cfl_unit, levels_left);
    const double cells_across = std::ldexp(root.space->resolution(), settings_.levels);
    return static_cast<int>(
        std::clamp(std::ceil(cells_per_limit * multiple), 1.0, std::min(cells_across, 1e6)));
  }

  // Leaves the state on the last mesh but one in `latest`, unless that has not changed.
  void refine_initial(Adapter& adapter, Discretisation& latest) {
    adapter.follow(plan_, latest.method->scaling.order);
    for (int levels = 1; levels <= settings_.levels; ++levels) {
      if (!adapter.propose_first(latest.u, levels, false)) return;
      if (levels < settings_.levels) latest = sample_on(adapter);
    }
  }

  void find_first_mesh(Adapter& adapter) {
    Discretisation latest = sample_on(adapter);
    const bool may_choose = !settings_.plan && settings_.focus == Focus::Auto;
    if (!settings_.plan) {
      const Problem& problem = case_.problem();
      plan_.focus = settings_.focus;
      if (may_choose)
        plan_.focus = is_homogeneous(problem, latest.space->data_samples(problem.boundary).inside)
                          ? Focus::Front
                          : Focus::Error;
      plan_.stride = stride_of(latest, settings_.levels - adapter.finest_level());
    }
    refine_initial(adapter, latest);
    // A small set shows only once the cells around it are small.
    if (may_choose && plan_.focus == Focus::Front && !has_zero_level(*latest.space, latest.u)) {
      plan_.focus = Focus::Error;
      refine_initial(adapter, latest);
    }
    plan_.marks = adapter.next_marks();
  }

  [[nodiscard]] std::optional<ErrorEstimate> judge(const Session& session) {
    EstimateRequest request;
    request.insists = true;
    std::optional<ErrorEstimate> found =
        estimate_error(session, session.report(), request).estimate;
    plan_.estimate = found ? found->l1 : 0;
    say_(fmt::format(
        "trial       {} nodes: {}", session.space().numbering().total,
        found ? fmt::format("the mean error is about {:.2g}", plan_.estimate) : "no estimate"));
    return found;
  }

  // Whether the trials are over. If not, lowers the plan's slack from `slack`, that of this one.
  bool concludes(const std::optional<ErrorEstimate>& found, double slack, int number,
                 double least_factor) {
    const double tolerance = settings_.tolerance.value_or(infinity);
    if (found && found->l1 <= tolerance) return true;
    if (found && found->of_controls + found->of_stopping + found->of_clock > tolerance) {
      plan_.shortfall = Shortfall::NotOfCells;
      // The cells are then made no finer than helps.
      if (found->l1 < 2 * (found->of_controls + found->of_stopping + found->of_clock)) return true;
    }
    const bool is_exhausted = slack <= exhausted_slack;
    if (is_exhausted || number >= 2 * settings_.levels + spare_trials) {
      if (plan_.shortfall == Shortfall::None)
        plan_.shortfall = !found ? Shortfall::NoEstimate
                                 : (is_exhausted ? Shortfall::Levels : Shortfall::Stalled);
      return true;
    }
    plan_.shortfall = Shortfall::None;
    const double factor =
        found ? std::pow(aim * tolerance / found->l1, 1 / std::max(found->order, 1.0)) : 0;
    plan_.slack = std::max(1.0, slack * std::clamp(factor, least_factor, slack_factors.upper));
    return false;
  }

  void meet_tolerance_in_time() {
    plan_.focus = Focus::Error;
    plan_.slack = std::ldexp(1, settings_.levels);
    for (int number = 1;; ++number) {
      plan_.marks.reset();
      Session session(planned());
      session.run();
      plan_.marks = session.settings().adaptation().plan.value_or(plan_).marks;
      if (concludes(judge(session), plan_.slack, number, slack_factors.lower)) return;
    }
  }

  void refine_steady(Adapter& adapter) {
    plan_.focus = settings_.focus == Focus::Front ? Focus::Front : Focus::Error;
    for (int number = 1; settings_.tolerance || number <= settings_.levels; ++number) {
      Session session(on_final_mesh(adapter));
      session.run();
      adapter.enter(session.space());
      if (settings_.tolerance) {
        const double slack = ErrorBalance(settings_.levels, 1, case_.time().steady)
                                 .present_slack(adapter.present(), session.u());
        if (concludes(judge(session), slack, number, least_steady_factor)) return;
      }
      adapter.follow(plan_, session.method().scaling.order);
      if (adapter.propose_first(session.u(), std::min(number, settings_.levels), true)) continue;
      if (settings_.tolerance)
        plan_.shortfall = plan_.estimate > 0 ? Shortfall::Stalled : Shortfall::NoEstimate;
      return;
    }
  }

  Case case_;
  const Say& say_;
  AdaptationSettings settings_;
  AdaptationPlan plan_;
};

}  // namespace

Case plan_adaptation(Case settings, const Say& say) {
  if (settings.adaptation().levels == 0 || settings.adaptation().is_final) return settings;
  return Planner(std::move(settings), say).plan();
}

}  // namespace hjsolve
