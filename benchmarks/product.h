// A product with a mesh's stiffness matrix in compressed rows: the unit of work on meshes.
#pragma once

#include <benchmark/benchmark.h>

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve {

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
