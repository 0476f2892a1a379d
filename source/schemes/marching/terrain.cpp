#include "hjsolve/schemes/marching/terrain.h"

#include <cmath>

#include "hjsolve/base/extent.h"
#include "hjsolve/spaces/grid/partition.h"

namespace hjsolve::marching {
namespace {

// Along a link, a smooth slowness changes by half of what it does along the two beside it. A sine
// of 8 cells or more stays below this share, and a jump that is spread over two links exceeds it.
constexpr double smooth_share = 0.75;

// A smaller jump, relative to the slowness, costs less than first order would.
constexpr double least_jump = 1e-3;

// A slowness that doubles along a link is not resolved, however evenly it grows.
constexpr double most_growth = 1;

// Beside an interface, both links together change the slowness by less than this share of the jump.
// So a jump that is spread over two links is none, and noise seldom has one.
constexpr double beside_interface = 0.1;

static_assert(Terrain::interface_above(most_axes - 1) < pinched);

// Positive if the link between the second and the third of four values in a row is rough, or NaN if
// an end of it is infinite.
double roughness(double before, double from, double to, double after) {
  const double smooth = smooth_share * (std::abs(from - before) + std::abs(after - to));
  const double least = std::min(from, to);
  return std::abs(to - from) - std::min(most_growth * least, std::max(least_jump * least, smooth));
}

bool is_interface(double before, double from, double to, double after) {
  const double jump = std::abs(to - from);
  return jump < infinity &&
         std::abs(from - before) + std::abs(after - to) < beside_interface * jump;
}

void mark_uneven(Terrain& terrain, int axis) {
  const Grid& grid = terrain.grid;
  const std::size_t run = grid.stride(axis);
  const std::size_t count = grid[axis].nodes();
  const auto mark = [&](const std::array<double, 4>& row, ClosedLinks& from, ClosedLinks& to) {
    const bool is_sharp =
        terrain.cell_slowness.empty() && is_interface(row[0], row[1], row[2], row[3]);
    from |= is_sharp ? Terrain::at_interface | Terrain::interface_above(axis) : Terrain::rough;
    to |= is_sharp ? Terrain::at_interface : Terrain::rough;
  };
  Block found{};
  for (std::size_t first = 0; first < grid.nodes(); first += run * count) {
    const double* const s = &terrain.slowness[first];
    ClosedLinks* const line = &terrain.marks[first];
    // The links that have another on each side lie together in memory.
    for (std::size_t i = run; i + 2 * run < run * count; i += block_size) {
      const std::size_t size = std::min(block_size, run * (count - 2) - i);
      for (std::size_t j = 0; j < size; ++j)
        found[j] = roughness(s[i + j - run], s[i + j], s[i + j + run], s[i + j + 2 * run]);
      if (extent(found.data(), size).upper <= 0) continue;
      for (std::size_t j = i; j < i + size; ++j) {
        if (found[j - i] <= 0) continue;
        mark({s[j - run], s[j], s[j + run], s[j + 2 * run]}, line[j], line[j + run]);
      }
    }
    const bool wraps = grid[axis].periodic;
    for (const std::size_t place : {std::size_t{0}, count - 2, count - 1}) {
      if (place == count - 1 && !wraps) continue;
      std::array<std::size_t, 4> at{};
      for (std::size_t j = 0; j < at.size(); ++j) at[j] = (place + count + j - 1) % count * run;
      for (std::size_t i = 0; i < run; ++i) {
        const double from = s[at[1] + i];
        const double to = s[at[2] + i];
        // Beyond a side the slowness goes on linearly.
        const double before = wraps || place > 0 ? s[at[0] + i] : 2 * from - to;
        const double after = wraps || place == 0 ? s[at[3] + i] : 2 * to - from;
        if (roughness(before, from, to, after) <= 0) continue;
        mark({before, from, to, after}, line[at[1] + i], line[at[2] + i]);
      }
    }
  }
}

}  // namespace

void close_sides(const Grid& grid, std::vector<ClosedLinks>& marks) {
  marks.resize(grid.nodes());
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (grid[axis].periodic) continue;
    for (const bool upper : {false, true}) {
      for_layer(grid, axis, upper ? grid[axis].cells : 0, [&](std::size_t node, std::size_t run) {
        for (std::size_t i = node; i < node + run; ++i) marks[i] |= link_bit(axis, upper);
      });
    }
  }
}

Terrain::Terrain(Grid whole, std::vector<double> at_nodes, std::vector<double> at_centres,
                 std::vector<ClosedLinks> closed, int order)
    : grid(std::move(whole)),
      slowness(std::move(at_nodes)),
      cell_slowness(std::move(at_centres)),
      marks(std::move(closed)),
      is_plain(order == 1 && cell_slowness.empty()) {
  close_sides(grid, marks);
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    spacing[axis] = grid[axis].spacing();
    if (order > 1) mark_uneven(*this, axis);
  }
  if (order > 1 || is_plain) return;
  for (ClosedLinks& node : marks) node |= rough;
}

bool Terrain::wraps() const {
  const std::vector<Axis>& axes = grid.axes();
  return std::any_of(axes.begin(), axes.end(), [](const Axis& axis) { return axis.periodic; });
}

}  // namespace hjsolve::marching
