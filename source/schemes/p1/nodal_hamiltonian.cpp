#include "hjsolve/schemes/p1/nodal_hamiltonian.h"

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {
namespace {

std::vector<Index> wall_nodes(const SimplexSpace& space, const MeshDirichlet& dirichlet) {
  std::vector<Index> nodes;
  for (const Index vertex : space.mesh.boundary_vertices()) {
    if (static_cast<std::size_t>(vertex) < space.nodes() && !dirichlet.holds_at(vertex))
      nodes.push_back(vertex);
  }
  return nodes;
}

}  // namespace

NodalHamiltonian::NodalHamiltonian(const SimplexSpace& space, const Formula& hamiltonian,
                                   const MeshDirichlet& dirichlet)
    : space_(space),
      walls_(wall_nodes(space, dirichlet)),
      outer_slopes_(walls_.size()),
      passes_(space.nodes()),
      at_nodes_(hamiltonian, by_axis(space.mesh.vertices, space.dimension())),
      at_walls_(hamiltonian, by_axis(space.mesh.positions(walls_), space.dimension())),
      values_(space.nodes()) {
  for (const Index node : walls_) {
    normals_.push_back(space.inward_normal(node, [](Index) { return true; }));
  }
}

void NodalHamiltonian::open(const OpenSides& sides) {
  for (std::size_t j = 0; j < sides.nodes().size(); ++j) {
    const auto place = std::lower_bound(walls_.begin(), walls_.end(), sides.nodes()[j]);
    if (place == walls_.end() || *place != sides.nodes()[j]) continue;
    const std::size_t w = place - walls_.begin();
    outer_slopes_[w] = dot(sides.outer_gradients()[j], normals_[w]);
  }
}

const std::vector<double>& NodalHamiltonian::at(const Coordinates& gradients, double time,
                                                const double* u) {
  at_nodes_.set_time(time);
  at_walls_.set_time(time);
  for_chunks(values_.size(), block_size, [&](std::size_t begin, std::size_t end) {
    BlockVectors block{};
    for (int axis = 0; axis < space_.dimension(); ++axis) block[axis] = &gradients[axis][begin];
    double* const output = &values_[begin];
    at_nodes_.evaluate(begin, end - begin, block, &output, u != nullptr ? u + begin : u);
  });
  for_chunks(walls_.size(), block_size,
             [&](std::size_t begin, std::size_t end) { apply_walls(gradients, u, begin, end); });
  return values_;
}

void NodalHamiltonian::apply_walls(const Coordinates& gradients, const double* u, std::size_t begin,
                                   std::size_t end) {
  std::array<double, block_size> inward{};
  Block values;
  for (std::size_t w = begin; w < end; ++w) {
    for (int axis = 0; axis < space_.dimension(); ++axis) {
      inward[w - begin] += normals_[w][axis] * gradients[axis][walls_[w]];
    }
    inward[w - begin] -= outer_slopes_[w];
    passes_[walls_[w]] = 1;
    if (u != nullptr) values[w - begin] = u[walls_[w]];
  }
  VectorBlock block;
  std::array<double, block_size> samples;
  double* const output = samples.data();
  for (const double removed : {0.25, 0.5, 0.75, 1.0}) {
    for (std::size_t w = begin; w < end; ++w) {
      for (int axis = 0; axis < space_.dimension(); ++axis) {
        block.axes[axis][w - begin] =
            gradients[axis][walls_[w]] - removed * inward[w - begin] * normals_[w][axis];
      }
    }
    at_walls_.evaluate(begin, end - begin, block.pointers(), &output, values.data());
    for (std::size_t w = begin; w < end; ++w) {
      double& value = values_[walls_[w]];
      const double sample = samples[w - begin];
      if (!(inward[w - begin] > 0 ? sample < value : sample > value)) continue;
      value = sample;
      passes_[walls_[w]] = 0;
    }
  }
}

}  // namespace hjsolve::p1
