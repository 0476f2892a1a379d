#include "hjsolve/schemes/marching/isotropic_ground.h"

#include <fmt/core.h>

#include "hjsolve/base/memory.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/schemes/marching/fast_march.h"
#include "hjsolve/spaces/grid/grid_program.h"

namespace hjsolve::marching {
namespace {

// The measured time for one node and one axis, in the unit of Scaling.
constexpr double work_per_axis = 2.5;

bool may_jump(const Formula& hamiltonian) {
  const formula::Graph& graph = *hamiltonian.expression().graph;
  const std::vector<int> ids = graph.reachable({hamiltonian.expression()});
  return hamiltonian.may_jump_in(variable::position) ||
         std::any_of(ids.begin(), ids.end(), [&](int id) {
           return graph[id].op == formula::Op::Lookup && graph.table_of(graph[id]).may_jump;
         });
}

// A cell has the number of its lowest corner.
std::vector<double> slowness_of_cells(const Grid& grid, formula::Expr slowness,
                                      const std::optional<Formula>& impassable) {
  std::vector<Axis> axes = grid.axes();
  for (Axis& axis : axes) {
    const double half = axis.spacing() / 2;
    axis.lower += half;
    axis.upper += half;
  }
  const Grid centres(axes);
  std::vector<double> values = values_on(centres, slowness);
  std::replace_if(
      values.begin(), values.end(), [](double value) { return !(value >= 0); }, infinity);
  if (!impassable) return values;
  const std::vector<double> walls = values_on(centres, impassable->expression());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = walls[i] > 0 ? infinity : values[i];
  return values;
}

travel::StraightPaths straight_paths_in(const Isotropy& medium, int dimension) {
  return [=](const std::vector<Vector4>& midpoints, const std::vector<Vector4>& ways) {
    const std::vector<double> slowness =
        travel::values_at_points(medium.slowness, by_axis(midpoints, dimension));
    std::vector<travel::StraightPath> paths(ways.size());
    for (std::size_t j = 0; j < ways.size(); ++j) {
      Vector4 way = ways[j];
      for (std::size_t k = 0; k < way.size(); ++k) way[k] *= medium.stretch[k];
      if (slowness[j] >= 0) paths[j].time = slowness[j] * norm(way);
    }
    return paths;
  };
}

class IsotropicGround final : public travel::Ground {
 public:
  IsotropicGround(std::shared_ptr<const GridNetwork> nodes, const Problem& problem,
                  const Isotropy& medium, int order)
      : Ground(nodes, problem),
        grid_(std::move(nodes)),
        straight_paths_(straight_paths_in(medium, grid_->dimension)),
        terrain_(grid_->grid, checked_slowness(medium.slowness),
                 may_jump(form.g)
                     ? slowness_of_cells(grid_->grid, medium.slowness, problem.impassable)
                     : std::vector<double>(),
                 grid_->closed, order) {
    for (int k = 0; k < grid_->dimension; ++k) terrain_.spacing[k] *= medium.stretch[k];
    if (problem.boundary.front) {
      starts = front.emplace(*network, *problem.boundary.front, form).starts;
      // |T| has a kink at the front, which no second difference may span.
      for (const travel::Start& start : starts.nodes) terrain_.marks[start.node] |= Terrain::rough;
    } else {
      starts = find_starts(*network, problem.boundary, form.sign, straight_paths_);
    }
    if (order == 1) forget_centres(starts);
    name = "fast-marching";
    work = work_per_axis * grid_->dimension;
  }

  [[nodiscard]] travel::Arrivals solve(const travel::Watcher& watch) override {
    std::vector<double> at_starts;
    at_starts.reserve(starts.nodes.size());
    for (const travel::Start& start : starts.nodes)
      at_starts.push_back(terrain_.slowness[start.node]);
    travel::Arrivals arrivals =
        fast_march(terrain_, starts, watch, [&] { return Field(std::move(terrain_.slowness)); });
    if (!front) find_undercut(at_starts, arrivals);
    grid_->fill_in(arrivals, straight_paths_);
    for (std::size_t i = 0; front && i < arrivals.times.size(); ++i) {
      if (front->signs[i] < 0) arrivals.times[i] *= -1;
    }
    return arrivals;
  }

  [[nodiscard]] Field solve_for(const travel::Starts& some) const override {
    const auto make_times = [&] { return Field(network->nodes(), 0); };
    return fast_march(
               terrain_, some, [](std::size_t /*reached*/) {}, make_times)
        .times;
  }

  [[nodiscard]] Field solve_beside(const travel::Starts& beside,
                                   const std::vector<std::int8_t>& /*signs*/) const override {
    Terrain terrain = terrain_;
    for (const travel::Start& start : beside.nodes) terrain.marks[start.node] |= Terrain::rough;
    return fast_march(
               terrain, beside, [](std::size_t /*reached*/) {},
               [&] { return Field(std::move(terrain.slowness)); })
        .times;
  }

 private:
  // A path that undercuts a fixed time by little may show only the scheme's own error. That is
  // about the time of a link, times a logarithm where paths converge. `slowness` is that at each
  // start.
  void find_undercut(const std::vector<double>& slowness, travel::Arrivals& arrivals) const {
    double allowed = 0;
    for (const double value : slowness)
      allowed = value < infinity ? std::max(allowed, value) : allowed;
    allowed *= *std::max_element(terrain_.spacing.begin(), terrain_.spacing.end()) *
               network->error_growth();
    for (std::size_t j = 0; j < slowness.size(); ++j) {
      const travel::Start& start = starts.nodes[j];
      for (int link = 0; link < 2 * grid_->dimension && start.is_fixed; ++link) {
        const std::optional<std::size_t> other = grid_->linked(start.node, link / 2, link % 2 != 0);
        if (!other) continue;
        const double gain =
            start.time - arrivals.times[*other] - slowness[j] * terrain_.spacing[link / 2];
        if (!(gain > std::max(allowed, arrivals.undercut))) continue;
        arrivals.undercut = gain;
        arrivals.undercut_at = start.node;
      }
    }
  }

  // What the formula gives inside a barrier does not matter.
  [[nodiscard]] std::vector<double> checked_slowness(formula::Expr slowness) const {
    std::vector<double> values = values_on(grid_->grid, slowness);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] >= 0) continue;
      if (!grid_->barrier || (grid_->closed[i] & walled_in) == 0) {
        travel::refuse_hamiltonian(form.g,
                                   fmt::format("has a speed that is negative, or none, at x = {}",
                                               describe(grid_->grid.position(i))));
      }
      values[i] = infinity;
    }
    return values;
  }

  std::shared_ptr<const GridNetwork> grid_;
  travel::StraightPaths straight_paths_;
  Terrain terrain_;
};

}  // namespace

std::vector<double> values_on(const Grid& grid, formula::Expr expression) {
  GridProgram program(grid, {expression}, 0);
  program.prepare_once();
  std::vector<double> values = large_array(grid.nodes());
  for_chunks(values.size(), block_size, [&](std::size_t begin, std::size_t end) {
    formula::Program::Inputs inputs;
    double* const output = &values[begin];
    program.evaluate(begin, end - begin, inputs, &output);
  });
  return values;
}

std::unique_ptr<travel::Ground> isotropic_ground(const std::shared_ptr<const GridNetwork>& network,
                                                 const Problem& problem, int order) {
  const std::optional<Isotropy> medium =
      as_isotropic(travel::ConvexForm(problem, network->samples).g);
  if (!medium) return nullptr;
  return std::make_unique<IsotropicGround>(network, problem, *medium, order);
}

}  // namespace hjsolve::marching
