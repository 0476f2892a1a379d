#include "hjsolve/schemes/p1/viscosity.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include <limits>
#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/p1/edge_correction.h"

namespace hjsolve::p1 {
namespace {

using Kind = ViscosityChoice::Kind;

void require_positive_weights(const SimplexSpace& space, const std::vector<double>& inverse_mass,
                              const ViscosityChoice& choice) {
  for (std::size_t i = 0; i < space.nodes(); ++i) {
    for (const std::size_t entry : space.neighbours[i]) {
      if (inverse_mass[i] == 0 || space.cotangent_weight[entry] > 0) continue;
      throw InputError(fmt::format(
          "{}: a multiple of the cotangent weights cannot be monotone on {}, where an edge at {} "
          "has a weight that is not positive; check-mesh counts them. Set the viscosity to auto "
          "or edge, which work on any mesh.",
          choice.origin, space.mesh.source, describe(space.mesh.vertices[i], space.dimension())));
    }
  }
}

CornerValues isotropic(const SimplexSpace& space, CornerValues speeds) {
  double lipschitz = 0;
  for (int k = 0; k < space.mesh.corners(); ++k) {
    for (std::size_t c = 0; c < space.cells(); ++c) {
      const double unit = space.shapes.weight[c] * norm(space.shape_gradients(c)[k]);
      lipschitz = std::max(lipschitz, speeds[k][c] / unit);
      speeds[k][c] = unit;
    }
  }
  lipschitz = max_over_ranks(lipschitz);
  for (std::vector<double>& corner : speeds) {
    for (double& speed : corner) speed *= lipschitz;
  }
  return speeds;
}

}  // namespace

Viscosity::Viscosity(const SimplexSpace& space, const std::vector<double>& inverse_mass,
                     ViscosityChoice choice)
    : space_(space),
      inverse_mass_(inverse_mass),
      choice_(std::move(choice)),
      node_epsilon_(space.nodes()),
      last_cones_(space.nodes()),
      diagonal_{node_epsilon_, node_epsilon_} {
  resize_large(weights_, space.neighbours.columns.size());
  if (choice_.kind == Kind::Uniform || choice_.kind == Kind::Nodal) {
    require_positive_weights(space, inverse_mass, choice_);
  }
}

double Viscosity::least_epsilon_at(std::size_t node) const {
  double epsilon = 0;
  for (const std::size_t entry : space_.neighbours[node]) {
    const double a = space_.cotangent_weight[entry];
    const double b = weights_[entry];
    if (a > 0) {
      epsilon = std::max(epsilon, b / a);
    } else if (a < 0 || b > 0) {
      return infinity;
    }
  }
  return epsilon;
}

void Viscosity::update(const CornerValues& speeds, const GradientLevels& levels) {
  if (choice_.kind == Kind::Isotropic) {
    set_weights(isotropic(space_, speeds), levels);
  } else {
    set_weights(speeds, levels);
  }
}

void Viscosity::update_locally(CellSpeeds& speeds, const GradientLevels& levels,
                               const std::vector<Index>& nodes) {
  by_level_.clear();
  for (const Index node : nodes) {
    if (inverse_mass_[node] == 0) continue;
    speeds.prepare_level(levels.of(node));
    by_level_.push_back(node);
  }
  std::sort(by_level_.begin(), by_level_.end(), [&](Index a, Index b) {
    return std::pair(levels.of(a), a) < std::pair(levels.of(b), b);
  });
  for_chunks(by_level_.size(), block_size, [&](std::size_t begin, std::size_t end) {
    thread_local std::vector<Index> cells;
    thread_local std::vector<Corners> values;
    while (begin < end) {
      const int level = levels.of(by_level_[begin]);
      std::size_t last = begin;
      cells.clear();
      for (; last < end && levels.of(by_level_[last]) == level; ++last) {
        for (const std::size_t entry : space_.node_cells[by_level_[last]])
          cells.push_back(space_.node_cells.columns[entry]);
      }
      values.assign(cells.size(), {});
      for (std::size_t j = 0; j < cells.size(); j += block_size)
        speeds.at_level(level, &cells[j], std::min(block_size, cells.size() - j), &values[j]);
      for (std::size_t j = 0; begin < last; j += space_.node_cells[by_level_[begin++]].size())
        set_edge_weights(by_level_[begin], &values[j]);
    }
  });
}

void Viscosity::find_limits(double longest_typical) {
  double largest = 0;
  double integral = 0;
  double volume = 0;
  for (std::size_t i = 0; i < space_.nodes(); ++i) {
    if (diagonal_.total[i] == 0) continue;
    largest = std::max(largest, diagonal_.total[i]);
    // The small cells of an adapted mesh fill little of it, and are those that matter.
    const double weight = space_.mesh.is_adapted ? 1 : space_.lumped_mass[i];
    integral += weight * diagonal_.total[i];
    volume += weight;
  }
  combine_over_ranks({&largest}, {&integral, &volume});
  diagonal_.euler_limit = largest > 0 ? 1 / largest : infinity;
  diagonal_.typical_limit = std::min(integral > 0 ? volume / integral : infinity, longest_typical);
  ++diagonal_.revision;
}

void Viscosity::set_diagonal(std::size_t node, double own) {
  double sum = 0;
  for (const std::size_t entry : space_.neighbours[node]) sum += weights_[entry];
  diagonal_.viscous[node] = std::max(sum, 0.0) * inverse_mass_[node];
  diagonal_.total[node] = std::max(sum + own, 0.0) * inverse_mass_[node];
}

// With the physical weight k_ik, d_ik = b_ik - clamp(b_ik, -k_ik, k_ik) is enough. It is 0 where
// the cell Peclet number is small, which leaves a scheme of second order.
void Viscosity::correct_weights(std::size_t node, const Corners* speeds) {
  if (physical_ == nullptr)
    return restore_consistency(space_, speeds, node, weights_, last_cones_[node]);
  thread_local std::vector<double> shares;
  thread_local std::vector<Corners> left;
  shares.clear();
  bool is_needed = false;
  for (const std::size_t entry : space_.neighbours[node]) {
    const double covered = std::max((*physical_)[entry], 0.0);
    const double needed = weights_[entry];
    weights_[entry] -= std::clamp(needed, -covered, covered);
    shares.push_back(needed != 0 ? weights_[entry] / needed : 1);
    is_needed = is_needed || weights_[entry] != 0;
  }
  if (!is_needed) return;
  shares.push_back(1);
  const Rows::Entries cells = space_.node_cells[node];
  left.assign(speeds, speeds + cells.size());
  {
    const NeighbourPlaces places(space_, node);
    for (std::size_t j = 0; j < cells.size(); ++j) {
      const Index cell = space_.node_cells.columns[cells[j]];
      for (int k = 0; k < space_.mesh.corners(); ++k)
        left[j][k] *= shares[places[space_.cell_nodes[k][cell]]];
      // A cell without any speed would count as a wall.
      double& own = left[j][space_.corner_of(cell, node)];
      if (own == 0) own = std::numeric_limits<double>::min();
    }
  }
  restore_consistency(space_, left.data(), node, weights_, last_cones_[node]);
}

double Viscosity::sum_speeds(std::size_t node, const Corners* speeds) {
  const auto speed = [speeds](std::size_t j, Index, int k) { return speeds[j][k]; };
  return sum_on_edges_by(space_, speed, node, weights_);
}

void Viscosity::set_edge_weights(std::size_t node, const Corners* speeds) {
  const double own = sum_speeds(node, speeds);
  correct_weights(node, speeds);
  set_diagonal(node, own);
}

void Viscosity::set_weights(const CornerValues& speeds, const GradientLevels& levels) {
  const bool is_on_edges = choice_.kind == Kind::Edge || choice_.kind == Kind::Isotropic;
  // The other kinds leave b_ii in the diagonal, until all nodes' epsilons are known.
  for_each_index(space_.nodes(), [&](std::size_t i) {
    node_epsilon_[i] = 0;
    if (inverse_mass_[i] == 0 || levels.of(i) > 0) return;
    thread_local std::vector<Corners> kept;
    const Rows::Entries cells = space_.node_cells[i];
    if (kept.size() < cells.size()) kept.resize(cells.size());
    Corners* const values = kept.data();
    for (std::size_t j = 0; j < cells.size(); ++j) {
      const Index cell = space_.node_cells.columns[cells[j]];
      values[j] = {speeds[0][cell], speeds[1][cell], speeds[2][cell],
                   speeds[3].empty() ? 0 : speeds[3][cell]};
    }
    diagonal_.total[i] = sum_speeds(i, values);
    node_epsilon_[i] = least_epsilon_at(i);
    if (!is_on_edges) return;
    correct_weights(i, values);
    set_diagonal(i, diagonal_.total[i]);
  });
  least_epsilon_ = max_over_ranks(*std::max_element(node_epsilon_.begin(), node_epsilon_.end()));
  if (is_on_edges) return;

  const double shared = choice_.kind == Kind::Fixed ? choice_.epsilon : least_epsilon_;
  for_each_index(space_.nodes(), [&](std::size_t i) {
    if (inverse_mass_[i] == 0 || levels.of(i) > 0) return;
    const double epsilon = choice_.kind == Kind::Nodal ? node_epsilon_[i] : shared;
    for (const std::size_t entry : space_.neighbours[i])
      weights_[entry] = epsilon * space_.cotangent_weight[entry];
    set_diagonal(i, diagonal_.total[i]);
  });
}

bool Viscosity::is_monotone() const {
  return choice_.kind != Kind::Fixed || choice_.epsilon >= least_epsilon_;
}

}  // namespace hjsolve::p1
