#include "hjsolve/spaces/simplex/simplex_space.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/simplex/boundary.h"

namespace hjsolve {
namespace {

// Gmsh places the nodes of a structured mesh with an error of about 1e-12 of the domain.
constexpr double right_angle_tolerance = 1e-8;

Rows cells_at_nodes(const SimplexSpace& space) {
  std::vector<Index> count(space.mesh.held_nodes());
  for (const auto& nodes : space.cell_nodes) {
    for (const Index node : nodes) ++count[node];
  }
  Rows rows(count, static_cast<Index>(space.cells()));
  std::fill(count.begin(), count.end(), 0);
  for (std::size_t c = 0; c < space.cells(); ++c) {
    for (int k = 0; k < space.mesh.corners(); ++k) {
      const Index node = space.cell_nodes[k][c];
      rows.columns[rows[node][count[node]++]] = static_cast<Index>(c);
    }
  }
  return rows;
}

// A number for each node that the rank holds, which the calling thread may overwrite.
Index* scratch_of_nodes(const SimplexSpace& space) {
  thread_local std::vector<Index> scratch;
  if (scratch.size() < space.mesh.held_nodes()) scratch.resize(space.mesh.held_nodes());
  return scratch.data();
}

// Appends the node's neighbours in the order of the whole mesh. The loops have no branch that
// depends on the numbering, since none could be predicted.
void append_neighbours(const SimplexSpace& space, std::size_t node, std::vector<Index>& list) {
  thread_local std::vector<Index> found;
  thread_local std::vector<Index> numbers;
  const Rows::Entries cells = space.node_cells[node];
  found.resize(std::max(found.size(), 4 * cells.size()));
  Index* const last_seen = scratch_of_nodes(space);
  Index count = 0;
  for (int k = 0; k < space.mesh.corners(); ++k) {
    for (const std::size_t entry : cells) {
      found[count] = space.cell_nodes[k][space.node_cells.columns[entry]];
      last_seen[found[count]] = count;
      ++count;
    }
  }
  last_seen[node] = -1;
  Index distinct = 0;
  for (Index j = 0; j < count; ++j) {
    found[distinct] = found[j];
    distinct += static_cast<Index>(last_seen[found[j]] == j);
  }
  numbers.resize(distinct);
  for (Index j = 0; j < distinct; ++j)
    numbers[j] = static_cast<Index>(space.mesh.node_number(found[j]));
  const std::size_t first = list.size();
  list.resize(first + distinct);
  for (Index j = 0; j < distinct; ++j) {
    Index place = 0;
    for (const Index other : numbers) place += static_cast<Index>(other < numbers[j]);
    list[first + place] = found[j];
  }
}

Rows neighbour_rows(const SimplexSpace& space) {
  constexpr std::size_t chunk = 1024;
  std::vector<Index> count(space.nodes());
  std::vector<std::vector<Index>> lists((space.nodes() + chunk - 1) / chunk);
  for_chunks(space.nodes(), chunk, [&](std::size_t begin, std::size_t end) {
    std::vector<Index>& list = lists[begin / chunk];
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t before = list.size();
      append_neighbours(space, i, list);
      count[i] = static_cast<Index>(list.size() - before);
    }
  });
  Rows rows(std::move(count), 0);
  for_chunks(space.nodes(), chunk, [&](std::size_t begin, std::size_t end) {
    auto next = lists[begin / chunk].begin();
    for (std::size_t i = begin; i < end; ++i) {
      const Rows::Entries row = rows[i];
      for (std::size_t j = 0; row[j] < rows.slice_end(i); ++j)
        rows.columns[row[j]] = j < row.size() ? *next++ : static_cast<Index>(i);
    }
  });
  return rows;
}

// A weight is held against the product of the two gradients' norms over the cells on the edge.
template <int corners, int axes>
void assemble_row(SimplexSpace& space, std::size_t i) {
  struct Sums {
    double weight = 0;
    double own_square = 0;
    double other_square = 0;
  };
  thread_local std::vector<Sums> of_neighbours;
  const Rows::Entries row = space.neighbours[i];
  of_neighbours.assign(row.size() + 1, {});
  Sums* const sums = of_neighbours.data();
  const NeighbourPlaces places(space, i);
  double mass = 0;
  for (const std::size_t entry : space.node_cells[i]) {
    const Index c = space.node_cells.columns[entry];
    const int own = space.corner_of(c, i);
    std::array<double, corners> products{};
    std::array<double, corners> squares{};
    double own_square = 0;
    for (int axis = 0; axis < axes; ++axis) {
      std::array<double, corners> along{};
      for (int k = 1; k < corners; ++k) along[0] -= along[k] = space.shapes.gradient(k, axis, c);
      const double at_own = along[own];
      own_square += at_own * at_own;
      for (int k = 0; k < corners; ++k) {
        products[k] += at_own * along[k];
        squares[k] += along[k] * along[k];
      }
    }
    const double size = space.shapes.weight[c] * corners;
    mass += space.shapes.weight[c];
    for (int k = 0; k < corners; ++k) {
      Sums& sum = sums[places[space.cell_nodes[k][c]]];
      sum.weight -= size * products[k];
      sum.own_square += size * own_square;
      sum.other_square += size * squares[k];
    }
  }
  space.lumped_mass[i] = mass;
  for (std::size_t j = 0; j < row.size(); ++j) {
    const auto [weight, own_square, other_square] = sums[j];
    const bool is_zero = weight * weight <= right_angle_tolerance * right_angle_tolerance *
                                                (own_square * other_square);
    space.cotangent_weight[row[j]] = is_zero ? 0 : weight;
  }
}

}  // namespace

