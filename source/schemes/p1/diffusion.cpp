#include "hjsolve/schemes/p1/diffusion.h"

#include <algorithm>
#include <cmath>
#include "hjsolve/base/parallel.h"

namespace hjsolve::p1 {

namespace {

using Tensor = std::array<Point, 3>;

void add_product(Tensor& sum, double factor, const Point& a, const Point& b) {
  for (int i = 0; i < 3; ++i)
    sum[i] = sum[i] + (0.5 * factor * a[i]) * b + (0.5 * factor * b[i]) * a;
}

double trace_of(const Tensor& t) { return t[0][0] + t[1][1] + t[2][2]; }

// The mean, over the triangles at a node, of the projections on their planes.
Tensor mean_projection(const SimplexSpace& space, std::size_t node) {
  Tensor projection{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (const std::size_t entry : space.node_cells[node]) {
    const Index cell = space.node_cells.columns[entry];
    const Point normal = cross(space.edge(cell, 0, 1), space.edge(cell, 0, 2));
    add_product(projection,
                -space.shapes.weight[cell] / space.lumped_mass[node] / dot(normal, normal), normal,
                normal);
  }
  return projection;
}

// A surface bends away from its tangent plane, so the parts of A across that plane would act as a
// drift. They are left out, and the trace stays.
Tensor within_plane(const Tensor& t, const Tensor& projection) {
  Tensor result{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) add_product(result, t[i][j], projection[i], projection[j]);
  }
  const double missing = (trace_of(t) - trace_of(result)) / 2;
  for (int i = 0; i < 3; ++i) result[i] = result[i] + missing * projection[i];
  return result;
}

// For each neighbour of the node its factor in m_i D^2 u, and last the part that is prescribed.
void find_hessian(const SimplexSpace& space, const std::vector<BoundaryFacet>& facets,
                  const OpenSides& open, std::size_t node, std::vector<Tensor>& tensors) {
  tensors.assign(space.neighbours[node].size() + 1, {});
  const NeighbourPlaces places(space, node);
  const int corners = space.mesh.corners();
  for (const std::size_t entry : space.node_cells[node]) {
    const Index cell = space.node_cells.columns[entry];
    const int own = space.corner_of(cell, node);
    const std::array<Point, 4> shapes = space.shape_gradients(cell);
    const auto add = [&](double factor, const Point& test, const Point& left_out) {
      for (int k = 0; k < corners; ++k) {
        if (k == own) continue;
        add_product(tensors[places[space.cell_nodes[k][cell]]], factor, test,
                    shapes[k] - dot(shapes[k], left_out) * left_out);
      }
    };
    add(-corners * space.shapes.weight[cell], shapes[own], {});
    if (!space.on_boundary[node]) continue;
    const auto is_before = [](const BoundaryFacet& facet, Index other) {
      return facet.cell < other;
    };
    for (auto facet = std::lower_bound(facets.begin(), facets.end(), cell, is_before);
         facet != facets.end() && facet->cell == cell; ++facet) {
      if (facet->opposite == own) continue;
      const double weight = facet_weight(space, *facet);
      add(weight, facet->normal, facet->normal);
      add_product(tensors.back(), weight * open.slope(*facet, node), facet->normal, facet->normal);
    }
  }
  if (!space.mesh.is_surface) return;
  const Tensor projection = mean_projection(space, node);
  for (Tensor& tensor : tensors) tensor = within_plane(tensor, projection);
}

}  // namespace

double facet_weight(const SimplexSpace& space, const BoundaryFacet& facet) {
  return space.mesh.corners() * space.shapes.weight[facet.cell] *
         norm(space.shape_gradients(facet.cell)[facet.opposite]);
}

MeshDiffusion::MeshDiffusion(const SimplexSpace& space, const Diffusion& diffusion,
                             const MeshBoundary& boundary, const OpenSides& open)
    : space_(space),
      weights_(space.neighbours.columns.size()),
      inflow_(space.nodes()),
      stiffness_(space.nodes()) {
  const bool is_isotropic = diffusion.is_isotropic();
  tensors_.assign(is_isotropic ? 1 : diffusion.entries().size(),
                  is_isotropic ? space.cotangent_weight : weights_);
  prescribed_.assign(components(), inflow_);
  for_each_index(space.nodes(), [&](std::size_t i) {
    if (is_isotropic && !space.on_boundary[i]) return;
    thread_local std::vector<Tensor> tensors;
    find_hessian(space, boundary.facets(), open, i, tensors);
    if (is_isotropic) {
      prescribed_[0][i] = trace_of(tensors.back());
      return;
    }
    for (std::size_t c = 0; c < components(); ++c) {
      const Diffusion::Entry& entry = diffusion.entries()[c];
      const auto part = [&](const Tensor& t) {
        return (entry.row == entry.column ? 1 : 2) * t[entry.row][entry.column];
      };
      for (std::size_t j = 0; j + 1 < tensors.size(); ++j)
        tensors_[c][space.neighbours[i][j]] = part(tensors[j]);
      prescribed_[c][i] = part(tensors.back());
    }
  });
}

MeshDiffusion::Coefficients MeshDiffusion::second_derivatives(const Field& u,
                                                              std::size_t node) const {
  Coefficients sums{};
  for (std::size_t c = 0; c < components(); ++c) {
    sums[c] = prescribed_[c][node];
    for (const std::size_t entry : space_.neighbours[node])
      sums[c] += tensors_[c][entry] * (u[space_.neighbours.columns[entry]] - u[node]);
    sums[c] /= space_.lumped_mass[node];
  }
  return sums;
}

void MeshDiffusion::set_weights(std::size_t node, const Coefficients& a) {
  inflow_[node] = 0;
  for (std::size_t c = 0; c < components(); ++c) inflow_[node] += a[c] * prescribed_[c][node];
  double sum = 0;
  double sizes = 0;
  for (const std::size_t entry : space_.neighbours[node]) {
    double weight = 0;
    for (std::size_t c = 0; c < components(); ++c) weight += a[c] * tensors_[c][entry];
    weights_[entry] = weight;
    sum += weight;
    sizes += std::abs(weight);
  }
  stiffness_[node] = (std::abs(sum) + sizes) / 2 / space_.lumped_mass[node];
}

}  // namespace hjsolve::p1
