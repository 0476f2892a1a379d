#include "hjsolve/schemes/common/inflow_watch.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/formula/quadratic.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/spaces/grid/interpolation.h"

namespace hjsolve {
namespace {

// Inflow is ignored if its speed is below this share of the fastest speed at the side.
constexpr double negligible_inflow = 1e-6;
// The guess may be off by this share of the range of u.
constexpr double tolerated_inflow_error = 0.01;
// It is compared with the data whenever the characteristics have come this many cells further, and
// this share of their way so far. All comparisons then cost about ten times the last one.
constexpr double cells_per_look = 2;
constexpr double share_per_look = 0.1;
// A step of a trace spans this many of the run's, which is about four cells, within these limits.
constexpr double steps_per_trace_step = 8;
constexpr double least_trace_steps = 16;
constexpr double most_trace_steps = 512;

bool has_zero_level(const Field& u) {
  const Interval range = extent(u);
  return range.lower <= 0 && range.upper > 0;
}

bool asks_for_set(const Stencil& stencil, const Problem& problem, const Field& u) {
  const std::vector<Side> sides = stencil.open_sides();
  if (!sides.empty() && stencil.closure(sides.front()) == Closure::AwayFromZero) return true;
  return problem.has_bounds() ||
         (problem.control && !problem.has_running_cost() && has_zero_level(u));
}

std::optional<std::size_t> nearest_node(const Grid& grid, const Position& x) {
  const Grid whole = grid.whole();
  std::size_t number = 0;
  for (int k = 0; k < whole.dimension(); ++k) {
    const Axis& axis = whole[k];
    const Bracket bracket(axis, axis.periodic ? x[k] : std::clamp(x[k], axis.lower, axis.upper));
    number += whole.stride(k) * bracket.nodes[bracket.share > 0.5 ? 1 : 0];
  }
  return grid.find(number);
}

}  // namespace

namespace {

bool keeps_planes(const Problem& problem) {
  const formula::Expr h = problem.scheme_hamiltonian().expression();
  const formula::VariableSet position = formula::variables(variable::position, max_dimension);
  return problem.has_value_in_hamiltonian && slope_in_value(h).constant() &&
         !h.depends_on(position) &&
         formula::is_affine(problem.initial_value.expression(), position) &&
         !problem.has_bounds() && problem.boundary.dirichlet.empty() &&
         problem.boundary.walls.empty();
}

}  // namespace

InflowWatch::InflowWatch(const Stencil& stencil, const Problem& problem, const Field& u,
                         bool linear, std::vector<std::string>& notes,
                         const std::vector<ClosedLinks>* links)
    : stencil_(stencil),
      problem_(problem),
      linear_(linear),
      asks_for_set_(asks_for_set(stencil, problem, u)),
      is_convex_(is_convex(problem, stencil.grid().bounds())),
      is_homogeneous_(!stencil.open_sides().empty() &&
                      is_homogeneous(problem, stencil.grid().sample_points(block_size))) {
  stencil.exchange(u.data(), 1);
  std::vector<std::string> sides;
  for (const Side side : stencil.open_sides()) {
    SideSample::Flow flow;
    samples_.emplace_back(stencil, problem.hamiltonian, side, links).measure(u, 0, flow);
    combine_over_ranks({&flow.fastest, &flow.scale});
    if (!(flow.fastest > negligible_inflow * flow.scale)) continue;
    at_start_.push_back({side, flow.fastest_node});
    sides.push_back(stencil.grid().name(side));
  }
  if (sides.empty()) return;
  notes.push_back(
      fmt::format("Characteristics enter through the open {}: u is taken to be {} beyond.",
                  join(sides), linear ? "linear" : "constant"));
}

void InflowWatch::expect_stray_inflow(const Field& u) {
  if (at_start_.empty() && has_zero_level(u)) expects_strays_ = is_homogeneous_;
}

SideSample::Look InflowWatch::look_at(const Field& u, double time, double travel) const {
  const Characteristics& characteristics =
      characteristics_ ? *characteristics_
                       : characteristics_.emplace(stencil_, problem_, is_homogeneous_);
  const Interval range = extent(u);
  return {characteristics,
          time,
          static_cast<int>(
              std::clamp(std::max(static_cast<double>(steps_), 2 * travel) / steps_per_trace_step,
                         least_trace_steps, most_trace_steps)),
          travel,
          tolerated_inflow_error * range.width() + 1e-6 * std::abs(range.upper),
          is_convex_};
}

void InflowWatch::look(const SideSample& sample, const Field& u, double time,
                       Record& record) const {
  // The trace holds u at its initial value in H, so it would miss a plane that changes its slope.
  if (keeps_planes(problem_)) return;
  const Misfit misfit = sample.compare(u, look_at(u, time, record.travel));
  record.misfit = {hull(record.misfit.values, misfit.values),
                   record.misfit.crosses_zero || misfit.crosses_zero};
  record.next_look = record.travel + std::max(cells_per_look, share_per_look * record.travel);
}

void InflowWatch::observe(const Field& u, double time) {
  if (samples_.empty()) return;
  stencil_.exchange(u.data(), 1);
  // The speeds at the lower sides are negative, so that one hull has the fastest at all sides.
  Box speeds{};
  SideSample::Flow flow;
  for (const SideSample& sample : samples_) {
    sample.measure(u, time, flow);
    const auto [axis, upper] = sample.side();
    (upper ? speeds[axis].upper : speeds[axis].lower) = upper ? flow.fastest : -flow.fastest;
  }
  speeds = hull_over_ranks(speeds);
  ++steps_;
  for (const SideSample& sample : samples_) {
    const auto [axis, upper] = sample.side();
    const double cells = (time - time_) * (upper ? speeds[axis].upper : -speeds[axis].lower);
    if (!(cells > negligible_inflow)) continue;
    Record& record = records_[side_number(sample.side())];
    record.times = hull(record.times, {time_, time});
    record.travel += cells;
    if (record.travel >= record.next_look) look(sample, u, time, record);
  }
  time_ = time;
}

// Whether the characteristic through the probe comes from beyond a side in doubt, and should have
// brought another value.
bool InflowWatch::reaches(const Position& probe, const Field& u, double time,
                          const Records& records) const {
  const SideSample::Look look = look_at(u, time, 0);
  bool is_reached = false;
  if (const std::optional<std::size_t> node = nearest_node(stencil_.grid(), probe)) {
    Characteristics::Blocks gradient;
    NodeGradients(stencil_, {*node}).read(u, gradient);
    const Carried carried = look.characteristics.trace({*node}, gradient, time, look.steps).front();
    const double value = u[*node];
    for (std::size_t side = 0; side < records.size(); ++side) {
      const Misfit& misfit = records[side].misfit;
      if ((carried.beyond >> side & 1U) == 0 || !misfit.is_found()) continue;
      const Interval entered = problem_.discount > 0 ? hull(misfit.values, {0, 0}) : misfit.values;
      const bool has_entered =
          entered.lower - look.tolerance <= value && value <= entered.upper + look.tolerance;
      is_reached = is_reached || !is_homogeneous_ || has_entered;
    }
    is_reached = is_reached && !(std::abs(carried.value - value) <= look.tolerance);
  }
  return on_any_rank(is_reached);
}

std::string InflowWatch::describe_sides(const Records& records, bool in_doubt,
                                        bool with_times) const {
  std::vector<std::string> sides;
  std::string last_times;
  for (const SideSample& sample : samples_) {
    const Record& record = records[side_number(sample.side())];
    if (record.travel < 1 || record.misfit.is_found() != in_doubt) continue;
    const std::string times =
        with_times ? fmt::format(" (t = {:.3g} to {:.3g})", record.times.lower, record.times.upper)
                   : "";
    // Sides that follow one another share equal times.
    if (times == last_times && !sides.empty())
      sides.back().resize(sides.back().size() - times.size());
    sides.push_back(stencil_.grid().name(sample.side()) + times);
    last_times = times;
  }
  return join(sides);
}

void InflowWatch::report(const Field& u, double time, const std::vector<Position>& probes,
                         Report& report) const {
  if (samples_.empty()) return;
  stencil_.exchange(u.data(), 1);
  Records records = records_;
  bool crosses_zero = false;
  for (const SideSample& sample : samples_) {
    Record& record = records[side_number(sample.side())];
    if (record.travel >= 1) look(sample, u, time_, record);
    crosses_zero = crosses_zero || record.misfit.crosses_zero;
  }
  const char* const guess = linear_ ? "linear" : "constant";
  if (const std::string sides = describe_sides(records, false, time > 0); !sides.empty()) {
    report.notes.push_back(fmt::format(
        "Characteristics entered through the open {}. The data beyond are as good as {}.", sides,
        guess));
  }
  const std::string sides = describe_sides(records, true, time > 0);
  if (sides.empty()) return;

  std::vector<std::string> reached;
  if (crosses_zero || (!is_homogeneous_ && has_zero_level(u)))
    reached.emplace_back("the zero level");
  for (const Position& probe : probes) {
    if (reaches(probe, u, time_, records)) reached.push_back("the probe " + describe(probe));
  }
  const std::string finding = fmt::format(
      "entered the box through the open side {}, beyond which u is taken to be {} and is not. "
      "Downstream the values may be wrong. That {}.",
      sides, guess,
      reached.empty() ? "has reached neither the zero level nor a probe"
                      : "can have reached " + join(reached, " and "));
  if (reached.empty() && (is_for_set_alone() || expects_strays_)) {
    report.notes.push_back("Characteristics " + finding);
    return;
  }
  const bool has_other_way = linear_ &&
                             stencil_.closure(samples_.front().side()) == Closure::Open &&
                             (problem_.control || problem_.has_bounds());
  report.warnings.add(
      "open-inflow",
      fmt::format(
          "characteristics {} Enlarge the box, or give the side Dirichlet values.{}", finding,
          has_other_way
              ? " If only the set u <= 0 matters, set Boundary/Extrapolation = away from zero."
              : ""));
}

// A checkpoint without these is taken to have had the inflow of its next step all along.
void InflowWatch::persist(const Archive& archive) {
  archive.keep("clock", time_, steps_);
  for (const SideSample& sample : samples_) {
    Record& record = records_[side_number(sample.side())];
    archive.keep(std::to_string(side_number(sample.side())), record.times, record.travel,
                 record.next_look, record.misfit.values, record.misfit.crosses_zero);
  }
}

}  // namespace hjsolve
