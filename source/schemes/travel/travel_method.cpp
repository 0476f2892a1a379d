#include "hjsolve/schemes/travel/travel_method.h"

#include <fmt/core.h>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/common/dirichlet_conflict.h"
#include "hjsolve/schemes/travel/whole_field.h"

namespace hjsolve::travel {
namespace {

// With fewer nodes, the memory that could be handed back is not worth the page faults of taking it
// again.
constexpr std::size_t least_nodes_to_release = 1 << 21;

const char* const narrow_cone_text =
    "in some cells only a cone of directions is open, as where a drift is at least the own speed. "
    "The edge of the reachable set then follows the edges of the cells: nodes near it may be "
    "marked unreachable, or be late. Refine, and compare.";

}  // namespace

Key order_key() {
  return {"Scheme", "Order", "auto",
          "Of p1-filtered: 2, which auto picks, or 4. Of the solvers for travel times: 1 is "
          "monotone. 2 factors out the cone at a point, and "
          "is of second order where the data are smooth. auto is 2, but 1 for Dirichlet values "
          "alone on a flat mesh."};
}

int read_order(const Parameters& parameters) {
  const std::string word = parameters.choice(order_key(), {"auto", "1", "2"});
  return word == "auto" ? 0 : std::stoi(word);
}

void require_steady(const Request& request, const std::string& scheme) {
  if (request.time.steady) return;
  refuse(
      request.scheme_origin,
      fmt::format("{} finds travel times, and takes no steps. Set Time/End time = steady, without "
                  "a tolerance, a bound or a discount; or set the scheme to auto.",
                  scheme));
}

void refuse_oblique_wall(const BoundaryConditions& boundary, const std::string& where) {
  refuse(boundary.walls_origin,
         fmt::format("a wall reflects paths, which under this H speeds them up at {}, and this "
                     "solver only keeps them inside. Name it under Boundary/Confined; or give "
                     "Dirichlet values alone, with the scheme and its order at auto.",
                     where));
}

class TravelMethod::WaveSolver final : public Solver {
 public:
  explicit WaveSolver(TravelMethod& method) : method_(method) {}

  [[nodiscard]] std::size_t steps() const override { return method_.visits_ > 0 ? 1 : 0; }

  [[nodiscard]] std::size_t stages() const override {
    const std::size_t nodes = method_.space_.numbering().total;
    return (method_.visits_ + nodes - 1) / nodes;
  }

  [[nodiscard]] double progress(double /*end_time*/) const override {
    return method_.share_reached_;
  }

  void report(Report& report) const override {
    // No gain above the tolerance is left unused.
    report.figures["residual"] = 0;
    report.warnings.append(method_.found_);
  }

  [[nodiscard]] bool can_pause() const override { return false; }
  void persist(const Archive& /*archive*/) override {}

 private:
  void run(Field& u, double /*target*/, const Observer& after_step) override {
    method_.solve(u, after_step);
  }

