#include "hjsolve/schemes/p1/filtered.h"

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/sonic_gradient.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {
namespace {

// The limit is a width times speed * |grad u| * sqrt(h / length of the domain). Under a non-convex
// H the accurate rate can hold up a kink that should open, until the limit is small enough; so
// there the filter is narrower.
constexpr double convex_width = 5;
constexpr double nonconvex_width = 1;
// |grad u| is the largest gradient, but no more than this times the mean, which stays bounded under
// refinement even if u jumps.
constexpr double largest_over_mean = 8;
// A smooth extremum may pass between nodes, which takes a rate of about the viscous term.
constexpr double smooth_extremum_room = 2;

static_assert(sample_size <= ConvexityProbe::most_points);

Coordinates edge_vectors(const SimplexSpace& space) {
  Coordinates edges(space.dimension(), std::vector<double>(space.neighbours.columns.size()));
  for_each_index(space.nodes(), [&](std::size_t i) {
    for (const std::size_t entry : space.node_cells[i]) {
      const Index cell = space.node_cells.columns[entry];
      const int own = space.corner_of(cell, i);
      for (int k = 0; k < space.mesh.corners(); ++k) {
        if (k == own) continue;
        const std::size_t position = space.neighbours.find(i, space.cell_nodes[k][cell]);
        const Point edge = space.edge(cell, own, k);
        for (int axis = 0; axis < space.dimension(); ++axis) edges[axis][position] = edge[axis];
      }
    }
  });
  return edges;
}

}  // namespace

Filtered::Filtered(const SimplexSpace& space, const Problem& problem,
                   const ViscosityChoice& viscosity)
    : Scheme(space, problem, viscosity),
      hamiltonian_at_nodes_(space, problem.scheme_hamiltonian(), dirichlet()),
      formula_(problem.hamiltonian),
      depends_on_value_(problem.scheme_hamiltonian().depends_on_value()),
      near_dirichlet_(dirichlet().within(2)),
      convexity_(problem.hamiltonian, by_axis(space.whole.sample, space.dimension())),
      edges_(edge_vectors(space)),
      gradients_(space.dimension(), std::vector<double>(space.mesh.vertices.size())),
      block_sizes_((space.nodes() + block_size - 1) / block_size),
      explained_(space.mesh.vertices.size()) {
  // The accurate rate knows walls only, so other sides keep the monotone one.
  correct_all_but(open_or_upwind());
}

void Filtered::correct_all_but(const std::vector<bool>& is_monotone) {
  const SimplexSpace& grid = space();
  const double length = grid.length();
  reach_.resize(grid.nodes());
  for_each_index(grid.nodes(), [&](std::size_t i) {
    // The diagonal is about (d + 1) * speed / h.
    const double h = std::pow(grid.lumped_mass[i], 1.0 / grid.cell_dimension());
    reach_[i] = is_monotone[i] ? 0 : h / grid.mesh.corners() * std::sqrt(h / length);
  });
}

void Filtered::recover_gradients(const Field& u, Coordinates& gradients) {
  const SimplexSpace& grid = space();
  if (weighted_cell_gradients_.empty())
    weighted_cell_gradients_.assign(grid.dimension(), std::vector<double>(grid.cells() + 1));
  for_chunks(grid.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    VectorBlock block;
    cell_gradients(grid, u.data(), begin, end, block);
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      scale(block.axes[axis].data(), &grid.shapes.weight[begin], end - begin);
      std::copy_n(block.axes[axis].begin(), end - begin, &weighted_cell_gradients_[axis][begin]);
    }
  });
  for_chunks(grid.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    for (int axis = 0; axis < grid.dimension(); ++axis)
      mean_over_cells(grid, weighted_cell_gradients_[axis].data(), begin, end,
                      &gradients[axis][begin]);
  });
}

void Filtered::explain_viscosity(const Field& /*u*/, std::vector<double>& explained) {
  const SimplexSpace& grid = space();
  for (std::vector<double>& along : gradients_) grid.mesh.ghosts.update(along.data(), grid.nodes());
  for_chunks(grid.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    viscosity_of_gradients(grid, viscosity().weights().data(), edges_, gradients_, begin, end,
                           &explained[begin]);
  });
}

double Filtered::gradient_scale() {
  const SimplexSpace& grid = space();
  for_chunks(grid.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    std::array<double, block_size> squares{};
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      const double* const g = &gradients_[axis][begin];
      for (std::size_t j = 0; j < end - begin; ++j) squares[j] += g[j] * g[j];
    }
    Sizes sizes;
    for (std::size_t i = begin; i < end; ++i) {
      // A layer at the Dirichlet values must not widen the filter.
      const double size = near_dirichlet_[i] ? 0 : std::sqrt(squares[i - begin]);
      sizes = {std::max(sizes.largest, size), sizes.integral + grid.lumped_mass[i] * size};
    }
    block_sizes_[begin / block_size] = sizes;
  });
  Sizes all;
  for (const Sizes& sizes : block_sizes_) {
    all = {std::max(all.largest, sizes.largest), all.integral + sizes.integral};
  }
  combine_over_ranks({&all.largest}, {&all.integral});
  return std::min(all.largest, largest_over_mean * all.integral / grid.volume);
}

