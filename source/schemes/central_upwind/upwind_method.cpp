#include "hjsolve/schemes/central_upwind/upwind_method.h"

#include <fmt/format.h>

#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/schemes/central_upwind/coarse_guess.h"
#include "hjsolve/schemes/central_upwind/defects.h"
#include "hjsolve/schemes/central_upwind/first_order.h"
#include "hjsolve/schemes/central_upwind/missed_sets.h"
#include "hjsolve/schemes/central_upwind/narrow_wells.h"
#include "hjsolve/time/subdivided.h"

namespace hjsolve::central_upwind {
namespace {

// The measured times of a stage, over that of H alone.
constexpr double work_with_diffusion = 1.3;
constexpr double work_with_curvature = 2;
// On a smaller grid, or with less of it flat, finding the flat parts costs more than it saves.
constexpr std::size_t least_nodes_to_skip = 20000;
constexpr double least_share_to_skip = 0.5;

int order_in_space(Reconstruction reconstruction) {
  return reconstruction <= Reconstruction::Weno3 ? 1 + static_cast<int>(reconstruction) : 5;
}

// The order of the Runge-Kutta method that does not spoil the reconstruction's.
int order_in_time(Reconstruction reconstruction) {
  switch (reconstruction) {
    case Reconstruction::FirstOrder: return 1;
    case Reconstruction::Minmod: return 2;
    case Reconstruction::Weno3:
    case Reconstruction::Adaptive: return 3;
    default: return 4;
  }
}

// Dirichlet values, a target or an obstacle that change in time.
bool has_moving_data(const Problem& problem) {
  const Formula* const varying = problem.varying_in_time();
  return varying != nullptr && varying != &problem.hamiltonian;
}

const Integrator& automatic_integrator(const Options& options) {
  return options.has_long_steps ? half_steps_integrator()
                                : runge_kutta_integrator(order_in_time(options.reconstruction));
}

}  // namespace

UpwindMethod::UpwindMethod(const GridSpace& space, Field& u, const Problem& posed,
                           const TimeSettings& time, const Choices& given)
    : Method(posed, time),
      space_(space),
      one_way_(is_convex_or_concave(problem, space.box()) || has_kinks_one_way(problem)),
      has_free_choice_(!given.reconstruction),
      scheme_(space.points(), problem, given.resolve(problem, space.box()), &space) {
  choices = describe_options(scheme_.options());
  scaling.order = order_in_space(scheme_.options().reconstruction);
  u = space.sample(problem.initial_value, warnings);
  scheme_.constrain(u, 0);
  choose_rule(space);
  if (const double band = scheme_.options().band; band < infinity) {
    band_.emplace(scheme_.stencil(), scheme_.links(), band);
    scaling.pins = {{band_key(), fmt::to_string(band)}};
    notes.push_back(fmt::format("The narrow band cuts u off at {:.4g} and {:.4g}.", -band, band));
  }
  const auto find_first_rate = [&] {
    Field rate = u;
    scheme_.rate(u, 0, rate, Adaptation::Follow);
  };
  if (band_ && has_moving_data(problem)) {
    // Such data may switch on outside the band, so the speeds there must limit the steps too.
    find_first_rate();
    rule.largest = rule.step(scheme_.euler_limits());
  }
  if (band_ || gains_by_skipping(u)) scheme_.skip_flat_parts();
  find_first_rate();
  if (!problem.is_plain()) {
    // Forward Euler would spoil the second order of a reaction.
    step_whole_equation(scheme_, space, u,
                        std::max(order_in_time(scheme_.options().reconstruction),
                                 problem.has_value_in_hamiltonian ? 2 : 1));
    if (problem.is_of_second_order()) {
      scaling.order = std::min(scaling.order, 2);
      scaling.update_work *= problem.curvature ? work_with_curvature : work_with_diffusion;
    }
    return;
  }
  const Integrator& chosen =
      time.integrator != nullptr ? *time.integrator : automatic_integrator(scheme_.options());
  integrator = chosen.name;
  stepper = chosen.make(scheme_, u, {space.resolution(), {}, rule.fixed.has_value()});
  if (time.integrator == nullptr && rule.insists())
    stepper = std::make_unique<Subdivided>(std::move(stepper));
}

// A wall or a confined side has slopes of its own, which are 0 if H is homogeneous. Data that
// switch on within a flat part would be met by a step that no speed has limited.
bool UpwindMethod::gains_by_skipping(const Field& u) const {
  const Grid& grid = space_.box();
  if (!problem.is_plain() || !scheme_.options().is_limited || problem.end_time == 0 ||
      grid.whole().nodes() < least_nodes_to_skip)
    return false;
  if (has_moving_data(problem)) return false;
  const Interval at_rest =
      FormulaRange(problem.hamiltonian.expression()).over(grid.bounds(), problem.end_time, 1);
  if (at_rest.lower != 0 || at_rest.upper != 0) return false;
  if ((problem.impassable || !problem.boundary.confined.empty()) &&
      !is_homogeneous(problem, grid.sample_points(block_size)))
    return false;
  return share_at_rest(scheme_.stencil(), u) >= least_share_to_skip;
}

void UpwindMethod::start(const Field& u) {
  const bool is_weno = scheme_.options().reconstruction > Reconstruction::Minmod;
  if (is_weno && integrator == "euler" && !problem.diffusion) {
    warnings.add("euler-with-weno",
                 "forward Euler amplifies smooth waves under a WENO reconstruction, at any CFL "
                 "number. Set Time/Integrator = auto.");
  }
  first_gradients_ = scheme_.gradients_seen(u);
  inflow_ =
      std::make_unique<InflowWatch>(scheme_.stencil(), problem, u, true, notes, scheme_.links());
  open_limits_ = std::make_unique<OpenLimits>(scheme_.stencil(), u);
  if (scheme_.options().has_rough_speeds) {
    inflow_->expect_stray_inflow(u);
    open_limits_->distrust_slopes(problem);
  }
  if (const Position well = is_weno && !problem.diffusion && !scheme_.options().is_limited
                                ? find_narrow_well(space_.points(), u)
                                : Position();
      !well.empty()) {
    warnings.add(
        "narrow-jump",
        fmt::format(
            "the initial value jumps down and up within three cells, near {}. WENO can overshoot "
            "there by the size of the jump, and the error spreads. Give continuous data, such as a "
            "signed distance, or set Scheme/Reconstruction = auto.",
            describe(well)));
  }
  if (std::string missed = check_for_missed_sets(space_.points(), problem, u); !missed.empty())
    warnings.add("small-set", std::move(missed));
  note_sampled_controls();
  if (space_.barrier() != nullptr && !WallNodes::confines(problem, space_.box())) {
    notes.emplace_back(
        "At the walls u has a zero normal derivative, which reflects paths. A state constraint "
        "needs a convex or concave H that has the flux godunov.");
  }
  if (problem.scheme_hamiltonian().may_jump_in(variable::position)) {
    notes.emplace_back("H may jump in x, and the viscosity solution then need not be unique.");
  }
}

DiscountedSchemes UpwindMethod::discounted_schemes() {
  const Grid& grid = space_.points();
  const double bytes = (Scheme::bytes_per_node + FirstOrder::bytes_per_node(grid.dimension())) *
                       static_cast<double>(space_.box().nodes());
  const bool fits = on_all_ranks(bytes * share_of_machine() < memory_limit() / 2);
  // The first-order scheme of Newton's method knows of no walls.
  if (space_.barrier() != nullptr) return {};
  if (!fits || scheme_.options().open != Closure::Open) return {};
  const formula::Curvature bends =
      curvature_in_gradient(problem.hamiltonian.expression(), grid.bounds(), 0);
  const auto first_order = [&](FirstOrder::Beyond beyond) {
    return std::make_unique<FirstOrder>(grid, problem, scheme_.options(), beyond);
  };
  return {
      first_order(FirstOrder::Beyond::Flat),
      &scheme_,
      scheme_.stencil().open_sides().empty() ? nullptr : first_order(FirstOrder::Beyond::Linear),
      has_free_choice_,
      coarse_guess(grid, problem, scheme_.options()),
      is_convex(problem, grid.bounds()) ? 1.0 : (bends.concave ? -1 : 0)};
}

void UpwindMethod::persist(const Archive& archive, Field& /*u*/) {
  scheme_.persist(archive);
  if (band_) band_->persist(archive);
  inflow_->persist(archive.part("inflow"));
  open_limits_->persist(archive.part("open"));
  choices = describe_options(scheme_.options());
}

bool UpwindMethod::is_not_convex(const Field& u, double time) const {
  if (one_way_) return false;
  ConvexityProbe probe(problem.hamiltonian,
                       space_.box().sample_points(ConvexityProbe::most_points));
  return probe.bends_both_ways(first_gradients_, 0) ||
         probe.bends_both_ways(hull(first_gradients_, scheme_.gradients_seen(u)), time);
}

void UpwindMethod::report(const Field& u, double time, Report& report) const {
  scheme_.report(u, report);
  if (band_) band_->report(report);
  const std::string defect = defect_without_convexity(scheme_.options());
  if (!defect.empty() && is_not_convex(u, time)) report.warnings.add("non-convex", defect);
}

void UpwindMethod::report_on_probes(const Field& u, double time,
                                    const std::vector<Position>& probes, Report& report) const {
  inflow_->report(u, time, probes, report);
  open_limits_->report(report);
}

bool UpwindMethod::after_step(Field& u, double time, const Interval& bounds) {
  inflow_->observe(u, time);
  if (band_) band_->observe(u, time, scheme_.moving());
  return open_limits_->apply(u, time, bounds, *inflow_);
}

}  // namespace hjsolve::central_upwind
