#include "hjsolve/run/adaptation/adapted_mesh.h"

#include <algorithm>
#include <utility>

#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// What Hermite's cubic adds at the middle of an edge, along which u rises by `rise` and has these
// slopes at the ends. Each end gives u'' / 2; where they differ much there is a kink, and the
// smaller counts.
double bulge_of(double rise, double first_slope, double second_slope) {
  const double first = rise - first_slope;
  const double second = second_slope - rise;
  if (!((first > 0 && second > 0) || (first < 0 && second < 0))) return 0;
  const double least = std::min(std::abs(first), std::abs(second));
  return -std::copysign(std::min(std::abs(first + second) / 2, 2 * least), first) / 4;
}

}  // namespace

Domain AdaptedMesh::domain(Domain pattern) {
  if (!hierarchy_) return pattern;
  Leaves leaves = leaves_of(*hierarchy_);
  cells_ = leaves.mesh.cells;
  for (Cell& cell : cells_) {
    for (Index& vertex : cell) vertex = leaves.nodes[vertex];
  }
  halvings_ = std::move(leaves.halvings);
  pattern.mesh = std::move(leaves.mesh);
  return pattern;
}

// Pairing, cutting and distributing renumber the vertices, and leave each at its corners of the
// cells.
void AdaptedMesh::bind(const Space& space) {
  space_ = &space;
  const SimplexMesh& part = mesh();
  std::vector<double> first_corners(part.nodes());
  for (std::size_t c = part.cells.size(); c-- > 0;) {
    const auto number = static_cast<double>(part.is_part() ? part.share.cell_numbers[c] : c);
    for (int k = 0; k < part.corners(); ++k) {
      const auto node = static_cast<std::size_t>(part.node_of(part.cells[c][k]));
      if (node < first_corners.size()) first_corners[node] = 4 * number + k;
    }
  }
  counts_ = gather_on_first({static_cast<double>(first_corners.size())});
  first_corners = gather_on_first(first_corners);
  nodes_.clear();
  copies_.clear();
  if (!hierarchy_) return;
  for (const double corner : first_corners) {
    const auto place = static_cast<std::size_t>(corner);
    nodes_.push_back(cells_[place / 4][place % 4]);
  }
  if (nodes_.size() == static_cast<std::size_t>(hierarchy_->nodes())) return;
  std::vector<Index> unknowns(hierarchy_->nodes());
  for (const Index node : nodes_) ++unknowns[node];
  for (Index j = 0; j < static_cast<Index>(nodes_.size()); ++j) {
    if (unknowns[nodes_[j]] > 1) copies_[nodes_[j]].push_back(j);
  }
  for (auto& [node, copies] : copies_)
    std::sort(copies.begin(), copies.end(),
              [&](Index a, Index b) { return first_corners[a] < first_corners[b]; });
}

std::vector<double> AdaptedMesh::gather(const Field& field) {
  return gather_on_first({field.data(), field.data() + field.owned()});
}

Field AdaptedMesh::scatter(const std::vector<double>& values) const {
  std::vector<std::vector<double>> sent(rank_count());
  auto next = values.begin();
  for (std::size_t rank = 0; rank < counts_.size(); ++rank) {
    sent[rank].assign(next, next + static_cast<Index>(counts_[rank]));
    next += static_cast<Index>(counts_[rank]);
  }
  const std::vector<double> own = std::move(exchange_with_all(std::move(sent)).front());
  Field field = space_->make_field();
  std::copy(own.begin(), own.end(), field.data());
  space_->refresh(field);
  return field;
}

std::vector<double> AdaptedMesh::levels() const {
  if (!hierarchy_) return {};
  const int dimension = space_->cell_dimension();
  std::vector<std::array<int, 2>> sums(hierarchy_->nodes());
  for (std::size_t c = 0; c < cells_.size(); ++c) {
    for (int k = 0; k <= dimension; ++k) {
      sums[cells_[c][k]][0] += halvings_[c];
      sums[cells_[c][k]][1] += dimension;
    }
  }
  std::vector<double> means(nodes_.size());
  for (std::size_t j = 0; j < means.size(); ++j)
    means[j] = static_cast<double>(sums[nodes_[j]][0]) / sums[nodes_[j]][1];
  return means;
}

