// The monomials of degrees 1 to 3 in two or three coordinates, in the order of their degrees.
#pragma once

#include <array>

namespace hjsolve::p1 {

/// How many there are up to that degree.
constexpr int monomial_count(int dimension, int degree = 3) {
  const int in_plane = (degree + 1) * (degree + 2) / 2;
  return (dimension == 2 ? in_plane : in_plane * (degree + 3) / 3) - 1;
}

/// The number of entries in a triangle of their Gram matrix.
constexpr int triangle_size(int dimension) {
  return monomial_count(dimension) * (monomial_count(dimension) + 1) / 2;
}

template <int dim, typename Number>
using Monomials = std::array<Number, monomial_count(dim)>;

/// Sets `terms` to the monomials at x, times a factor. A number may be a vector of several. It is
/// always inlined, so that it gets the instructions of its caller.
template <int dim, typename Number, typename Coordinates>
[[gnu::always_inline]] inline void set_monomials(const Coordinates& x, const Number& factor,
                                                 Monomials<dim, Number>& terms) {
  int square = dim;
  int cube = monomial_count(dim, 2);
#pragma GCC unroll 3
  for (int a = 0; a < dim; ++a) {
    terms[a] = factor * x[a];
#pragma GCC unroll 3
    for (int b = 0; b <= a; ++b, ++square) {
      terms[square] = terms[a] * x[b];
#pragma GCC unroll 3
      for (int c = 0; c <= b; ++c, ++cube) terms[cube] = terms[square] * x[c];
    }
  }
}

}  // namespace hjsolve::p1
