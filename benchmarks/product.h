// A product with a mesh's stiffness matrix in compressed rows: the unit of work on meshes.
#pragma once

#include <benchmark/benchmark.h>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve {

/// What an Euler step must read and write, per node, if H has no coefficient.
inline double bytes_of_step(const SimplexSpace& space) {
  // The nodes, the shape gradients and a weight. The integral is loaded, stored and read again.
  const std::size_t axes = space.dimension();
  const std::size_t per_cell = (axes + 1) * sizeof(Index) + (axes * axes + 4) * sizeof(double);
  // u is read three times and stored, the rate is loaded, stored and read, and the mass is read.
  const std::size_t per_node = 8 * sizeof(double);
  const std::size_t rows = space.neighbours.columns.size() * (sizeof(Index) + sizeof(double)) +
                           space.node_cells.columns.size() * sizeof(Index);
  return static_cast<double>(space.cells() * per_cell + space.nodes() * per_node + rows) /
         static_cast<double>(space.nodes());
}

class Product {
 public:
  explicit Product(const SimplexSpace& space) : result_(space.nodes()) {
    for (std::size_t i = 0; i < space.nodes(); ++i) {
      columns_.push_back(static_cast<Index>(i));
      const std::size_t diagonal = values_.size();
      values_.push_back(0);
      for (const std::size_t entry : space.neighbours[i]) {
        columns_.push_back(space.neighbours.columns[entry]);
        values_.push_back(-space.cotangent_weight[entry]);
        values_[diagonal] -= values_.back();
      }
      row_start_.push_back(static_cast<Index>(values_.size()));
    }
  }

  void apply(const Field& u) {
    for (std::size_t i = 0; i < result_.size(); ++i) {
      double sum = 0;
      for (Index e = row_start_[i]; e < row_start_[i + 1]; ++e) sum += values_[e] * u[columns_[e]];
      result_[i] = sum;
    }
    benchmark::DoNotOptimize(result_.data());
  }

 private:
  std::vector<Index> row_start_{0};
  std::vector<Index> columns_;
  std::vector<double> values_;
  std::vector<double> result_;
};

}  // namespace hjsolve