std::vector<std::uint8_t> AdaptedMesh::greatest_at_nodes(const std::vector<double>& values) const {
  std::vector<std::uint8_t> greatest(hierarchy_ ? hierarchy_->nodes() : 0);
  for (std::size_t j = 0; j < nodes_.size(); ++j)
    greatest[nodes_[j]] = std::max(greatest[nodes_[j]], static_cast<std::uint8_t>(values[j]));
  return greatest;
}

std::vector<Field> AdaptedMesh::gradients(const Field& u) const {
  std::vector<Field> along(space_->dimension(), space_->make_field());
  space_->nodal()->read_gradients(
      u, [&](std::size_t first, std::size_t count, const NodalSpace::Blocks& found) {
        for (std::size_t axis = 0; axis < along.size(); ++axis)
          std::copy_n(found[axis].begin(), count, &along[axis][first]);
      });
  return along;
}

std::vector<double> AdaptedMesh::at_nodes(const std::vector<double>& values) const {
  std::vector<double> result(hierarchy_ ? hierarchy_->nodes() : 0);
  for (std::size_t j = 0; j < nodes_.size(); ++j) result[nodes_[j]] = values[j];
  for (const auto& [node, copies] : copies_) result[node] = values[copies.front()];
  return result;
}

// All meshes of a run have the same cells along the walls, and so the same copies in the same
// order.
void AdaptedMesh::copy_across_cuts(const AdaptedMesh& from, const std::vector<double>& before,
                                   std::vector<double>& after) const {
  for (const auto& [node, copies] : copies_) {
    const auto earlier = from.copies_.find(origins_[node]);
    if (earlier == from.copies_.end() || earlier->second.size() != copies.size()) continue;
    for (std::size_t k = 0; k < copies.size(); ++k) after[copies[k]] = before[earlier->second[k]];
  }
}

Field AdaptedMesh::carry(const AdaptedMesh& from, const Field& field,
                         Interpolation interpolation) const {
  const std::vector<double> before = gather(field);
  // The values, and then the gradients if they are used.
  std::vector<std::vector<double>> earlier{from.at_nodes(before)};
  if (interpolation == Interpolation::Cubic) {
    for (const Field& along : from.gradients(field))
      earlier.push_back(from.at_nodes(gather(along)));
  }
  if (!hierarchy_) return scatter({});
  if (std::exchange(traced_, from.hierarchy_) != from.hierarchy_) origins_.clear();
  hierarchy_->trace_in(*from.hierarchy_, origins_);

  std::vector<std::vector<double>> now(earlier.size(), std::vector<double>(hierarchy_->nodes()));
  for (Index node = 0; node < hierarchy_->nodes(); ++node) {
    const auto [a, b] = hierarchy_->parents(node);
    for (std::size_t k = 0; k < now.size(); ++k)
      now[k][node] = origins_[node] >= 0 ? earlier[k][origins_[node]]
                                         : 0.5 * now[k][a.node()] + 0.5 * now[k][b.node()];
    if (origins_[node] >= 0 || now.size() == 1) continue;
    const Point edge = hierarchy_->position(b) - hierarchy_->position(a);
    const auto slope_at = [&](PeriodicImage end) {
      double slope = 0;
      for (std::size_t k = 1; k < now.size(); ++k) slope += now[k][end.node()] * edge[k - 1];
      return slope;
    };
    now[0][node] += bulge_of(now[0][b.node()] - now[0][a.node()], slope_at(a), slope_at(b));
  }
  std::vector<double> after(nodes_.size());
  for (std::size_t j = 0; j < after.size(); ++j) after[j] = now[0][nodes_[j]];
  copy_across_cuts(from, before, after);
  return scatter(after);
}

}  // namespace hjsolve
