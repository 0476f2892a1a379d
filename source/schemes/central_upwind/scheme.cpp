#include "hjsolve/schemes/central_upwind/scheme.h"

#include <fmt/core.h>

#include <tuple>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/round_to_floats.h"
#include "hjsolve/schemes/central_upwind/confined_sides.h"
#include "hjsolve/schemes/central_upwind/rate_formula.h"
#include "hjsolve/schemes/central_upwind/rough_speeds.h"
#include "hjsolve/time/step_rule.h"

namespace hjsolve::central_upwind {
namespace {

// The tables of H's coefficients may hold this many values per node.
constexpr double table_fields = 2.25;
// Hardly any run has fewer stages.
constexpr std::size_t least_sweeps = 20;
// The filter's bound, in units of speed times range of slopes times sqrt(spacing / length). A wrong
// kink lasts longer under a wide filter, so the narrow one is used if H is neither convex nor
// concave.
constexpr double narrow_filter = 0.5;
constexpr double wide_filter = 2;
// The range of slopes counts for at most this many times their mean, so that a jump or a boundary
// layer does not widen the filter as the grid is refined.
constexpr double most_range_over_mean = 16;

double leading_digits(double value) {
  constexpr int bits = 12;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(mantissa, bits)), exponent - bits);
}

// Selling's stencil may put no weight on a coupled axis, and a controlled diffusion may vanish.
std::vector<Expr> axial_diffusion(const Problem& problem, int dimension) {
  std::vector<Expr> along;
  if (!problem.diffusion || problem.noisy_control) return along;
  along.reserve(dimension);
  for (int axis = 0; axis < dimension; ++axis) along.push_back(problem.diffusion->along(axis));
  for (const int axis : problem.diffusion->coupled_axes()) along[axis] = along[axis].number(0);
  return along;
}

}  // namespace

Scheme::Scheme(const Grid& grid, const Problem& problem, const Options& options,
               const GridSpace* space)
    : grid_(grid),
      hamiltonian_(problem.scheme_hamiltonian()),
      is_in_time_(problem.end_time > 0),
      axial_diffusion_(axial_diffusion(problem, grid.dimension())),
      options_(options),
      stencil_(grid, closures_of(grid, problem.boundary, options.open)),
      moving_(stencil_),
      dirichlet_(grid, problem.boundary),
      walls_(space != nullptr && space->barrier() != nullptr
                 ? std::make_unique<WallNodes>(*space, stencil_, problem, options.radius())
                 : nullptr),
      second_order_(problem.is_of_second_order() ? std::make_unique<SecondOrder>(grid, problem)
                                                 : nullptr),
      survey_(stencil_, links()),
      gradients_(grid.dimension()),
      global_(hamiltonian_),
      godunov_(Godunov::of(problem, grid.bounds(), options.flux == Flux::Godunov)),
      convexity_(problem.hamiltonian, grid.sample_points(ConvexityProbe::most_points)) {
  if (options.reconstruction == Reconstruction::Adaptive) {
    inflections_.emplace(stencil_, problem.hamiltonian, options.adaptive_width);
  }
  require_ways_to_stay(stencil_, problem);
  if (options.is_limited) rough_ = mark_rough_speeds(grid, problem.hamiltonian, 0);
  options_.has_rough_speeds = !rough_.empty();
  if (options.is_single) {
    rounding_.emplace(stencil_, options.radius(), problem.end_time);
    resize_large(rounded_, grid.nodes());
  }
  compile();
}

void Scheme::skip_flat_parts() {
  options_.skips_flat = true;
  compile();
}

// That of the upwind flux is its crossings.
bool Scheme::has_reaction() const {
  if (options_.flux == Flux::Upwind) return false;
  return options_.is_monotone() || options_.reconstruction == Reconstruction::Filtered;
}

void Scheme::compile() {
  const auto outputs_of = [&](std::function<SlopeBox(SlopeBox)> adjust) {
    const RateFormula parts = rate_formula({hamiltonian_.expression(), stencil_, global_, godunov_,
                                            sampled_, std::move(adjust), axial_diffusion_},
                                           options_);
    std::vector<Expr> outputs{parts.rate, parts.crossings};
    if (has_reaction() || hamiltonian_.depends_on_value()) outputs.push_back(parts.reaction);
    if (hamiltonian_.depends_on_value()) outputs.push_back(parts.growth);
    return outputs;
  };
  program_.reset();
  is_fresh_ = true;
  const std::vector<Expr> outputs = outputs_of({});
  program_ = std::make_unique<StencilProgram>(
      stencil_, options_.radius(), outputs, table_fields,
      StencilTuning{options_.is_single, options_.is_single || options_.has_long_steps});
  if (options_.is_single) rounding_.value().compile(outputs);
  if (walls_)
    walls_->compile(outputs_of([&](SlopeBox box) { return walls_->closed(std::move(box)); }));
}

