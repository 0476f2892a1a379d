#include "hjsolve/run/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/analysis/resting_cost.h"
#include "hjsolve/analysis/set_faults.h"
#include "hjsolve/analysis/unreachable.h"
#include "hjsolve/analysis/value_faults.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/run/adaptation/adapter.h"
#include "hjsolve/run/ellipticity.h"
#include "hjsolve/run/output_section.h"
#include "hjsolve/schemes/registry.h"

namespace hjsolve {
namespace {

// The values are held against their bounds after every so many steps, and at each output time.
constexpr std::size_t steps_per_check = 8;
// A redistancing that falls within this share of its interval of an output time is made at that.
constexpr double time_rounding = 1e-6;

bool has_chosen_steps(const TimeSettings& time) {
  return time.step || time.cfl || time.integrator != nullptr;
}

bool has_chosen_scheme(const Case& settings) {
  return settings.parameters().any_set(scheme_keys()) || has_chosen_steps(settings.time());
}

bool has_direct_way(const Method& method) {
  const Problem& problem = method.problem;
  return method.time_settings.until_settled && !has_chosen_steps(method.time_settings) &&
         problem.split_discount() > 0 && !problem.has_bounds() &&
         problem.varying_in_time() == nullptr;
}

// Only if each level of u moves by itself does the zero level not depend on the others.
void warn_of_redistancing(const Space& space, Method& method) {
  const Problem& problem = method.problem;
  if (problem.redistancing_interval == 0 ||
      is_homogeneous(problem, space.data_samples(problem.boundary).inside))
    return;
  method.warnings.add(
      "redistancing",
      "the levels of u do not move each by itself under this equation, so redistancing changes "
      "how the zero level moves. Set Time/Reinitialise = never, unless that is meant.");
}

void require_free_unknown(const Space& space, const Field& u, const Problem& problem) {
  const std::vector<std::size_t>& closed = space.impassable();
  const auto owned_end = std::lower_bound(closed.begin(), closed.end(), u.owned());
  if (!problem.impassable ||
      on_any_rank(static_cast<std::size_t>(owned_end - closed.begin()) < u.owned()))
    return;
  refuse(problem.impassable->origin(),
         fmt::format("'{}' leaves no node free. It must be positive in the walls alone: check its "
                     "sign, or use smaller cells.",
                     problem.impassable->text()));
}

}  // namespace

Session::Stage::Stage(const Case& settings, Domain domain) {
  const bool is_continued = domain.continuation.has_value();
  const double start = is_continued ? domain.continuation->time : 0;
  static_cast<Discretisation&>(*this) = settings.discretise(std::move(domain));
  require_free_unknown(*space, u, method->problem);
  if (method->problem.is_of_second_order() && space->nodal() != nullptr)
    bends = std::make_unique<OpenBends>(method->problem, *space->nodal());
  if (method->steady_solver) {
    solver = method->steady_solver.get();
    method->start(u);
    return;
  }
  const Problem& problem = method->problem;
  if (const NodalSpace* const nodal = space->nodal()) {
    const SetSearch search{problem, *nodal, u, method->keeps_plateaus};
    if (!is_continued) {
      method->warnings.append(check_target(search));
      method->warnings.append(check_obstacle(search));
    }
    if (problem.has_bounds()) bounds = nodal->bounds(problem);
  }
  if (problem.has_bounds() || problem.split_discount() > 0) {
    project(u, start);
    projected = std::make_unique<Projected>(
        *method->stepper, problem.split_discount(),
        [this](Field& values, double time) { project(values, time); }, problem.has_bounds());
  }
  StepRule rule = method->rule;
  rule.waits_for_set = problem.has_bounds();
  rule.discount = problem.discount;
  rule.decays_fast = !problem.is_plain();
  rule.tolerance = method->time_settings.tolerance;
  if (method->time_settings.until_settled)
    rule.most_steps_to_settle = steps_to_settle(space->resolution());
  loop = std::make_unique<TimeLoop>(projected ? *projected : *method->stepper, rule);
  solver = loop.get();
  if (is_continued) return;
  const bool is_autonomous = problem.varying_in_time() == nullptr;
  if (problem.obstacle && problem.is_plain() && is_autonomous && problem.discount == 0 &&
      !problem.has_running_cost())
    creep = std::make_unique<CreepWatch>(u, space->resolution());
  if (!problem.is_conservation_law)
    check = std::make_unique<BoundsCheck>(problem, *space, u, has_chosen_scheme(settings));
  if (bends) bends->observe(u, 0);
  if (problem.has_value_in_hamiltonian && problem.end_time > 0)
    check_values_at_start(problem, *space->nodal(), u, check->bounds(problem.end_time),
                          method->notes, method->warnings);
  warn_of_redistancing(*space, *method);
  method->start(u);
}

void Session::Stage::project(Field& values, double time) const {
  method->constrain(values, time);
  if (bounds) bounds(values, time);
  space->refresh(values);
}

Session::Session(Case settings, const Say& say) : case_(plan_adaptation(std::move(settings), say)) {
  const AdaptationSettings& adaptation = case_.adaptation();
  if (adaptation.plan && !adaptation.is_final)
    adapter_ = std::make_unique<Adapter>(case_, case_.take_domain());
  enter(before_any_step([&] {
    return std::make_unique<Stage>(case_, adapter_ ? adapter_->next_domain() : case_.take_domain());
  }));
  if (!adapter_ || !adaptation.plan) return;
  adapter_->follow(*adaptation.plan, method().scaling.order);
  adapter_->enter(space());
  adapter_->start(u());
}

Session::~Session() = default;

void Session::enter(std::unique_ptr<Stage> stage) {
  stage_ = std::move(stage);
  // Another mesh has other parts.
  if (case_.adaptation().levels == 0) case_.fields().keep_own_parts(space());
  if (!stage_->loop) return;
  stage_->loop->watch([this](Field& state, double time) { return act(state, time); });
  if (!has_direct_way(method())) return;
  stage_->discounted = std::make_unique<DiscountedSolver>(
      *stage_->loop, problem().discount, space().resolution(), [this] {
        const auto needs_steps = [](const Action* action) { return action->needs_steps(); };
        if (std::any_of(actions_.begin(), actions_.end(), needs_steps)) return DiscountedSchemes{};
        DiscountedSchemes schemes = stage_->method->discounted_schemes();
        if (stage_->check) schemes.bounds = stage_->check->bounds(stage_->discounted->horizon());
        return schemes;
      });
  stage_->solver = stage_->discounted.get();
}

double Session::horizon() const {
  const DiscountedSolver* const direct = stage_->discounted.get();
  return direct != nullptr && direct->is_solved_directly() ? direct->horizon() : time();
}

bool Session::has_settled() const {
  return solver().has_settled() && !solver().creeps() &&
         !(stage_->creep && stage_->creep->has_crept());
}

void Session::run(const Listener& listener) {
  const double end_time = problem().end_time;
  for (const double target : output_times(end_time, case_.frames())) {
    if (has_settled_) break;
    // A resumed run has passed some of the output times.
    if (target <= last_output_time_ || (end_time > 0 && target < time())) continue;
    advance_to(target, listener.after_step);
    listener.at_output_time();
    last_output_time_ = target;
    has_settled_ = solver().has_settled();
  }
}

void Session::advance_to(double time, const Solver::Observer& after_step) {
  const double interval = problem().redistancing_interval;
  while (interval > 0) {
    const double next = static_cast<double>(redistancings_ + 1) * interval;
    if (next > time + time_rounding * interval) break;
    step_to(next < time - time_rounding * interval ? next : time, after_step);
    stage_->method->redistance(u());
    stage_->project(u(), this->time());
    if (stage_->check) stage_->check->give_up();
    ++redistancings_;
  }
  step_to(time, after_step);
}

void Session::step_to(double time, const Solver::Observer& after_step) {
  if (stage_->check) stage_->check->give_up_if_changed(u());
  do {
    if (adapter_ && adapter_->is_due() && this->time() < time) adapt();
    stage_->solver->advance_to(u(), time, after_step);
  } while (adapter_ && adapter_->is_due() && this->time() < time && !solver().has_settled());
  while (next_domain_) {
    Domain domain = std::move(*next_domain_);
    next_domain_.reset();
    move_to(std::move(domain));
    stage_->solver->advance_to(u(), time, after_step);
  }
  if (stage_->bends) stage_->bends->observe(u(), this->time());
  if (method().steady_solver) u() = space().masked(std::move(u()));
  if (!stage_->check) return;
  // The method has seen no step of a direct solver.
  if (horizon() != this->time())
    stage_->method->after_step(u(), horizon(), stage_->check->bounds(horizon()));
  stage_->check->accept(u());
  stage_->check->check(u(), horizon());
}

TimeLoop::Outcome Session::act(Field& state, double time) {
  TimeLoop::Outcome outcome = TimeLoop::Outcome::Unchanged;
  BoundsCheck* const check = stage_->check.get();
  if (stage_->method->after_step(
          state, time, check != nullptr ? check->bounds(time) : Interval{-infinity, infinity})) {
    stage_->project(state, time);
    outcome = TimeLoop::Outcome::Changed;
  }
  if (check != nullptr && solver().steps() % steps_per_check == 0) check->check(state, time);
  if (solver().steps() % steps_per_check == 0 && problem().has_varying_coefficients())
    require_ellipticity(problem(), *space().nodal(), time);
  if (stage_->creep) stage_->creep->observe(state, time);
  for (Action* action : actions_) {
    Change change = action->after_step(state, time);
    if (change.values) {
      if (check != nullptr) check->give_up();
      space().refresh(state);
      outcome = TimeLoop::Outcome::Changed;
    }
    if (change.domain) next_domain_ = std::move(change.domain);
  }
  if (adapter_) adapter_->after_step(state, time);
  return next_domain_ || (adapter_ && adapter_->is_due()) ? TimeLoop::Outcome::Interrupt : outcome;
}

void Session::move_to(Domain domain) { move_to(case_, std::move(domain)); }

void Session::move_to(Case settings) {
  Domain domain = settings.take_domain();
  move_to(settings, std::move(domain));
  case_ = std::move(settings);
}

// The new stage is set up for the initial data, as a run on it alone would be, and only then is
// given the present state.
void Session::move_to(const Case& settings, Domain domain) {
  if (adapter_ || settings.adaptation().levels > 0)
    throw InputError(
        "a run that adapts its mesh moves to no other domain. Set Adaptation/Levels = 0.");
  if (is_distributed())
    throw InputError("a run moves to another space on one rank only. Start it without mpirun.");
  if (domain.dimension != space().dimension() || settings.time().steady != case_.time().steady) {
    throw InputError(
        fmt::format("a run cannot move to another kind of problem. Give a domain in {} "
                    "dimension(s), and keep Time/End time.",
                    space().dimension()));
  }
  auto next = before_any_step([&] { return std::make_unique<Stage>(settings, std::move(domain)); });
  if (!actions_.empty() && space().nodal() != nullptr && next->space->nodal() == nullptr) {
    throw InputError(
        fmt::format("{} has no nodes for this run's derived output. Choose another scheme.",
                    settings.scheme()));
  }

  const auto carry = [&](const Field& field) { return transfer(space(), field, *next->space); };
  const Field carried = carry(u());
  for (std::size_t i = 0; i < carried.size(); ++i) {
    // Where a steady state is infinite, the new solver starts from its own guess.
    if (std::isfinite(carried[i])) next->u[i] = carried[i];
  }
  next->project(next->u, time());
  if (next->check && stage_->check) next->check->take_over(*stage_->check, next->u);
  if (next->loop) next->loop->take_over(*stage_->loop);
  for (Action* action : actions_) action->follow(carry, next->space->masked(next->u));
  earlier_warnings_ = report().warnings;
  ++moves_;
  enter(std::move(next));
}

std::optional<Errors> Session::errors() const {
  const std::optional<Formula>& exact = problem().exact_solution;
  if (!exact) return std::nullopt;
  return measure_errors(space(), u(), *exact, time());
}

Warnings Session::setup_warnings() const {
  Warnings warnings = case_.parameters().warnings();
  warnings.append(space().description().warnings);
  warnings.append(method().warnings);
  warnings.append(warn_of_shortfall(case_.adaptation()));
  return warnings;
}

Report Session::report(const std::vector<Position>& probes) const {
  Report result{{}, setup_warnings()};
  method().report(u(), time(), result);
  method().report_on_probes(u(), time(), probes, result);
  solver().report(result);
  if (stage_->check) stage_->check->report(result);
  if (stage_->creep) stage_->creep->report(result);
  const bool is_steady = case_.time().steady || case_.time().until_settled;
  if (stage_->bends) stage_->bends->report(is_steady ? infinity : time(), result);
  if (problem().has_value_in_hamiltonian)
    check_values(problem(), *space().nodal(), u(), time(), is_steady, result);
  if (horizon() != time() && space().nodal() != nullptr)
    check_resting_cost(*space().nodal(), problem(), u(), result);
  method().report_last(u(), result);
  method().report_controls(space(), u(), time(), result);
  if (problem().redistancing_interval > 0)
    result.figures["redistancings"] = static_cast<double>(redistancings_);
  if (case_.time().steady) report_unreachable(space(), u(), result);
  if (case_.adaptation().levels > 0)
    result.figures["most_unknowns"] = static_cast<double>(space().numbering().total);
  if (adapter_) adapter_->report(result);
  result.warnings.append(earlier_warnings_.without(result.warnings));
  return result;
}

std::vector<std::string> Session::notes() const {
  if (first_notes_) return *first_notes_;
  std::vector<std::string> lines = describe_slices(case_.grid_output(), space().dimension());
  for (const auto* more : {&space().description().notes, &method().notes})
    lines.insert(lines.end(), more->begin(), more->end());
  if (const std::string note = note_on_adaptation(case_.adaptation()); !note.empty())
    lines.push_back(note);
  return lines;
}

std::string Session::describe_scheme() const {
  std::string text = case_.scheme();
  for (auto [name, value] : method().choices) {
    std::replace(name.begin(), name.end(), '_', ' ');
    text += fmt::format(", {} {}", name, value);
  }
  return text;
}

// These names are part of the checkpoint format.
void Session::persist(const Archive& archive) {
  if (adapter_) {
    if (adapter_->persist_mesh(archive.part("adaptation"))) {
      enter_next_mesh([&](const Space& next) {
        Warnings repeated;
        return next.sample(case_.problem().initial_value, repeated);
      });
    }
    adapter_->persist(archive.part("adaptation"));
    archive.keep("adaptation/updates", surplus_updates_);
  }
  archive.keep("run/progress", last_output_time_, has_settled_);
  if (problem().redistancing_interval > 0) archive.keep("run/redistancings", redistancings_);
  archive.keep_field("u", u());
  stage_->method->persist(archive.part("scheme"), u());
  if (method().steady_solver) stage_->solver = method().steady_solver.get();
  stage_->solver->persist(archive.part("solver"));
  if (stage_->check) stage_->check->persist(archive.part("bounds"), u());
  if (stage_->creep) stage_->creep->persist(archive.part("creep"));
  if (stage_->bends) stage_->bends->persist(archive.part("open"));
}

}  // namespace hjsolve