double Filtered::width(double time) {
  const Box& gradients = speeds().history();
  if (!nonconvex_ &&
      (!contains(probed_gradients_, gradients) || speeds().revision() != probed_revision_)) {
    nonconvex_ = convexity_.bends_both_ways(gradients, time);
    sonic_ = nonconvex_
                 ? Point{}
                 : sonic_gradient(formula_, space().whole.middle, time, 2 * magnitude(gradients));
    flat_.clear();
    probed_gradients_ = gradients;
    probed_revision_ = speeds().revision();
  }
  return nonconvex_ ? nonconvex_width : convex_width;
}

void Filtered::find_whole_diagonal() {
  diagonal_revision_ = speeds().revision();
  whole_diagonal_.assign(space().nodes(), 0);
  if (!is_local()) return;
  for_each_index(space().nodes(), [&](std::size_t i) {
    if (dirichlet().holds_at(i)) return;
    for (const std::size_t entry : space().node_cells[i]) {
      for (int k = 0; k < space().mesh.corners(); ++k)
        whole_diagonal_[i] += speeds().bounds()[k][space().node_cells.columns[entry]];
    }
    whole_diagonal_[i] /= space().lumped_mass[i];
  });
}

void Filtered::reverse_gradients() {
  for (std::size_t axis = 0; axis < gradients_.size(); ++axis) {
    for_each_index(space().nodes(), [g = gradients_[axis].data(), twice = 2 * sonic_[axis]](
                                        std::size_t i) { g[i] = twice - g[i]; });
  }
}

double Filtered::smooth_share(std::size_t node, double sign) const {
  double least = sign * explained_[node];
  for (const std::size_t entry : space().neighbours[node]) {
    least = std::min(least, sign * explained_[space().neighbours.columns[entry]]);
  }
  return std::max(least, 0.0);
}

double Filtered::filter(const Candidate& candidate) const {
  return without_new_extremum(candidate,
                              std::clamp(candidate.correction, -candidate.limit, candidate.limit));
}

double Filtered::without_new_extremum(const Candidate& candidate, double correction) const {
  const std::size_t node = candidate.node;
  const double sign = correction < 0 ? -1 : 1;
  const double gap = correction < 0 ? -candidate.neighbours.lower : candidate.neighbours.upper;
  const double room = gap * diagonal().total[node] - sign * (flat_[node] + candidate.monotone);
  if (!(std::abs(correction) > room)) return correction;
  // An extremum moves only if H - H(q) changes its sign with that of p - q.
  const double transport = std::max(0.0, sign * (reversed_[node] - flat_[node]));
  const double passing = std::min(transport, smooth_extremum_room * smooth_share(node, -sign));
  return sign * std::clamp(room + passing, 0.0, std::abs(correction));
}

void Filtered::assemble_rate(const Field& u, const Box& cell_gradients, double time, Field& result,
                             Adaptation adaptation) {
  Scheme::assemble_rate(u, cell_gradients, time, result, adaptation);
  const double filter_width = width(time);
  if (diagonal_revision_ != speeds().revision()) find_whole_diagonal();
  if (flat_.empty() || formula_.depends_on_time() || depends_on_value_) {
    for (std::size_t axis = 0; axis < gradients_.size(); ++axis) {
      std::fill(gradients_[axis].begin(), gradients_[axis].end(), sonic_[axis]);
    }
    flat_ = hamiltonian_at_nodes_.at(gradients_, time, u.data());
  }
  recover_gradients(u, gradients_);
  const double factor = filter_width * gradient_scale();
  reverse_gradients();
  reversed_ = hamiltonian_at_nodes_.at(gradients_, time, u.data());
  reverse_gradients();
  const std::vector<double>& at_nodes = hamiltonian_at_nodes_.at(gradients_, time, u.data());
  const SimplexSpace& grid = space();
  explain_viscosity(u, explained_);
  grid.mesh.ghosts.update(explained_.data(), grid.nodes());
  const std::vector<double>& total = diagonal().total;
  for_chunks(grid.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    std::array<double, block_size> mean;
    std::array<double, block_size> least;
    std::array<double, block_size> greatest;
    mean_over_cells(grid, cell_integrals().data(), begin, end, mean.data());
    neighbour_range(grid, u.data(), edges_, sonic_, begin, end, least.data(), greatest.data());
    for (std::size_t i = begin, j = 0; i < end; ++i, ++j) {
      const double correction = mean[j] - at_nodes[i] - explained_[i];
      // H may be singular at a node though it is finite in the cells.
      if (!std::isfinite(correction)) continue;
      const double limit = reach_[i] * std::max(total[i], whole_diagonal_[i]) * factor;
      result[i] += filter({i, result[i], correction, limit, factor, {least[j], greatest[j]}});
    }
  });
}

void Filtered::persist(const Archive& archive) {
  Scheme::persist(archive);
  archive.keep("filter", probed_gradients_, nonconvex_, sonic_[0], sonic_[1], sonic_[2]);
  if (!archive.is_loading()) return;
  probed_revision_ = speeds().revision();
  flat_.clear();
}

}  // namespace hjsolve::p1
