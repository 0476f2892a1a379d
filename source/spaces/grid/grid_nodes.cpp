// A grid as a NodalSpace.
#include "hjsolve/spaces/grid/grid_space.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/grid/grid_boundary.h"
#include "hjsolve/spaces/grid/grid_bounds.h"
#include "hjsolve/spaces/grid/interpolation.h"
#include "hjsolve/spaces/grid/patch.h"

namespace hjsolve {

std::optional<double> GridSpace::evaluate(const Field& u, const Position& x) const {
  if (!holds(box_, x)) return std::nullopt;
  return interpolated(u, x);
}

Position GridSpace::spacing(const Position& /*x*/) const {
  Position spacings(box_.dimension());
  for (int k = 0; k < box_.dimension(); ++k) spacings[k] = box_[k].spacing();
  return spacings;
}

std::optional<Interval> GridSpace::period(int axis) const {
  if (!box_[axis].periodic) return std::nullopt;
  return Interval{box_[axis].lower, box_[axis].upper};
}

NodalSpace::Confinement GridSpace::confinement(const BoundaryConditions& boundary) const {
  return within_walls([this, closures = closures_of(box_, boundary)](Position& x) {
    Contact contact = Contact::Free;
    for (int k = 0; k < box_.dimension(); ++k) {
      if (holds(box_[k], x[k])) continue;
      const Closure closure = closures[k][x[k] > box_[k].upper ? 1 : 0];
      x[k] = std::clamp(x[k], box_[k].lower, box_[k].upper);
      if (closure != Closure::Wall && closure != Closure::Confined)
        contact = closure == Closure::Dirichlet ? Contact::Dirichlet : Contact::Outside;
    }
    return contact;
  });
}

NodalSpace::Bounds GridSpace::bounds(const Problem& problem) const {
  return [limits = std::make_shared<GridBounds>(problem, points_)](Field& u, double time) {
    limits->apply(u, time);
  };
}

void GridSpace::write_positions(std::size_t first, std::size_t count, Blocks& positions) const {
  for (int k = 0; k < points_.dimension(); ++k) {
    points_.for_places(first, count, k, [&](std::size_t begin, std::size_t end, std::size_t place) {
      std::fill(&positions[k][begin], positions[k].data() + end, points_[k].coordinate(place));
    });
  }
}

void GridSpace::read_gradients(const Field& u, const GradientReader& read) const {
  const Patch patch(points_, u, 1);
  const Field& around = patch.values();
  const std::vector<ClosedLinks>& closed = links();
  const auto beside_gaps = [&](std::size_t i, int k) {
    const std::size_t node = patch.from_block(i);
    const auto usable = [&](bool upper) {
      const std::optional<std::size_t> other = patch.beside(node, k, upper ? 1 : -1);
      const bool is_open = closed.empty() || (closed[i] & link_bit(k, upper)) == 0;
      return other && is_open && !std::isinf(around[*other]) ? other : std::nullopt;
    };
    const std::optional<std::size_t> below = usable(false);
    const std::optional<std::size_t> above = usable(true);
    const double rise = around[above.value_or(node)] - around[below.value_or(node)];
    return std::isinf(u[i]) ? 0 : rise / ((below && above ? 2 : 1) * points_[k].spacing());
  };
  for_chunks(u.owned(), block_size, [&](std::size_t begin, std::size_t end) {
    Blocks gradients;
    for (int k = 0; k < points_.dimension(); ++k) {
      const double width = 2 * points_[k].spacing();
      const std::size_t stride = points_.stride(k);
      points_.for_places(
          begin, end - begin, k, [&](std::size_t from, std::size_t to, std::size_t place) {
            const bool is_inner = place > 0 && place + 1 < points_[k].nodes() && closed.empty();
            for (std::size_t j = from, i = begin + from; j < to; ++j, ++i) {
              const double rise = is_inner ? u[i + stride] - u[i - stride] : infinity;
              gradients[k][j] = std::isfinite(rise + u[i]) ? rise / width : beside_gaps(i, k);
            }
          });
    }
    read(begin, end - begin, gradients);
  });
}

std::string GridSpace::too_thin(const Field& u) const {
  const Patch patch(points_, u, 1);
  for (int k = 0; k < points_.dimension(); ++k) {
    bool has_pair = false;
    for (std::size_t i = 0; i < u.owned() && !has_pair; ++i) {
      if (u[i] > 0) continue;
      const std::optional<std::size_t> next = patch.beside(patch.from_block(i), k, 1);
      has_pair = next && patch.values()[*next] <= 0;
    }
    if (!on_any_rank(has_pair))
      return fmt::format("it is one node thick along {}", axis_name(k, points_.dimension()));
  }
  return "";
}

}  // namespace hjsolve
