#include "hjsolve/schemes/p1/stretching.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve::p1 {
namespace {

// A mesher that aims at even cells keeps the ratio of length to height below this.
constexpr double stretched_ratio = 8;
// A mean change of this share of the range of u is more than first order explains on a fair mesh.
constexpr double notable_change = 0.05;

// For each cell, a bit for each corner whose height is small against an edge at it.
std::vector<std::uint8_t> stretched_corners(const SimplexSpace& space) {
  std::vector<std::uint8_t> bits(space.cells());
  const int corners = space.mesh.corners();
  for_each_index(bits.size(), [&](std::size_t cell) {
    const Simplex points = simplex(space.mesh, space.mesh.cells[cell]);
    const std::array<Point, 4> gradients = space.shape_gradients(cell);
    for (int own = 0; own < corners; ++own) {
      double longest = 0;
      for (int k = 0; k < corners; ++k)
        longest = std::max(longest, dot(points[k] - points[own], points[k] - points[own]));
      if (longest * dot(gradients[own], gradients[own]) > stretched_ratio * stretched_ratio)
        bits[cell] |= 1U << own;
    }
  });
  return bits;
}

std::vector<bool> stretched_nodes(const SimplexSpace& space) {
  const std::vector<std::uint8_t> bits = stretched_corners(space);
  std::vector<bool> is_stretched(space.mesh.held_nodes());
  for (std::size_t cell = 0; cell < bits.size(); ++cell) {
    for (int k = 0; bits[cell] >> k != 0; ++k) {
      if ((bits[cell] >> k & 1U) != 0) is_stretched[space.cell_nodes[k][cell]] = true;
    }
  }
  return is_stretched;
}

}  // namespace

std::string note_on_stretching(const Scheme& scheme, const Field& u, double duration) {
  const SimplexSpace& space = scheme.space();
  const std::vector<bool> is_stretched = stretched_nodes(space);
  double integral = 0;
  for (std::size_t i = 0; i < space.nodes(); ++i) {
    // At a wall the viscous term is the boundary condition.
    if (!is_stretched[i] || space.on_boundary[i]) continue;
    double term = 0;
    for (const std::size_t entry : space.neighbours[i])
      term += scheme.viscosity().weights()[entry] * (u[space.neighbours.columns[entry]] - u[i]);
    integral += std::abs(term);
  }
  const double rate = sum_over_ranks(integral) / space.volume;
  if (!(rate * duration > notable_change * extent(u).width())) return "";
  return fmt::format(
      "u bends along the length of stretched cells, where the viscosity is large: at first it "
      "changes u at a mean rate of {:.2g}. Shorten those cells, or align them with the level sets.",
      rate);
}

}  // namespace hjsolve::p1
