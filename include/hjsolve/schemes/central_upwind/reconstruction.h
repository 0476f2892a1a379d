// The one-sided slopes p- and p+ at node j, as expressions in the values around it. Along each
// axis, with D_j = (u_{j+1} - u_j) / dx:
//
//   first order  p- = D_{j-1}, p+ = D_j.
//   minmod       p- = D_{j-1} + S_{j-1} / 2, p+ = D_j - S_j / 2, where S_j is the minmod of
//                theta (D_j - D_{j-1}), (D_{j+1} - D_{j-1}) / 2 and theta (D_{j+1} - D_j).
//   WENO         a mean of the slopes of several stencils, weighted by c / (epsilon + measure)^2.
//                From the outermost stencil inward, c is 1/3, 2/3 or 1/10, 6/10, 3/10.
//
// The limiter keeps p- between 0 and a multiple of D_{j-1}, and p+ likewise, where u is rough.
// Under a monotone flux a node then moves only towards its neighbours, apart from H(x, t, 0),
// whatever the coefficients of H are. Where the speeds are rough, the lower limit is D itself: WENO
// prefers the flatter stencil, which is that of the faster cells, and would hold a front back.
//
// Minmod follows (2.3) and (2.4) of Kurganov and Petrova (2006), and WENO (2.7) to (2.9) of Bryson
// and Levy (2003). docs/methods/central-upwind.md lists the departures from the printed formulas.
#pragma once

#include <map>
#include <vector>

#include "hjsolve/formula/graph.h"
#include "hjsolve/schemes/central_upwind/options.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve::central_upwind {

using formula::Expr;

/// The slopes p- and p+ along one axis.
struct OneSided {
  Expr left;
  Expr right;
};

/// One pair per axis. Their corners span a box of gradients.
using SlopeBox = std::vector<OneSided>;

/// For some axes, the speed at which all gradients travel along it.
using Drifts = std::map<int, Expr>;

/// WENO's epsilon, as a share of the squared differences.
inline constexpr double weno_epsilon = 1e-6;
/// These keep the WENO weights defined on flat data. They multiply four measures, and the fourth
/// power of the first is still a normal number. In single precision measures are divided first.
inline constexpr double least_measure = 1e-70;
inline constexpr double least_single_measure = 1e-35;
/// Beside a kink the fourth difference is at least the second. In a wave it is (k dx)^2 times the
/// second, so with this weight the limiter leaves waves of ten cells and more alone.
inline constexpr double roughness_weight = 2;

/// Whichever of `a` and `b` is nearer to zero, or zero if their signs differ.
Expr minmod(Expr a, Expr b);

/// A filtered method gives the slopes of WENO5. An adaptive one, and one with rough speeds,
/// read the variable `marker`. Along an axis with a drift, only the upwind slope need be right.
SlopeBox reconstruct(formula::Graph& graph, const Grid& grid, const Options& options,
                     const Drifts& drifts = {});

}  // namespace hjsolve::central_upwind
