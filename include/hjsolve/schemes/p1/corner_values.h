// A number for each corner of each cell, and its sums over the cells around an edge.
#pragma once

#include <array>
#include <vector>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// The value at a corner of a cell is `values[corner][cell]`.
using CornerValues = std::array<std::vector<double>, 4>;

/// The values at the corners of one cell.
using Corners = std::array<double, 4>;

/// For each neighbour k of `node`, sets its entry of `sums` to the sum of the values at k over the
/// cells that the two share. Returns the sum of the values at the node itself. `value(j, cell, k)`
/// is the value at corner k of the node's j-th cell.
template <typename Value>
double sum_on_edges_by(const SimplexSpace& space, const Value& value, std::size_t node,
                       std::vector<double>& sums) {
  thread_local std::vector<double> by_place;
  const Rows::Entries row = space.neighbours[node];
  by_place.assign(row.size() + 1, 0);
  double* const sum = by_place.data();
  const NeighbourPlaces places(space, node);
  std::size_t j = 0;
  for (const std::size_t entry : space.node_cells[node]) {
    const Index cell = space.node_cells.columns[entry];
    for (int k = 0; k < space.mesh.corners(); ++k)
      sum[places[space.cell_nodes[k][cell]]] += value(j, cell, k);
    ++j;
  }
  for (j = 0; j < row.size(); ++j) sums[row[j]] = sum[j];
  return sum[row.size()];
}

inline double sum_on_edges(const SimplexSpace& space, const CornerValues& values, std::size_t node,
                           std::vector<double>& sums) {
  const auto value = [&](std::size_t, Index cell, int k) { return values[k][cell]; };
  return sum_on_edges_by(space, value, node, sums);
}

}  // namespace hjsolve::p1
