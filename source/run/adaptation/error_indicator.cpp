#include "hjsolve/run/adaptation/error_indicator.h"

#include <algorithm>
#include <numeric>

#include "hjsolve/base/lists.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// A bend below this share of the size of u may be the rounding of many steps.
constexpr double rounding_bend = 1e-10;

// Calls `visit(node, other vertex, edge)` for each edge of each cell, from each end that the rank
// owns.
template <typename Visit>
void for_each_owned_edge(const SimplexMesh& mesh, const Visit& visit) {
  for (const Cell& cell : mesh.cells) {
    for (int j = 0; j < mesh.corners(); ++j) {
      const auto node = static_cast<std::size_t>(mesh.node_of(cell[j]));
      for (int k = 0; k < mesh.corners() && node < mesh.nodes(); ++k) {
        if (k != j) visit(node, cell[k], mesh.vertices[cell[k]] - mesh.vertices[cell[j]]);
      }
    }
  }
}

Field bends_of(const AdaptedMesh& adapted, const Field& u) {
  const std::vector<Field> gradients = adapted.gradients(u);
  Field bends = adapted.space().make_field();
  for_each_owned_edge(adapted.mesh(), [&](std::size_t i, Index k, const Point& edge) {
    double rise = u[k] - u[i];
    for (std::size_t axis = 0; axis < gradients.size(); ++axis)
      rise -= gradients[axis][i] * edge[axis];
    if (std::abs(rise) < infinity) bends[i] = std::max(bends[i], std::abs(rise));
  });
  double size = 0;
  for (std::size_t i = 0; i < u.owned(); ++i)
    size = std::max(size, std::isfinite(u[i]) ? std::abs(u[i]) : 0);
  const double noise = rounding_bend * max_over_ranks(size);
  std::replace_if(
      bends.data(), bends.data() + bends.owned(), [noise](double bend) { return bend <= noise; },
      0);
  return bends;
}

// Each node hands what it has gathered to the neighbours below it, by the squares of the slopes.
void hand_down(const AdaptedMesh& adapted, const Field& u, std::vector<double>& volumes) {
  std::vector<double> places(volumes.size());
  std::iota(places.begin(), places.end(), 0);
  const Field place = adapted.scatter(places);
  // For each edge that leads down, the places of its ends and its share.
  std::vector<double> edges;
  for_each_owned_edge(adapted.mesh(), [&](std::size_t i, Index k, const Point& edge) {
    const double drop = std::abs(u[i]) - std::abs(u[k]);
    if (drop > 0 && drop < infinity)
      edges.insert(edges.end(), {place[i], place[k], drop * drop / dot(edge, edge)});
  });
  edges = gather_on_first(edges);
  const std::vector<double> values = AdaptedMesh::gather(u);
  const Lists edges_from(volumes.size(), [&](const auto& add) {
    for (std::size_t e = 0; e < edges.size() / 3; ++e)
      add(static_cast<std::size_t>(edges[3 * e]), e);
  });
  std::vector<Index> order;
  for (Index j = 0; j < static_cast<Index>(values.size()); ++j) {
    if (!edges_from[j].empty()) order.push_back(j);
  }
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return std::abs(values[a]) > std::abs(values[b]); });
  for (const Index j : order) {
    double total = 0;
    for (const std::size_t e : edges_from[j]) total += edges[3 * e + 2];
    for (const std::size_t e : edges_from[j])
      volumes[static_cast<std::size_t>(edges[3 * e + 1])] +=
          total > 0 ? volumes[j] * edges[3 * e + 2] / total : 0;
  }
}

}  // namespace

std::vector<double> error_indicator(const AdaptedMesh& mesh, const Field& u, bool is_travel_time) {
  const Space& space = mesh.space();
  const Field shown = space.masked(u);
  Field reach = space.make_field();
  for (std::size_t i = 0; i < reach.owned(); ++i) {
    const double volume = space.weight(i);
    const double section =
        space.cell_dimension() == 2 ? std::sqrt(volume) : std::cbrt(volume * volume);
    reach[i] = is_travel_time ? volume : section;
  }
  std::vector<double> indicator = AdaptedMesh::gather(reach);
  if (is_travel_time) hand_down(mesh, shown, indicator);
  const std::vector<double> bends = AdaptedMesh::gather(bends_of(mesh, shown));
  for (std::size_t j = 0; j < bends.size(); ++j) indicator[j] *= bends[j];
  return indicator;
}

}  // namespace hjsolve