void Scheme::follow_gradients(const Field& u, double time, Adaptation adaptation) {
  const Slopes slopes = survey_(u, moving_);
  const bool changed = adaptation != Adaptation::Keep &&
                       gradients_.follow(slopes.range, adaptation == Adaptation::Follow);
  if (options_.reconstruction != Reconstruction::Filtered) return;
  if (!bends_both_ways_ && (changed || hamiltonian_.depends_on_time())) {
    bends_both_ways_ = convexity_.bends_both_ways(gradients_.box(), time);
  }
  const double filter_width = bends_both_ways_ ? narrow_filter : wide_filter;
  double* const widths = &scalars_[upwind_slots.filter_widths];
  double finest = infinity;
  for (int axis = 0; axis < grid_.dimension(); ++axis) {
    // The mean is a sum whose last digits depend on the ranks and on the nodes that are skipped.
    const double mean = options_.has_long_steps || options_.skips_flat
                            ? leading_digits(slopes.mean[axis])
                            : slopes.mean[axis];
    // Outside a narrow band the slopes are 0, so their mean says nothing of those inside.
    const double range =
        std::min(slopes.range[axis].width(),
                 options_.band < infinity ? infinity : most_range_over_mean * mean);
    widths[axis] = filter_width * range / std::sqrt(static_cast<double>(grid_[axis].cells));
    finest = std::min(finest, grid_[axis].spacing());
  }
  if (options_.filter_constant) widths[0] = *options_.filter_constant * std::sqrt(finest);
}

void Scheme::prepare(double time) {
  scalars_[variable::time] = time;
  if (options_.needs_gradient_range()) {
    global_.set(frozen_.value_or(gradients_.box()), time, sampled_, scalars_);
  }
  if (std::exchange(is_fresh_, false)) program_->expect_sweeps(least_sweeps);
  program_->prepare(scalars_);
  if (walls_) walls_->prepare(scalars_);
}

void Scheme::round_values(const Field& u) {
  const auto round = [&](std::size_t /*task*/, std::size_t first, std::size_t count) {
    round_to_floats(u.data() + first, count, &rounded_[first]);
  };
  moving_.for_blocks(round);
  moving_.for_margin(round);
}

void Scheme::leave_single_precision(double time) {
  options_.is_single = false;
  rounded_ = std::vector<float>();
  compile();
  prepare(time);
}

Scheme::Extremes Scheme::sweep(const Field& u, const RateReader& read) {
  by_task_.assign(moving_.tasks(), Extremes{});
  moving_.for_blocks([&](std::size_t task, std::size_t first, std::size_t count) {
    Block marks;
    if (walls_) marks.fill(0);
    Block rates;
    Block crossings;
    Block reaction;
    Block growth;
    SecondOrder::Hessians hessians;
    if (second_order_) second_order_->write_hessians(first, count, hessians);
    if (inflections_) std::copy_n(&inflections_->marks()[first], count, marks.begin());
    if (!rough_.empty()) std::copy_n(&rough_[first], count, marks.begin());
    const std::array outputs{rates.data(), crossings.data(), reaction.data(), growth.data()};
    const auto evaluate = [&](const auto* values) {
      program_->evaluate(values, first, count, outputs.data(), marks.data(),
                         second_order_ ? hessians.data() : nullptr);
    };
    options_.is_single ? evaluate(rounded_.data()) : evaluate(u.data());
    if (walls_) walls_->correct(u.data(), first, count, outputs.data(), marks.data());
    Extremes& extremes = by_task_[task];
    extremes.crossings = std::max(extremes.crossings, extent(crossings.data(), count).upper);
    if (has_reaction()) {
      extremes.reaction = std::max(extremes.reaction, extent(reaction.data(), count).upper);
    }
    if (hamiltonian_.depends_on_value())
      extremes.growth = std::max(extremes.growth, extent(growth.data(), count).upper);
    if (second_order_) {
      const auto [stiffness, least] = second_order_->add(first, count, hessians, outputs[0]);
      extremes.second_order = {std::max(extremes.second_order.stiffness, stiffness),
                               std::min(extremes.second_order.least, least)};
    }
    read(first, count, rates.data());
    if (extremes.crossings < infinity || extremes.fault) return;
    const auto is_finite = [](double value) { return std::isfinite(value); };
    extremes.fault = first + (std::find_if_not(crossings.begin(), crossings.end(), is_finite) -
                              crossings.begin());
  });
  Extremes all;
  for (const Extremes& part : by_task_) {
    all = {std::max(all.crossings, part.crossings),
           std::max(all.reaction, part.reaction),
           all.fault ? all.fault : part.fault,
           std::max(all.growth, part.growth),
           {std::max(all.second_order.stiffness, part.second_order.stiffness),
            std::min(all.second_order.least, part.second_order.least)}};
  }
  double less_than_all = -all.second_order.least;
  combine_over_ranks(
      {&all.crossings, &all.reaction, &all.growth, &all.second_order.stiffness, &less_than_all});
  all.second_order.least = -less_than_all;
  return all;
}