  TravelMethod& method_;
};

TravelMethod::TravelMethod(const Space& space, Field& u, const Problem& posed,
                           const TimeSettings& time, Setting setting)
    : Method(posed, time), space_(space), setting_(std::move(setting)) {
  const BoundaryConditions& boundary = problem.boundary;
  if (boundary.dirichlet.empty() && !boundary.has_sources_or_front()) {
    refuse(time.origins.end_time,
           "no wave starts anywhere. Give Boundary/Sources, Boundary/Front or Boundary/Dirichlet.");
  }
  together([&] { ground_ = setting_.make_ground(false); });
  integrator = from_rank(0, ground_ ? ground_->name : "");
  for (std::size_t k = 0; on_any_rank(ground_ && k < ground_->notes.size()); ++k)
    notes.push_back(from_rank(0, ground_ ? ground_->notes[k] : ""));
  if (!boundary.open.empty())
    notes.emplace_back("No path enters by an open side, since u is not known beyond it.");
  note_sampled_controls();
  choices = {{"order", std::to_string(setting_.order)}, {"viscosity", "none"}};
  scaling.order = setting_.order;
  scaling.update_work = max_over_ranks(ground_ ? ground_->work : 0);
  if (setting_.order == 1) scaling.sharper_setting = "Scheme/Order = 2";
  steady_solver = std::make_unique<WaveSolver>(*this);
  u = space.make_field();
}

void TravelMethod::solve(Field& u, const Solver::Observer& after_step) {
  if (visits_ > 0) together([&] { ground_ = setting_.make_ground(false); });
  const bool is_large = space_.numbering().total > least_nodes_to_release;
  Arrivals arrivals;
  Position undercut_at;
  on_first_alone([&] {
    const std::unique_ptr<Ground> ground = std::move(ground_);
    const auto nodes = static_cast<double>(ground->network->nodes());
    // The result takes the place of u, which would add to the peak of the memory.
    u = {};
    if (is_large) release_free_memory();
    try {
      arrivals = ground->solve([&](std::size_t reached) {
        share_reached_ = static_cast<double>(reached) / nodes;
        after_step();
      });
    } catch (const RunError&) {
      u = space_.make_field();
      throw;
    }
    if (ground->form.sign < 0) {
      for (std::size_t i = 0; i < arrivals.times.size(); ++i) arrivals.times[i] *= -1;
    }
    if (ground->front) arrivals.undercut = 0;
    undercut_at = to_position(ground->network->position(arrivals.undercut_at), space_.dimension());
    waves_ = std::move(ground->starts.waves);
  });
  if (is_large) release_free_memory();
  first_waves_ = std::move(arrivals.waves);
  u = own_part(std::move(arrivals.times));
  visits_ = static_cast<std::size_t>(max_over_ranks(std::max<double>(arrivals.visits, 1)));
  found_ = {};
  if (const double undercut = max_over_ranks(arrivals.undercut); undercut > 0)
    found_ = dirichlet_conflict(best_of_ranks(arrivals.undercut, undercut_at), undercut);
  if (on_any_rank(arrivals.has_narrow_cones)) found_.add("narrow-cone", narrow_cone_text);
  share_reached_ = 1;
  after_step();
}

Field TravelMethod::own_part(Field whole) const {
  return setting_.to_field ? setting_.to_field(whole) : travel::own_part(space_, std::move(whole));
}

Field TravelMethod::first_sources(const Field& u) const {
  Field sources = space_.make_field();
  if (on_any_rank(waves_.size() > 1)) {
    Field whole(first_waves_.size(), 0);
    for (std::size_t i = 0; i < whole.size(); ++i)
      whole[i] = first_waves_[i] < 0 ? -1 : waves_[first_waves_[i]].source;
    sources = own_part(std::move(whole));
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!std::isfinite(u[i])) sources[i] = -1;
  }
  return sources;
}

std::vector<std::vector<double>> TravelMethod::table(const std::vector<Position>& receivers,
                                                     const Solver::Observer& after_source) const {
  const std::size_t count = problem.boundary.sources.size();
  std::unique_ptr<Ground> ground;
  together([&] { ground = setting_.make_ground(true); });
  std::vector<std::vector<Corner>> corners;
  corners.reserve(receivers.size());
  for (Position x : receivers)
    corners.push_back(ground->network->corners_at(x).value_or(std::vector<Corner>()));

  // In each round, every thread of every rank takes one source.
  const auto threads = static_cast<std::size_t>(min_over_ranks(thread_count()));
  std::vector<std::vector<double>> rows;
  while (rows.size() < count) {
    const std::size_t first = std::min(count, rows.size() + this_rank() * threads);
    std::vector<double> times(std::min(threads, count - first) * receivers.size());
    for_each_task(times.size() / receivers.size(), [&](std::size_t j) {
      const Field all = ground->solve_for(ground->starts.of_source(static_cast<int>(first + j)));
      for (std::size_t r = 0; r < receivers.size(); ++r)
        times[j * receivers.size() + r] = ground->form.sign * value_among(corners[r], all);
    });
    times = gather_on_all(times);
    for (auto row = times.begin(); row != times.end(); row += receivers.size())
      rows.emplace_back(row, row + receivers.size());
    after_source();
  }
  return rows;
}

Monotonicity TravelMethod::check_monotonicity(const Field& /*u*/, Progress& /*progress*/) {
  // The earliest arrival grows with the times that it starts from.
  Monotonicity result;
  result.for_all_gradients = true;
  result.min_viscosity = 0;
  if (setting_.order == 1 || setting_.checks_first_order) result.monotone = true;
  if (setting_.order == 1) return result;
  result.reasons.push_back(fmt::format(
      "{}Order 2 is not monotone by design. It falls back on order 1 where the data are rough. Set "
      "Scheme/Order = 1 for a run that is monotone throughout.",
      result.monotone ? "That is the verdict on order 1. " : ""));
  return result;
}

}  // namespace hjsolve::travel
