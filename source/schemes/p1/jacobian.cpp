#include "hjsolve/schemes/p1/jacobian.h"

#include "hjsolve/base/parallel.h"
#include "hjsolve/schemes/p1/cell_integrals.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {

JacobianAssembler::JacobianAssembler(const SimplexSpace& space, const Formula& hamiltonian)
    : space_(space),
      slopes_(hamiltonian, hamiltonian.depends_on_position() ? space.centroids() : Coordinates(),
              Hamiltonian::Outputs::AllDerivatives),
      depends_on_value_(hamiltonian.depends_on_value()),
      edge_sums_(space.neighbours.columns.size()) {
  for (int k = 0; k < space.mesh.corners(); ++k) speeds_[k].resize(space.cells());
  jacobian_.unknowns = space.mesh.share.unknowns;
  jacobian_.row_start.push_back(0);
  for (std::size_t i = 0; i < space.nodes(); ++i) {
    jacobian_.columns.push_back(static_cast<Index>(i));
    for (const std::size_t entry : space.neighbours[i]) {
      jacobian_.columns.push_back(space.neighbours.columns[entry]);
    }
    jacobian_.row_start.push_back(jacobian_.columns.size());
  }
  jacobian_.values.resize(jacobian_.columns.size());
}

Jacobian& JacobianAssembler::assemble(const Field& u, double time,
                                      const std::vector<double>& viscosity,
                                      const std::vector<double>& inverse_mass) {
  slopes_.set_time(time);
  for_chunks(space_.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    VectorBlock gradients;
    cell_gradients(space_, u.data(), begin, end, gradients);
    std::array<double, block_size> unused;
    VectorBlock slopes;
    Block values;
    Block reactions;
    if (depends_on_value_) centroid_values(space_, u, begin, end, values);
    std::array outputs{unused.data(), slopes.axes[0].data(), slopes.axes[1].data(),
                       slopes.axes[2].data(), reactions.data()};
    outputs[1 + space_.dimension()] = reactions.data();
    slopes_.evaluate(begin, end - begin, gradients.pointers(), outputs.data(), values.data());
    for (std::size_t c = begin; c < end; ++c) {
      speeds_[0][c] = 0;
      for (int k = 1; k <= space_.cell_dimension(); ++k) {
        double speed = 0;
        for (int axis = 0; axis < space_.dimension(); ++axis) {
          speed += slopes.axes[axis][c - begin] * space_.shapes.gradient(k, axis, c);
        }
        // Where H has no finite slope, Newton's method does without.
        speeds_[k][c] = std::isfinite(speed) ? space_.shapes.weight[c] * speed : 0;
        speeds_[0][c] -= speeds_[k][c];
      }
      if (!depends_on_value_ || !std::isfinite(reactions[c - begin])) continue;
      for (int k = 0; k < space_.mesh.corners(); ++k)
        speeds_[k][c] += space_.shapes.weight[c] * reactions[c - begin] / space_.mesh.corners();
    }
  });
  for_each_index(space_.nodes(), [&](std::size_t i) {
    double reaction = sum_on_edges(space_, speeds_, i, edge_sums_);
    double* const row = &jacobian_.values[jacobian_.row_start[i]];
    double* value = row;
    // Adding a constant to u changes a rate only through dH/du, so a row adds up to that part.
    *row = 0;
    for (const std::size_t entry : space_.neighbours[i]) {
      *++value = (viscosity[entry] - edge_sums_[entry]) * inverse_mass[i];
      *row -= *value;
      reaction += edge_sums_[entry];
    }
    if (depends_on_value_) *row -= reaction * inverse_mass[i];
  });
  return jacobian_;
}

}  // namespace hjsolve::p1
