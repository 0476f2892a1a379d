#include "hjsolve/schemes/p1/fits/stencils.h"

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/simplex/tangent_plane.h"

namespace hjsolve::p1 {
namespace {

// A node is on a crease if a triangle at it is tilted by more than 20 degrees against their mean.
// A sphere with a dozen edges round its equator is tilted by about that.
constexpr double crease_cosine = 0.94;
// A chord that rises above the tangent plane by more than 45 degrees ends where the surface is no
// longer a graph over that plane.
constexpr double steepest_chord = 0.7;

std::vector<Offset> neighbours_with_offsets(const SimplexSpace& space, std::size_t node) {
  thread_local std::vector<Offset> found;
  found.clear();
  for (const std::size_t entry : space.node_cells[node]) {
    const Index cell = space.node_cells.columns[entry];
    const int own = space.corner_of(cell, node);
    for (int k = 0; k < space.mesh.corners(); ++k) {
      const Index other = space.cell_nodes[k][cell];
      const auto is_other = [other](const Offset& offset) { return offset.node == other; };
      if (k != own && std::none_of(found.begin(), found.end(), is_other))
        found.push_back({other, space.edge(cell, own, k)});
    }
  }
  std::sort(found.begin(), found.end(), [&](const Offset& a, const Offset& b) {
    return space.mesh.node_number(a.node) < space.mesh.node_number(b.node);
  });
  return found;
}

// The triangles need not be oriented alike.
Point normal_at(const SimplexSpace& space, std::size_t node) {
  const auto of_cell = [&](std::size_t entry) {
    return TangentPlane(space.mesh, space.node_cells.columns[entry]).normal();
  };
  Point sum{};
  for (const std::size_t entry : space.node_cells[node]) {
    const Point normal = of_cell(entry);
    sum = sum + std::copysign(1.0, dot(sum, normal)) * normal;
  }
  const Point mean = (1 / norm(sum)) * sum;
  for (const std::size_t entry : space.node_cells[node]) {
    if (!(std::abs(dot(mean, of_cell(entry))) > crease_cosine)) return {};
  }
  return mean;
}

}  // namespace

Stencils::Stencils(const SimplexSpace& space)
    : space_(space),
      neighbours_(space.mesh.held_nodes()),
      normals_(space.mesh.is_surface ? neighbours_.size() : 0) {
  for_each_index(neighbours_.size(), [&](std::size_t i) {
    neighbours_[i] = neighbours_with_offsets(space, i);
    if (!normals_.empty()) normals_[i] = normal_at(space, i);
  });
}

void Stencils::collect(Index node, int rings, std::vector<Offset>& found) const {
  thread_local std::vector<std::uint8_t> is_found;
  is_found.resize(std::max(is_found.size(), neighbours_.size()));
  const Point normal = normals_.empty() ? Point{} : normals_[node];
  found = {{node, {}}};
  is_found[node] = 1;
  std::size_t next = 0;
  for (int ring = 0; ring < rings; ++ring) {
    for (const std::size_t end = found.size(); next < end; ++next) {
      const Offset from = found[next];
      if (is_on_crease(from.node)) continue;
      for (const auto& [other, edge] : neighbours_[from.node]) {
        if (is_found[other] != 0) continue;
        const Point chord = from.vector + edge;
        if (!normals_.empty() && std::abs(dot(chord, normal)) > steepest_chord * norm(chord))
          continue;
        is_found[other] = 1;
        found.push_back({other, chord});
      }
    }
  }
  for (const Offset& offset : found) is_found[offset.node] = 0;
  found.erase(found.begin());
}

// Gram and Schmidt's process makes the coordinates of the neighbours uncorrelated.
Chart Stencils::chart(Index node) const {
  Chart chart{
      {Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, space_.cell_dimension() == 3 ? 1.0 : 0.0}}};
  if (!normals_.empty()) {
    const TangentPlane plane(normals_[node]);
    chart.rows = {plane.vector({1, 0, 0}), plane.vector({0, 1, 0}), Point{}};
  }
  const auto covariance = [&](const Point& a, const Point& b) {
    double sum = 0;
    for (const Offset& offset : neighbours_[node])
      sum += dot(a, offset.vector) * dot(b, offset.vector);
    return sum * space_.cell_dimension() / static_cast<double>(neighbours_[node].size());
  };
  for (int k = 0; k < space_.cell_dimension(); ++k) {
    Point& row = chart.rows[k];
    for (int j = 0; j < k; ++j) row = row - covariance(row, chart.rows[j]) * chart.rows[j];
    row = (1 / std::sqrt(covariance(row, row))) * row;
  }
  return chart;
}

}  // namespace hjsolve::p1
