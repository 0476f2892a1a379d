#include "hjsolve/schemes/p1/curvature.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/schemes/p1/diffusion.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {

namespace {

// epsilon is this times the mean slope of u, over the nodes across the domain. It then changes a
// resolved level by O(h^2), and a flat region by O(h), in any units.
constexpr double flat_slope = 0.1;
// A cell counts as at least this share as steep, in the square, as the cells around any corner.
// That changes nothing where the gradient is resolved.
constexpr double least_share_of_square = 0.5;

void add_squares(const VectorBlock& gradients, int dimension, std::size_t count, double* squares) {
  for (int axis = 0; axis < dimension; ++axis) {
    for (std::size_t j = 0; j < count; ++j)
      squares[j] += gradients.axes[axis][j] * gradients.axes[axis][j];
  }
}

}  // namespace

double least_viscosity(const SimplexSpace& space, const std::vector<double>& weights,
                       std::size_t node) {
  std::array<Point, 3> tensor{};
  for (const std::size_t entry : space.neighbours[node]) {
    Point edge = space.mesh.vertices[space.neighbours.columns[entry]] - space.mesh.vertices[node];
    for (int k = 0; k < 3; ++k) {
      const double period = space.mesh.periods[k];
      if (period > 0) edge[k] -= period * std::round(edge[k] / period);
    }
    for (int k = 0; k < 3; ++k) tensor[k] = tensor[k] + (weights[entry] * edge[k]) * edge;
  }
  const double dimension = space.cell_dimension();
  const double mean = (tensor[0][0] + tensor[1][1] + tensor[2][2]) / dimension;
  double spread = -dimension * mean * mean;
  for (const Point& row : tensor) spread += dot(row, row);
  const double least = mean - std::sqrt(std::max(spread, 0.0) * (dimension - 1) / dimension);
  return std::max(least, 0.0) / (2 * space.lumped_mass[node]);
}

MeshCurvature::MeshCurvature(const SimplexSpace& space, const MeshBoundary& boundary,
                             const OpenSides& open)
    : space_(space),
      masses_(space.cells() + 1),
      around_(space.make_field()),
      terms_(space.nodes()),
      stiffness_(space.nodes()) {
  const int corners = space.mesh.corners();
  for (int k = 0; k < corners; ++k) fluxes_[k].resize(space.cells());
  for (const BoundaryFacet& facet : boundary.facets()) {
    for (int k = 0; k < corners; ++k) {
      const Index node = space.cell_nodes[k][facet.cell];
      const Point gradient = open.gradient(facet, node);
      if (k == facet.opposite || gradient == Point{}) continue;
      contacts_.push_back({node, facet_weight(space, facet) * dot(gradient, facet.normal),
                           dot(gradient, gradient)});
    }
  }
  for_each_index(space.nodes(), [&](std::size_t i) {
    for (const std::size_t entry : space.node_cells[i]) {
      const Index cell = space.node_cells.columns[entry];
      const std::array<Point, 4> shapes = space.shape_gradients(cell);
      double sizes = 0;
      for (int k = 0; k < corners; ++k)
        sizes += std::abs(dot(shapes[space.corner_of(cell, i)], shapes[k]));
      stiffness_[i] = std::max(stiffness_[i], corners * sizes / 2);
    }
  });
}

void MeshCurvature::find_squares(const Field& u) {
  for_chunks(space_.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    VectorBlock gradients;
    cell_gradients(space_, u.data(), begin, end, gradients);
    std::fill_n(&masses_[begin], end - begin, 0.0);
    add_squares(gradients, space_.dimension(), end - begin, &masses_[begin]);
    scale(&masses_[begin], &space_.shapes.weight[begin], end - begin);
  });
  for_chunks(space_.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    mean_over_cells(space_, masses_.data(), begin, end, around_.data() + begin);
  });
  space_.refresh(around_);
}

const std::vector<double>& MeshCurvature::of(const Field& u) {
  find_squares(u);
  const int corners = space_.mesh.corners();
  const double epsilon = flat_slope * extent(u).width() / (space_.length() * space_.resolution());
  const double least_square = epsilon * epsilon + std::sqrt(std::numeric_limits<double>::min());
  for_chunks(space_.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    const std::size_t count = end - begin;
    VectorBlock gradients;
    cell_gradients(space_, u.data(), begin, end, gradients);
    Block squares;
    squares.fill(least_square);
    add_squares(gradients, space_.dimension(), count, squares.data());
    for (int k = 0; k < corners; ++k) {
      const Index* const nodes = &space_.cell_nodes[k][begin];
      for (std::size_t j = 0; j < count; ++j)
        squares[j] = std::max(squares[j], least_share_of_square * around_[nodes[j]]);
    }
    double* const masses = &masses_[begin];
    double* const first = &fluxes_[0][begin];
    for (std::size_t j = 0; j < count; ++j)
      masses[j] = space_.shapes.weight[begin + j] / std::sqrt(squares[j]);
    std::fill_n(first, count, 0.0);
    for (int k = 1; k < corners; ++k) {
      Block products{};
      for (int axis = 0; axis < space_.dimension(); ++axis) {
        for (std::size_t j = 0; j < count; ++j)
          products[j] += space_.shapes.gradient(k, axis, begin + j) * gradients.axes[axis][j];
      }
      double* const fluxes = &fluxes_[k][begin];
      for (std::size_t j = 0; j < count; ++j)
        first[j] -= fluxes[j] = corners * masses[j] * products[j];
    }
  });
  std::fill(terms_.begin(), terms_.end(), 0.0);
  for (const Contact& contact : contacts_)
    terms_[contact.node] += contact.flux / std::sqrt(contact.square + least_square);
  for_each_index(space_.nodes(), [&](std::size_t i) {
    double flux = terms_[i];
    double mass = 0;
    for (const std::size_t entry : space_.node_cells[i]) {
      const Index cell = space_.node_cells.columns[entry];
      flux -= fluxes_[space_.corner_of(cell, i)][cell];
      mass += masses_[cell];
    }
    terms_[i] = flux / mass;
  });
  return terms_;
}

}  // namespace hjsolve::p1
