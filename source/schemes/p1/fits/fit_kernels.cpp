#include "hjsolve/schemes/p1/fits/fit_kernels.h"

#include <cstring>

#include "hjsolve/schemes/p1/fits/monomials.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/p1/fits/fit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hjsolve::p1::HWY_NAMESPACE {

// A number for each row of a slice. Highway's own vectors cannot stand in arrays on all processors,
// so the compiler maps these onto each instruction set.
using Slice = double __attribute__((vector_size(Rows::slice * sizeof(double))));

HWY_INLINE void load(Slice& to, const double* from) { std::memcpy(&to, from, sizeof to); }
HWY_INLINE void store(const Slice& from, double* to) { std::memcpy(to, &from, sizeof from); }
HWY_INLINE void pick(Slice& to, const double* values, const Index* at) {
  to = Slice{values[at[0]], values[at[1]], values[at[2]], values[at[3]],
             values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
}

template <int dim>
HWY_INLINE void form_right_side(const FitTables& tables, const double* u, std::size_t first,
                                Monomials<dim, Slice>& sums) {
  constexpr int size = monomial_count(dim);
  const Rows& rows = tables.stencil;
  Slice own;
  pick(own, u, &tables.centres[first]);
  for (auto e = rows[first][0], last = rows.slice_end(first); e < last; e += Rows::slice) {
    std::array<Slice, dim> x;
    Slice square{};
    for (int k = 0; k < dim; ++k) {
      load(x[k], &tables.stencil_points[k][e]);
      square += x[k] * x[k];
    }
    Slice value;
    pick(value, u, &rows.columns[e]);
    Monomials<dim, Slice> terms;
    set_monomials<dim>(x, (value - own) / (square * square), terms);
#pragma GCC unroll 19
    for (int j = 0; j < size; ++j) sums[j] += terms[j];
  }
}

template <int dim>
HWY_INLINE void substitute(const double* factor, Monomials<dim, Slice>& x) {
  constexpr int size = monomial_count(dim);
  Slice entry;
#pragma GCC unroll 19
  for (int i = 0; i < size; ++i) {
#pragma GCC unroll 19
    for (int j = 0; j <= i; ++j) {
      load(entry, factor + (i * (i + 1) / 2 + j) * Rows::slice);
      x[i] = j < i ? x[i] - entry * x[j] : x[i] * entry;
    }
  }
#pragma GCC unroll 19
  for (int i = size - 1; i >= 0; --i) {
#pragma GCC unroll 19
    for (int j = i; j >= 0; --j) {
      load(entry, factor + (i * (i + 1) / 2 + j) * Rows::slice);
      x[j] = j < i ? x[j] - entry * x[i] : x[i] * entry;
    }
  }
}

template <int dim>
void fit_slices(const FitTables& tables, const double* u, std::size_t begin, std::size_t end,
                VectorBlock& gradients, double* rises) {
  constexpr int size = monomial_count(dim);
  for (std::size_t first = begin; first < end; first += Rows::slice) {
    Monomials<dim, Slice> coefficients{};
    form_right_side<dim>(tables, u, first, coefficients);
    substitute<dim>(&tables.factors[first * triangle_size(dim)], coefficients);
    const double* map = &tables.to_gradient[first * tables.axes * dim];
    for (int axis = 0; axis < tables.axes; ++axis) {
      Slice sum{};
      for (int k = 0; k < dim; ++k, map += Rows::slice) {
        Slice entry;
        load(entry, map);
        sum += entry * coefficients[k];
      }
      store(sum, &gradients.axes[axis][first - begin]);
    }
    const Rows& rows = tables.edges;
    for (auto e = rows[first][0], last = rows.slice_end(first); e < last; e += Rows::slice) {
      std::array<Slice, dim> x;
      for (int k = 0; k < dim; ++k) load(x[k], &tables.middles[k][e]);
      Monomials<dim, Slice> terms;
      set_monomials<dim>(x, Slice{} + 1, terms);
      Slice sum{};
#pragma GCC unroll 19
      for (int j = size - 1; j >= 0; --j) sum += coefficients[j] * terms[j];
      store(sum, rises + e);
    }
  }
}

void fits_of(const FitTables& tables, const double* u, std::size_t begin, std::size_t end,
             VectorBlock& gradients, double* rises) {
  (tables.dimension == 2 ? fit_slices<2> : fit_slices<3>)(tables, u, begin, end, gradients, rises);
}

void edge_sums_of(const FitTables& tables, const double* u, const double* rises,
                  const double* weights, std::size_t begin, std::size_t end,
                  CubicFits::EdgeSums& sums) {
  const Rows& rows = tables.edges;
  for (std::size_t first = begin; first < end; first += Rows::slice) {
    Slice own;
    pick(own, u, &tables.centres[first]);
    std::array<Slice, 4> total{};
    for (auto e = rows[first][0], last = rows.slice_end(first); e < last; e += Rows::slice) {
      Slice weight;
      Slice value;
      Slice near;
      Slice far;
      load(weight, weights + e);
      pick(value, u, &rows.columns[e]);
      load(near, rises + e);
      pick(far, rises, &tables.reverse[e]);
      const Slice jump = value - own + (far - near);
      const Slice bend = 0.5 * (value - own) - near;
      total[0] += weight * (value - own);
      total[1] += weight * jump;
      total[2] += jump < 0 ? -jump : jump;
      total[3] += bend < 0 ? -bend : bend;
    }
    store(total[0], &sums.differences[first - begin]);
    store(total[1], &sums.jumps[first - begin]);
    store(total[2], &sums.jump_sizes[first - begin]);
    store(total[3], &sums.bend_sizes[first - begin]);
  }
}

}  // namespace hjsolve::p1::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve::p1 {

HWY_EXPORT(fits_of);
HWY_EXPORT(edge_sums_of);

void fit_centres(const FitTables& tables, const double* u, std::size_t begin, std::size_t end,
                 VectorBlock& gradients, double* rises) {
  HWY_DYNAMIC_DISPATCH(fits_of)(tables, u, begin, end, gradients, rises);
}

void sum_fits_on_edges(const FitTables& tables, const double* u, const double* rises,
                       const double* weights, std::size_t begin, std::size_t end,
                       CubicFits::EdgeSums& sums) {
  HWY_DYNAMIC_DISPATCH(edge_sums_of)(tables, u, rises, weights, begin, end, sums);
}

}  // namespace hjsolve::p1
#endif
