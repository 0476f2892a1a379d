#include "hjsolve/schemes/central_upwind/selling.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace hjsolve::central_upwind {

namespace {

using Offset = Selling::Offset;
// Vectors of which any `dimension` are a basis of the lattice, and whose sum is 0.
using Superbase = std::array<Offset, 4>;

// Each pair of a superbase's vectors, and then the others.
constexpr std::array<std::array<int, 4>, 6> superbase_pairs{
    {{0, 1, 2, 3}, {0, 2, 1, 3}, {1, 2, 0, 3}, {0, 3, 1, 2}, {1, 3, 0, 2}, {2, 3, 0, 1}}};

// A product below this share of the trace is rounding, and no reason for a wider stencil.
constexpr double acute_rounding = 1e-13;

int pairs_in(int dimension) { return dimension == 2 ? 3 : 6; }

double product_in(const Selling::Matrix& a, const Offset& v, const Offset& w) {
  double sum = 0;
  for (int i = 0; i < 3; ++i) sum += v[i] * (a[i][0] * w[0] + a[i][1] * w[1] + a[i][2] * w[2]);
  return sum;
}

// It is orthogonal to the vectors that are not of the pair.
Offset offset_of(const Superbase& base, int pair, int dimension) {
  const Offset& v = base[superbase_pairs[pair][2]];
  const Offset w = dimension == 2 ? Offset{0, 0, 1} : base[superbase_pairs[pair][3]];
  return {v[1] * w[2] - v[2] * w[1], v[2] * w[0] - v[0] * w[2], v[0] * w[1] - v[1] * w[0]};
}

// Selling's step, which lowers the superbase's energy if the pair is acute.
Superbase flipped(Superbase base, int pair, int dimension) {
  const auto [i, j, k, l] = superbase_pairs[pair];
  for (int axis = 0; axis < 3; ++axis) {
    base[k][axis] += (dimension == 2 ? 2 : 1) * base[i][axis];
    if (dimension == 3) base[l][axis] += base[i][axis];
    base[i][axis] *= -1;
  }
  return base;
}

double weight_in(const Selling::Matrix& a, const Superbase& base, int pair) {
  return -product_in(a, base[superbase_pairs[pair][0]], base[superbase_pairs[pair][1]]);
}

int longest_offset(const Superbase& base, int dimension) {
  int longest = 0;
  for (int pair = 0; pair < pairs_in(dimension); ++pair) {
    for (const int component : offset_of(base, pair, dimension))
      longest = std::max(longest, std::abs(component));
  }
  return longest;
}

// Takes Selling's steps from the axes until no pair is acute. Returns false if that needs too long
// an offset. On the way there, an offset may be twice as long.
bool find_obtuse(const Selling::Matrix& a, int dimension, int reach, Superbase& base) {
  base = dimension == 2 ? Superbase{{{1, 0, 0}, {0, 1, 0}, {-1, -1, 0}, {}}}
                        : Superbase{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, -1, -1}}};
  const double rounding = acute_rounding * (a[0][0] + a[1][1] + a[2][2]);
  for (int pair = 0; pair < pairs_in(dimension); ++pair) {
    if (!(weight_in(a, base, pair) < -rounding)) continue;
    base = flipped(base, pair, dimension);
    if (longest_offset(base, dimension) > 2 * reach) return false;
    pair = -1;
  }
  return longest_offset(base, dimension) <= reach;
}

}  // namespace

Selling::Selling(const Matrix& a, int dimension, int reach) : terms(pairs_in(dimension)) {
  Superbase base{};
  const double mean = (a[0][0] + a[1][1] + a[2][2]) / dimension;
  Matrix relaxed = a;
  // Directions of that reach are at least 1 / reach^2 apart, and the error is that angle squared.
  double share = 1 / std::pow(2.0 * reach * reach, 2);
  // A multiple of the identity, at the share 1, needs the axes alone.
  for (; !find_obtuse(relaxed, dimension, reach, base); share = std::min(2 * share, 1.0)) {
    for (int i = 0; i < dimension; ++i) {
      for (int j = 0; j < dimension; ++j)
        relaxed[i][j] = (1 - share) * a[i][j] + (i == j ? share * mean : 0);
    }
  }
  for (int pair = 0; pair < terms; ++pair) {
    weights[pair] = std::max(weight_in(relaxed, base, pair), 0.0);
    offsets[pair] = offset_of(base, pair, dimension);
  }
}

}  // namespace hjsolve::central_upwind
