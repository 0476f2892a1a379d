#include "hjsolve/schemes/p1/mesh_method.h"

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/p1/discounted_state.h"
#include "hjsolve/schemes/p1/fourth_order.h"
#include "hjsolve/schemes/p1/hopf_lax.h"
#include "hjsolve/schemes/p1/point_sources.h"
#include "hjsolve/schemes/p1/steady_state.h"
#include "hjsolve/schemes/p1/stretching.h"
#include "hjsolve/schemes/p1/thin_sets.h"
#include "hjsolve/time/explicit_unless_stiff.h"
#include "hjsolve/time/explicit_when_safe.h"
#include "hjsolve/time/steady_march.h"

namespace hjsolve::p1 {
namespace {

// An implicit step that auto takes is this multiple of the explicit limit in a cell of the mean
// size, as that of nonstandard-iterated is of a typical cell's.
constexpr double implicit_multiple = 2;
// It also lets the discount take no more than this share of u, as the time loop does.
constexpr double implicit_decay = 0.05;

// The measured times for one node, in the unit of Scaling.
constexpr double work_on_triangles = 0.6;
constexpr double work_on_tetrahedra = 2;
constexpr double upwind_work = 1000;
constexpr double upwind_work_on_tetrahedra = 30000;
// The next two are factors on those, and the second on the first too.
constexpr double filtered_work = 4;
constexpr double fourth_order_work = 2;
// The factor by which diffusion or curvature raises the work on a mesh.
constexpr double second_order_work = 2;
constexpr double ellipsoid_work = 60;
constexpr double cutting_plane_work = 5000;

}  // namespace

MeshMethod::MeshMethod(const SimplexSpace& space, Field& u, const Problem& posed,
                       const TimeSettings& time, Options options,
                       const std::optional<Domain::Continuation>& continuation)
    : Method(posed, time), space_(space), options_(std::move(options)) {
  if (problem.scheme_hamiltonian().may_jump_in(variable::position)) {
    notes.emplace_back(
        "H may jump in x, and the viscosity solution then need not be unique. Each cell takes H "
        "at its centroid: let the mesh follow the jump.");
  }
  note_sampled_controls();
  u = continuation ? continuation->state(space) : space.sample(problem.initial_value, warnings);
  if (time.steady) {
    set_up_steady(u);
  } else if (continuation) {
    start_time_ = continuation->time;
    start_scheme(u);
    scheme_->watch_inflow(problem, u);
    choose_stepper(u);
  } else {
    look_at_initial_data(u);
    choose_stepper(u);
  }
  choices = {{"viscosity", scheme_ ? options_.viscosity_name : "none"}};
  if (options_.is_fourth_order) choices.emplace_back("order", "4");
  describe_scaling();
}

void MeshMethod::describe_scaling() {
  using Kind = ViscosityChoice::Kind;
  const ViscosityChoice& viscosity = options_.viscosity;
  const bool is_solid = space_.cell_dimension() == 3;
  scaling.order = options_.order();
  scaling.needs_given_shapes = viscosity.kind == Kind::Uniform || viscosity.kind == Kind::Nodal ||
                               viscosity.kind == Kind::Fixed;
  scaling.update_work *= (is_solid ? work_on_tetrahedra : work_on_triangles) *
                         (options_.is_filtered ? filtered_work : 1) *
                         (options_.is_fourth_order ? fourth_order_work : 1);
  if (problem.is_of_second_order()) {
    scaling.order = problem.noisy_control ? 1 : 2;
    scaling.update_work *= second_order_work;
  }
  const double upwind = is_solid ? upwind_work_on_tetrahedra : upwind_work;
  if (viscosity.kind == Kind::Upwind) scaling.update_work = upwind;
  scaling.stage_work = upwind * sum_over_ranks(static_cast<double>(viscosity.upwind_nodes.size()));
  if (!options_.automatic_viscosity || problem.end_time == 0 || problem.is_of_second_order())
    return;
  // On larger cells a set may count as thin, and get the upwind rate.
  if (scaling.stage_work == 0) scaling.pins = {{viscosity_key(), "edge"}};
  if (!options_.is_filtered && integrator != iterated_integrator().name)
    scaling.sharper_setting = "Scheme/Name = p1-filtered";
  if (options_.order() == 2) scaling.sharper_setting = "Scheme/Order = 4";
}

bool MeshMethod::after_step(Field& u, double /*time*/, const Interval& bounds) {
  return fourth_order_ != nullptr && fourth_order_->keep_within(bounds, u);
}

DiscountedSchemes MeshMethod::discounted_schemes() {
  ViscosityChoice viscosity = options_.viscosity;
  DiscountedSchemes schemes = prepare_discounted(
      space_, problem, viscosity, options_.automatic_viscosity && !options_.is_filtered);
  has_gone_upwind_ = viscosity.kind != options_.viscosity.kind;
  if (options_.is_filtered) schemes.accurate = scheme_.get();
  return schemes;
}

void MeshMethod::make_scheme(Field& u) {
  whole_.reset();
  if (options_.is_fourth_order) {
    auto fourth = std::make_unique<FourthOrder>(space_, problem, options_.viscosity);
    if (std::string note = fourth->note_on_degrees(); !note.empty() && !scheme_)
      notes.push_back(std::move(note));
    fourth_order_ = fourth.get();
    scheme_ = std::move(fourth);
  } else if (options_.is_filtered) {
    scheme_ = std::make_unique<Filtered>(space_, problem, options_.viscosity);
  } else {
    scheme_ = std::make_unique<Scheme>(space_, problem, options_.viscosity);
  }
  scheme_->constrain(u, start_time_);
  Field rate = u;
  if (problem.is_plain()) return scheme_->rate(u, start_time_, rate, Adaptation::Follow);
  whole_ = std::make_unique<WholeScheme>(*scheme_, problem, !options_.is_filtered);
  whole_->rate(u, start_time_, rate, Adaptation::Follow);
}

void MeshMethod::start_scheme(Field& u) {
  make_scheme(u);
  if (problem.boundary.dirichlet.empty() || problem.is_of_second_order() ||
      options_.viscosity.kind != ViscosityChoice::Kind::Edge)
    return;
  std::vector<Index> nodes = around_point_sources(space_, scheme_->dirichlet());
  if (on_all_ranks(nodes.empty())) return;
  if (!options_.is_filtered && !time_settings.steady) {
    notes.emplace_back(
        "Viscosity rounds off the cone of u at a Dirichlet point: 35 cells away, u can still be "
        "10% to 20% off. Scheme/Name = p1-filtered, or End time = steady, is far more accurate.");
  }
  if (!scheme_->speeds().grow_without_bound()) return;
  if (!options_.automatic_viscosity || !convex_sign(space_, problem)) {
    warnings.add("dirichlet-point",
                 "the speeds grow with the slope, so at a Dirichlet point the viscosity steepens "
                 "u, and shifts all that comes from it by several cells' rise. Give the values on "
                 "a region a few cells wide, or for a convex H set Scheme/Viscosity = auto.");
    return;
  }
  std::vector<Index>& upwind = options_.viscosity.upwind_nodes;
  upwind.insert(upwind.end(), nodes.begin(), nodes.end());
  std::sort(upwind.begin(), upwind.end());
  upwind.erase(std::unique(upwind.begin(), upwind.end()), upwind.end());
  make_scheme(u);
}

void MeshMethod::guard_thin_sets(const Field& u) {
  ThinSets thin = find_thin_sets(space_, problem, u);
  if (options_.automatic_viscosity && on_any_rank(!thin.extrema.empty()) &&
      convex_sign(space_, problem))
    options_.viscosity.upwind_nodes = std::move(thin.extrema);
  // The session names a target that holds no whole cell.
  if ((problem.is_tube || problem.control) && !space_.too_thin(u).empty()) return;
  warnings.append(thin.warnings);
}

void MeshMethod::look_at_initial_data(Field& u) {
  // Diffusion and curvature rightly make a small set vanish.
  if (problem.is_plain()) guard_thin_sets(u);
  start_scheme(u);
  scheme_->watch_inflow(problem, u);
  if (problem.is_of_second_order()) return;
  if (std::string note = note_on_stretching(*scheme_, u, problem.end_time); !note.empty())
    notes.push_back(std::move(note));
}

void MeshMethod::choose_stepper(Field& u) {
  choose_rule(space_);
  if (whole_) return choose_whole_stepper(*whole_, u);
  const Integrator* chosen = time_settings.integrator;
  if (chosen == nullptr && !options_.is_filtered && rule.insists()) {
    const double limit = scheme_->diagonal().euler_limit;
    if (rule.step({limit, limit}) <= limit || (space_.mesh.is_adapted && problem.end_time > 0)) {
      // The limit may yet fall below the user's step, and on another mesh it may rise.
      integrator = runge_kutta_integrator(1).name;
      stepper = std::make_unique<ExplicitWhenSafe>(*scheme_, u);
      return;
    }
    chosen = &iterated_integrator();
  }
  // Bounds are looked at between steps only, so they need explicit ones.
  if (chosen == nullptr && !options_.is_filtered && !rule.cfl && !problem.has_bounds() &&
      options_.viscosity.kind != ViscosityChoice::Kind::Fixed) {
    step_by_cost(u);
    return;
  }
  if (chosen == nullptr) chosen = &runge_kutta_integrator(options_.order());
  integrator = chosen->name;
  stepper =
      chosen->make(*scheme_, u, {space_.resolution(), time_settings.phi, rule.fixed.has_value()});
}

void MeshMethod::choose_whole_stepper(WholeScheme& whole, const Field& u) {
  const Integrator* const chosen = time_settings.integrator;
  if (time_settings.steady && !problem.curvature && !problem.noisy_control) {
    auto march = std::make_unique<SteadyMarch>(whole, u, space_.resolution(),
                                               space_.length() / space_.resolution());
    if (problem.has_value_in_hamiltonian) march->expect_reaction();
    scheme_->limit_levels(0);
    steady_solver = std::move(march);
    integrator = iterated_integrator().name;
  } else if (chosen != nullptr && chosen->needs_matrix()) {
    integrator = chosen->name;
    stepper = chosen->make(whole, u, {space_.resolution(), time_settings.phi});
  } else {
    // Forward Euler's error in a reaction would not be offset by that of the viscosity.
    const int least = problem.scheme_hamiltonian().depends_on_value() ? 2 : 1;
    step_whole_equation(whole, space_, u, std::max(options_.order(), least));
  }
}

void MeshMethod::step_by_cost(const Field& u) {
  double longest = rule.largest;
  if (problem.discount > 0) longest = std::min(longest, implicit_decay / problem.discount);
  if (problem.end_time > 0) {
    // A run too short to leave the small cells still has a step for each node across the domain.
    longest =
        std::min({longest, time_settings.frame_interval, problem.end_time / space_.resolution()});
  }
  auto cheaper = std::make_unique<ExplicitUnlessStiff>(*scheme_, u, [this, longest] {
    if (!keeps_choice_) return 0.0;
    return std::min(longest, implicit_multiple * scheme_->speeds().limit_of_mean_cell());
  });
  former_integrator = runge_kutta_integrator(1).name;
  integrator = cheaper->is_stiff() ? iterated_integrator().name : former_integrator;
  stepper = std::move(cheaper);
}

// A convex H that is negative at p = 0 has travel times for its solution.
void MeshMethod::set_up_steady(Field& u) {
  std::unique_ptr<HopfLax> travel;
  if (options_.automatic_viscosity && !problem.boundary.dirichlet.empty() && problem.is_plain())
    travel = HopfLax::make(space_, problem);
  if (!travel) {
    march_to_steady(u);
    return;
  }
  for (const std::string& note : travel->notes()) notes.push_back(note);
  travel->constrain(u);
  if (!travel->has_ellipsoids()) former_integrator = iterated_integrator().name;
  scaling.update_work = travel->has_ellipsoids() ? ellipsoid_work : cutting_plane_work;
  scaling.sharper_setting = "Scheme/Order = 2";
  steady_solver = std::move(travel);
  integrator = "hopf-lax";
}

void MeshMethod::march_to_steady(Field& u) {
  start_scheme(u);
  if (!problem.has_initial_value) scheme_->dirichlet().fill_with_least(u);
  if (whole_) return choose_whole_stepper(*whole_, u);
  steady_solver = std::make_unique<SteadyState>(*scheme_, problem.hamiltonian);
  integrator = iterated_integrator().name;
}

void MeshMethod::report(const Field& u, double time, Report& report) const {
  if (!scheme_) return;
  scheme_->report(u, report);
  if (whole_) whole_->report(u, report);
  if (has_gone_upwind_ && time == 0)
    report.notes.emplace_back("Newton's method took the upwind rate, which has no viscosity.");
  const bool is_without_steps = time_settings.steady || (time_settings.until_settled && time == 0);
  if (!is_without_steps || problem.boundary.open.empty()) return;
  InflowWatch watch(space_, problem, scheme_->boundary(), u);
  watch.observe(u, 0, magnitude(scheme_->speeds().present()), 0);
  watch.report_steady(report);
}

void MeshMethod::persist(const Archive& archive, Field& u) {
  // A checkpoint without this name is of a run that took the former integrator.
  if (archive.is_loading()) keeps_choice_ = false;
  archive.keep("keeps_choice", keeps_choice_, has_gone_upwind_);
  if (!keeps_choice_ && !former_integrator.empty()) {
    integrator = former_integrator;
    if (!scheme_) {
      Field guess = u;
      march_to_steady(guess);
      choices = {{"viscosity", options_.viscosity_name}};
    }
  }
  if (whole_) whole_->persist(archive.part("whole"));
  if (scheme_) scheme_->persist(archive);
}

}  // namespace hjsolve::p1
