// Selling's decomposition, on seeded random matrices.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "hjsolve/schemes/central_upwind/selling.h"

namespace hjsolve::testing {
namespace {

using central_upwind::Selling;

// The largest entry of the decomposition less the matrix, which is v v^T plus `floor` times I.
double defect_of_selling(std::mt19937& random, int dimension, double floor, int reach) {
  std::array<double, 3> v{};
  for (int i = 0; i < dimension; ++i) v[i] = std::uniform_real_distribution(-1.0, 1.0)(random);
  Selling::Matrix a{};
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j < dimension; ++j) a[i][j] = v[i] * v[j] + (i == j ? floor : 0);
  }
  const Selling found(a, dimension, reach);
  double defect = 0;
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j < dimension; ++j) {
      double sum = 0;
      for (int term = 0; term < found.terms; ++term) {
        EXPECT_GE(found.weights[term], 0);
        EXPECT_LE(std::abs(found.offsets[term][i]), reach);
        sum += found.weights[term] * found.offsets[term][i] * found.offsets[term][j];
      }
      defect = std::max(defect, std::abs(sum - a[i][j]));
    }
  }
  return defect;
}

TEST(Selling, IsExactForADefiniteMatrixAndCloseForASingularOne) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 200; ++trial) {
    EXPECT_LT(defect_of_selling(random, 2 + trial % 2, 0.02, 30), 1e-12);
    EXPECT_LT(defect_of_selling(random, 2 + trial % 2, 0, 30), 20.0 / 30 / 30);
  }
}

}  // namespace
}  // namespace hjsolve::testing
