// The vector loops of the P1 scheme and its filter. scheme.h and filtered.h define the symbols.
#pragma once

#include <array>
#include <cstdint>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// A vector at each cell of a block, axis by axis.
struct alignas(64) VectorBlock {
  std::array<std::array<double, block_size>, 3> axes;

  [[nodiscard]] std::array<const double*, max_dimension> pointers() const {
    return {axes[0].data(), axes[1].data(), axes[2].data()};
  }
};

/// The gradient of `u` on cells begin, ..., end - 1, which are at most `block_size`. `begin` is a
/// multiple of that.
void cell_gradients(const SimplexSpace& space, const double* u, std::size_t begin, std::size_t end,
                    VectorBlock& gradients);

/// values[i] *= factors[i] for i < count.
void scale(double* values, const double* factors, std::size_t count);

/// The largest absolute component of each of the first `count` gradients.
void largest_components(const VectorBlock& gradients, int dimension, std::size_t count,
                        float* sizes);

/// How many factors of sqrt(2) each size is below `largest`, rounded down, from 0 to `most`.
void half_octaves_below(float largest, const float* sizes, std::size_t count, int most,
                        std::uint8_t* levels);

struct RateTerms {
  /// The viscous weights d_ik, parallel to the space's neighbours.
  const double* viscosity;
  /// The integral of H phi_i over each cell, and a 0 after the last.
  const double* cell_integrals;
  /// 1 / m_i, or 0 where the value is prescribed.
  const double* inverse_mass;
};

/// The rate du_i/dt at nodes begin, ..., end - 1, where `begin` starts a slice of rows:
///   (sum over neighbours of d_ik (u_k - u_i) - sum over cells of their integrals) / m_i.
void node_rates(const SimplexSpace& space, const RateTerms& terms, const double* u,
                std::size_t begin, std::size_t end, double* rates);

/// Sums `cell_values` over the cells of each node i, and divides by m_i. The nodes are as in
/// `node_rates`, but the results start at `means[0]`.
void mean_over_cells(const SimplexSpace& space, const double* cell_values, std::size_t begin,
                     std::size_t end, double* means);

/// The least and the greatest of u_k - u_i - tilt . edges_ik, over the neighbours k and the node i
/// itself. Nodes and results are as in `mean_over_cells`.
void neighbour_range(const SimplexSpace& space, const double* u, const Coordinates& edges,
                     const Point& tilt, std::size_t begin, std::size_t end, double* least,
                     double* greatest);

/// The viscous term that the nodal gradients g explain:
/// (1 / m_i) sum_k d_ik (g_i + g_k) . edges_ik / 2. Nodes and results are as in `mean_over_cells`.
void viscosity_of_gradients(const SimplexSpace& space, const double* viscosity,
                            const Coordinates& edges, const Coordinates& gradients,
                            std::size_t begin, std::size_t end, double* terms);

}  // namespace hjsolve::p1
