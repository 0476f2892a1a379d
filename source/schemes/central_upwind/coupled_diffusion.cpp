#include "hjsolve/schemes/central_upwind/coupled_diffusion.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

namespace hjsolve::central_upwind {

int CoupledDiffusion::reach(const Grid& grid, const Diffusion& diffusion) {
  std::size_t least = SIZE_MAX;
  std::size_t most = 0;
  for (const int axis : diffusion.coupled_axes()) {
    least = std::min(least, grid[axis].cells);
    most = std::max(most, grid[axis].cells);
  }
  return static_cast<int>(std::min<double>(least, std::ceil(std::sqrt(most))));
}

CoupledDiffusion::CoupledDiffusion(const Grid& grid, const Closures& closures,
                                   const Diffusion& diffusion, const PaddedField& padded)
    : grid_(grid),
      padded_(padded),
      axes_(diffusion.coupled_axes()),
      reach_(reach(grid, diffusion)) {
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    strides_[k] = padded.stride(axes_[k]);
    for (const int end : {0, 1})
      is_prescribed_[k][end] = closures[axes_[k]][end] == Closure::Dirichlet;
  }
  const auto place_of = [&](int axis) {
    return static_cast<int>(std::find(axes_.begin(), axes_.end(), axis) - axes_.begin());
  };
  for (std::size_t e = 0; e < diffusion.entries().size(); ++e) {
    const Diffusion::Entry& entry = diffusion.entries()[e];
    if (place_of(entry.row) == static_cast<int>(axes_.size())) continue;
    couplings_.push_back({e, place_of(entry.row), place_of(entry.column),
                          1 / (grid[entry.row].spacing() * grid[entry.column].spacing())});
  }
}

CoupledDiffusion::Room CoupledDiffusion::room_at(std::size_t node) const {
  Room room{{{reach_, reach_}, {reach_, reach_}, {reach_, reach_}}};
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    if (!is_prescribed_[k][0] && !is_prescribed_[k][1]) continue;
    const Axis& axis = grid_[axes_[k]];
    const std::size_t place = axis.first + grid_.place(node, axes_[k]);
    if (is_prescribed_[k][0]) room[k][0] = static_cast<int>(std::min<std::size_t>(reach_, place));
    if (is_prescribed_[k][1])
      room[k][1] = static_cast<int>(std::min<std::size_t>(reach_, axis.cells - place));
  }
  return room;
}

CoupledDiffusion::Arm CoupledDiffusion::arm(const double* u, const Selling::Offset& offset,
                                            int sign, const Room& room) const {
  // The length is the fraction `inside` / `whole`.
  int inside = 1;
  int whole = 1;
  std::ptrdiff_t shift = 0;
  for (int k = 0; k < 3; ++k) {
    shift += sign * offset[k] * strides_[k];
    const int ahead = room[k][sign * offset[k] > 0 ? 1 : 0];
    if (ahead * whole >= inside * std::abs(offset[k])) continue;
    inside = ahead;
    whole = std::abs(offset[k]);
  }
  if (inside == whole) return {1, u[shift] - *u};
  double rise = 0;
  for (unsigned corner = 0; corner < 8; ++corner) {
    double weight = 1;
    shift = 0;
    for (int k = 0; k < 3; ++k) {
      const int parts = inside * std::abs(offset[k]);
      const double beyond = static_cast<double>(parts % whole) / whole;
      const bool is_far = (corner >> k & 1U) != 0;
      weight *= is_far ? beyond : 1 - beyond;
      shift += (sign * offset[k] > 0 ? 1 : -1) * (parts / whole + (is_far ? 1 : 0)) * strides_[k];
    }
    if (weight > 0) rise += weight * (u[shift] - *u);
  }
  return {static_cast<double>(inside) / whole, rise};
}

void CoupledDiffusion::add(std::size_t first, std::size_t count, const Block* entries,
                           double* rates, double* stiffness) const {
  Selling::Matrix latest{};
  const int dimension = static_cast<int>(axes_.size());
  Selling stencil(latest, dimension, reach_);
  padded_.for_rows(first, count, [&](std::size_t done, std::size_t run, const double* u) {
    for (std::size_t j = done; j < done + run; ++j, ++u) {
      const Room room = room_at(first + j);
      const auto is_on_side = [](const std::array<int, 2>& ends) { return ends[0] * ends[1] == 0; };
      if (std::any_of(room.begin(), room.end(), is_on_side)) continue;
      Selling::Matrix a{};
      for (const auto& [entry, row, column, scale] : couplings_)
        a[row][column] = a[column][row] = scale * entries[entry][j];
      if (a != latest) stencil = Selling(latest = a, dimension, reach_);
      for (int term = 0; term < stencil.terms; ++term) {
        if (stencil.weights[term] == 0) continue;
        const Arm ahead = arm(u, stencil.offsets[term], 1, room);
        const Arm behind = arm(u, stencil.offsets[term], -1, room);
        const double own = 2 * stencil.weights[term] / (ahead.length * behind.length);
        rates[j] += own * (behind.length * ahead.rise + ahead.length * behind.rise) /
                    (ahead.length + behind.length);
        stiffness[j] += own;
      }
    }
  });
}

}  // namespace hjsolve::central_upwind
