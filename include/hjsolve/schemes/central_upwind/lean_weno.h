// WENO5 with the weights of Jiang and Peng (2000) and the limiter of reconstruction.h, in the form
// with the fewest operations. It differs from that of reconstruction.cpp in its epsilon, which both
// sides share, and in rounding.
#pragma once

#include "hjsolve/formula/enclosure.h"
#include "hjsolve/schemes/central_upwind/reconstruction.h"

namespace hjsolve::central_upwind {

/// The slopes along one axis. With a drift, both are the slope on the side that it comes from,
/// at about two thirds of the cost.
OneSided lean_weno5(formula::Graph& graph, int axis, double spacing, const Options& options,
                    const Drifts& drifts);

/// How far u may fall and rise at a node without making a new extremum: to its nearest neighbours,
/// or the upwind one along a drift, and beyond by the second difference that the grid resolves.
formula::Enclosure room_to_move(formula::Graph& graph, int dimension, const Options& options,
                                const Drifts& drifts);

}  // namespace hjsolve::central_upwind
