// The vector loops of cubic_fits.h. Each takes the centres begin, ..., end - 1 in whole slices.
#pragma once

#include "hjsolve/schemes/p1/fits/cubic_fits.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {

/// Writes each fit's gradient, from the start of the block on, and its rises to the edges' middles.
void fit_centres(const FitTables& tables, const double* u, std::size_t begin, std::size_t end,
                 VectorBlock& gradients, double* rises);

/// The weighted sums are not yet divided by the mass.
void sum_fits_on_edges(const FitTables& tables, const double* u, const double* rises,
                       const double* weights, std::size_t begin, std::size_t end,
                       CubicFits::EdgeSums& sums);

}  // namespace hjsolve::p1
