#include "hjsolve/schemes/p1/fits/normal_equations.h"

#include <algorithm>

namespace hjsolve::p1 {
namespace {

// A pivot over its diagonal entry is the squared sine of the angle between a monomial and the span
// of those before it, on the stencil. A fit would magnify noise by the inverse of that sine.
constexpr double least_pivot = 1e-3;
// A fit to hardly more nodes than it has coefficients swings between them, as an interpolant does.
constexpr double least_nodes_per_monomial = 1.6;

constexpr int entry_of(int row, int column) { return row * (row + 1) / 2 + column; }

}  // namespace

template <int dim>
NormalEquations<dim>::NormalEquations(const std::vector<Offset>& stencil, const Chart& chart) {
  constexpr int size = monomial_count(dim);
  for (const Offset& offset : stencil) {
    const Point x = chart(offset.vector);
    Monomials<dim, double> terms;
    set_monomials<dim>(x, 1 / dot(x, x), terms);
#pragma GCC unroll 19
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j) factor_[entry_of(i, j)] += terms[i] * terms[j];
    }
  }
  for (int i = 0; i < size; ++i) {
    double* const row = &factor_[entry_of(i, 0)];
    double pivot = row[i];
    for (int j = 0; j < i; ++j) {
      for (int k = 0; k < j; ++k) row[j] -= row[k] * factor_[entry_of(j, k)];
      row[j] *= factor_[entry_of(j, j)];
      pivot -= row[j] * row[j];
    }
    const double nodes_needed = (i < dim ? 1 : least_nodes_per_monomial) * (i + 1);
    if (!(pivot > least_pivot * row[i]) || static_cast<double>(stencil.size()) < nodes_needed)
      break;
    row[i] = 1 / std::sqrt(pivot);
    if (i + 1 == monomial_count(dim, degree_ + 1)) ++degree_;
  }
  std::fill(factor_.begin() + entry_of(monomial_count(dim, degree_), 0), factor_.end(), 0);
}

template <int dim>
std::array<Point, dim> NormalEquations<dim>::tangents(const std::vector<Offset>& stencil,
                                                      const Chart& chart) const {
  constexpr int size = monomial_count(dim);
  Monomials<dim, Point> fit{};
  for (const Offset& offset : stencil) {
    const Point x = chart(offset.vector);
    Monomials<dim, double> terms;
    set_monomials<dim>(x, 1 / (dot(x, x) * dot(x, x)), terms);
    for (int i = 0; i < size; ++i) fit[i] = fit[i] + terms[i] * offset.vector;
  }
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) fit[i] = fit[i] - factor_[entry_of(i, j)] * fit[j];
    fit[i] = factor_[entry_of(i, i)] * fit[i];
  }
  for (int i = size - 1; i >= 0; --i) {
    fit[i] = factor_[entry_of(i, i)] * fit[i];
    for (int j = 0; j < i; ++j) fit[j] = fit[j] - factor_[entry_of(i, j)] * fit[i];
  }
  std::array<Point, dim> result;
  std::copy_n(fit.begin(), dim, result.begin());
  return result;
}

template class NormalEquations<2>;
template class NormalEquations<3>;

}  // namespace hjsolve::p1
