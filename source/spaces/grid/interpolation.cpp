#include "hjsolve/spaces/grid/interpolation.h"

#include <algorithm>

namespace hjsolve {
namespace {

constexpr double rounding = 1e-9;

// Interpolates along the first `axes` axes, from the node `start`.
double blend(const Grid& grid, const double* start, const Position& position, int axes) {
  if (axes == 0) return *start;
  const int k = axes - 1;
  const Bracket bracket(grid[k], position[k]);
  const auto at = [&](int side) {
    const std::optional<std::size_t> place = grid[k].find(bracket.nodes[side]);
    return place ? blend(grid, start + *place * grid.stride(k), position, k) : 0;
  };
  return bracket.share == 0 ? at(0) : (1 - bracket.share) * at(0) + bracket.share * at(1);
}

}  // namespace

Bracket::Bracket(const Axis& axis, double coordinate) {
  const auto cells = static_cast<double>(axis.cells);
  double along = (coordinate - axis.lower) / axis.spacing();
  if (!std::isfinite(along)) along = 0;
  if (axis.periodic && !(along >= 0 && along < cells)) along -= cells * std::floor(along / cells);
  along = std::clamp(along, 0.0, cells);
  // Data are looked up through this, so it takes no floor and no remainder, which are slow.
  const auto place = static_cast<std::int64_t>(along + rounding);
  const double beyond = along - static_cast<double>(place);
  share = beyond > rounding ? beyond : 0;
  const auto wrapped = [&](std::size_t j) {
    return j < axis.all_nodes() ? j : j - axis.all_nodes();
  };
  nodes[0] = wrapped(place);
  nodes[1] = share > 0 ? wrapped(nodes[0] + 1) : nodes[0];
}

bool holds(const Axis& axis, double coordinate) {
  const double slack = rounding * axis.length();
  return axis.periodic || (axis.lower - slack <= coordinate && coordinate <= axis.upper + slack);
}

bool holds(const Grid& grid, const Position& position) {
  return std::equal(grid.axes().begin(), grid.axes().end(), position.begin(),
                    [](const Axis& axis, double coordinate) { return holds(axis, coordinate); });
}

double interpolate(const Grid& grid, const Field& u, const Position& position) {
  return blend(grid, u.data(), position, grid.dimension());
}

Position in_cell(const Grid& box, Position position) {
  for (int k = 0; k < box.dimension(); ++k) {
    const double along = (position[k] - box[k].lower) / box[k].spacing();
    const bool on_edge = std::abs(along - std::round(along)) <= rounding;
    position[k] =
        box[k].lower + box[k].spacing() * (on_edge ? std::round(along) : std::floor(along) + 0.5);
  }
  return position;
}

}  // namespace hjsolve
