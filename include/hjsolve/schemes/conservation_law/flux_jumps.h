// Finds out whether a flux jumps in x on the scale of the cells, and which function each cell has.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/spaces/line/line.h"

namespace hjsolve::conservation_law {

/// Whether the flux branches on x, holds data from a file, changes abruptly from one cell to the
/// next, or carries nothing along a stretch. The last two are judged for values near `range`.
bool jumps_between_cells(const Formula& flux, const Line& line, const Interval& range,
                         double end_time);

/// For each cell, the position whose flux stands for all of it. That is its centre, unless the cell
/// holds a whole stretch between two jumps, which must not be lost: it may be a bottleneck. Warns
/// if there are too few cells for the stretches. The first and the last position are for what lies
/// beyond the ends.
std::vector<double> flux_positions(const Formula& flux, const Line& line, Warnings& warnings);

}  // namespace hjsolve::conservation_law