SimplexSpace::SimplexSpace(SimplexMesh prepared)
    : NodalSpace(prepared.axes(), prepared.dimension),
      mesh(std::move(prepared)),
      whole(overview(mesh)),
      shapes(mesh),
      on_boundary(boundary_nodes(mesh)),
      lumped_mass(mesh.nodes()) {
  for (int k = 0; k < mesh.corners(); ++k) resize_large(cell_nodes[k], cells());
  for_each_index(cells(), [this](std::size_t c) {
    for (int k = 0; k < mesh.corners(); ++k) cell_nodes[k][c] = mesh.node_of(mesh.cells[c][k]);
  });
  node_cells = cells_at_nodes(*this);
  neighbours = neighbour_rows(*this);
  resize_large(cotangent_weight, neighbours.columns.size());
  const auto assemble = mesh.is_surface
                            ? assemble_row<3, 3>
                            : (dimension() == 2 ? assemble_row<3, 2> : assemble_row<4, 3>);
  for_each_index(nodes(), [&](std::size_t i) { assemble(*this, i); });
  volume = sum_over_ranks(std::accumulate(lumped_mass.begin(), lumped_mass.end(), 0.0));

  description_ = {mesh.source,
                  fmt::format("{} nodes, {} {}", whole.nodes, whole.cells,
                              cell_dimension() == 2 ? "triangles" : "tetrahedra"),
                  whole.checksum, mesh.notes, mesh.warnings};
  numbering_.total = whole.nodes;
  for (std::size_t i = 0; i < nodes(); ++i) numbering_.append(mesh.node_number(i), 1);
  resolution_ = std::pow(static_cast<double>(whole.nodes), 1.0 / cell_dimension());
}

NeighbourPlaces::NeighbourPlaces(const SimplexSpace& space, std::size_t node)
    : places_(scratch_of_nodes(space)) {
  Index place = 0;
  for (const std::size_t entry : space.neighbours[node])
    places_[space.neighbours.columns[entry]] = place++;
  places_[node] = place;
}

Point SimplexSpace::gradient(const Field& u, std::size_t cell) const {
  const std::array<Point, 4> gradients = shape_gradients(cell);
  Point sum{};
  for (int k = 1; k <= cell_dimension(); ++k) {
    sum = sum + (u[cell_nodes[k][cell]] - u[cell_nodes[0][cell]]) * gradients[k];
  }
  return sum;
}

Coordinates SimplexSpace::centroids() const {
  Coordinates result(dimension(), std::vector<double>(cells()));
  for_each_index(cells(), [&](std::size_t c) {
    const Point centroid = mesh.centroid(c);
    for (int axis = 0; axis < dimension(); ++axis) result[axis][c] = centroid[axis];
  });
  return result;
}

double SimplexSpace::length() const { return std::pow(volume, 1.0 / cell_dimension()); }

}  // namespace hjsolve