// Repeats a sweep with sampled speeds, because interval arithmetic may fail to bound speeds that
// are finite.
Scheme::Extremes Scheme::sweep_with_samples(const Field& u, double time, const RateReader& read) {
  const bool first_try = !std::exchange(sampled_, true);
  if (first_try) compile();
  prepare(time);
  const Extremes extremes = sweep(u, read);
  if (extremes.crossings < infinity) return extremes;
  sampled_ = !first_try;
  // Ranks without the fault wait here, so that the one that has it reports it and ends the run.
  if (!extremes.fault) meet_ranks();
  const std::size_t node = extremes.fault.value_or(0);
  throw RunError(fmt::format(
      "{}: '{}' is not finite near x = {}, t = {:g}, where u = {:.3g}. Check that H is defined for "
      "the solution's gradients there. If you set Time/Step or Time/CFL, lower it.",
      hamiltonian_.origin(), hamiltonian_.text(), describe(grid_.position(node)), time, u[node]));
}

// A filter converges with any width that vanishes with the cells, so with long steps the later
// stages keep that of the first.
void Scheme::find_rates(const Field& u, double time, const RateReader& read, bool starts_step,
                        Adaptation adaptation) {
  stencil_.exchange(u.data(), options_.radius());
  const bool renews_filter = options_.reconstruction == Reconstruction::Filtered &&
                             (starts_step || !options_.has_long_steps);
  if (options_.needs_gradient_range() || renews_filter) follow_gradients(u, time, adaptation);
  if (inflections_) inflections_->find(u, time);
  if (second_order_) second_order_->prepare(u, time);
  prepare(time);
  if (starts_step && options_.is_single &&
      !rounding_.value().accepts(*program_, scalars_, u, rounded_))
    leave_single_precision(time);
  if (options_.is_single) round_values(u);
  Extremes extremes = sweep(u, read);
  if (extremes.crossings == infinity && options_.is_single) {
    rounding_.value().note_overflow(time);
    leave_single_precision(time);
    extremes = sweep(u, read);
  }
  if (extremes.crossings == infinity) extremes = sweep_with_samples(u, time, read);
  const auto read_one = [&](std::size_t node, double rate) { read(node, 1, &rate); };
  dirichlet_.read_rates(time, std::cref(read_one));
  set_limits(extremes, time);
}

void Scheme::write_rates(const Field& u, double time, Field& result, Adaptation adaptation) {
  const auto write = [&](std::size_t first, std::size_t count, const double* rates) {
    std::copy_n(rates, count, result.data() + first);
  };
  find_rates(u, time, std::cref(write), true, adaptation);
}

void Scheme::rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  moving_.take_all();
  write_rates(u, time, result, adaptation);
}

void Scheme::set_limits(const Extremes& extremes, double time) {
  const double others = extremes.growth + extremes.second_order.stiffness;
  limits_.cfl_unit = 1 / (extremes.crossings + others);
  limits_.monotone = has_reaction() ? 1 / (extremes.reaction + others) : limits_.cfl_unit;
  const double reacting =
      is_in_time_ ? step_for_reaction(extremes.growth, time, grid_.resolution()) : infinity;
  limits_.accurate = reacting;
  if (!options_.is_monotone())
    limits_.accurate =
        std::min(reacting, options_.cfl() / (extremes.crossings + options_.cfl() * others));
  is_diffusive_ = second_order_ && 2 * extremes.second_order.least >= extremes.crossings;
  if (second_order_)
    limits_.transport =
        std::min(reacting, step_for_transport(extremes.crossings, extremes.second_order.least));
}

Box Scheme::gradients_seen(const Field& u) const {
  stencil_.exchange(u.data(), 1);
  const Box present = SlopeSurvey(stencil_, links())(u).range;
  return options_.needs_gradient_range() ? hull(present, gradients_.history()) : present;
}

Warnings Scheme::doubts() const { return speed_doubts(hamiltonian_, sampled_); }

void Scheme::report(const Field& u, Report& report) const {
  report.warnings.append(doubts());
  if (rounding_) rounding_->report(report);
  if (is_diffusive_) return;
  // A term of second order ties u to exact side values, and so turns the scheme's own error into a
  // layer. That error is below the mean rise of a cell.
  const double least_jump = second_order_ ? extent(u).width() / grid_.resolution() : 0;
  dirichlet_.warn_of_layer(u, report.warnings, links(), least_jump);
}

void Scheme::persist(const Archive& archive) {
  gradients_.persist(archive);
  const auto compiled = [&] {
    return std::tuple(sampled_, options_.is_limited, options_.flux, options_.skips_flat,
                      options_.is_single);
  };
  const auto before = compiled();
  // A checkpoint without the last three is of a run that had no limiter, had the flux knp, and
  // skipped nothing.
  bool is_godunov = options_.flux == Flux::Godunov && !archive.is_loading();
  options_.is_limited = options_.is_limited && !archive.is_loading();
  options_.skips_flat = options_.skips_flat && !archive.is_loading();
  archive.keep("choices", bends_both_ways_, sampled_, options_.is_limited, is_godunov,
               options_.skips_flat);
  if (options_.flux == Flux::Godunov && !is_godunov) options_.flux = Flux::Knp;
  if (rounding_) {
    rounding_->persist(archive);
    options_.is_single = !rounding_->has_given_up();
  }
  if (before != compiled()) compile();
}

}  // namespace hjsolve::central_upwind
