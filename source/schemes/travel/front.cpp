#include "hjsolve/schemes/travel/front.h"

#include <fmt/core.h>

#include "hjsolve/base/bits.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/problem/medium.h"
#include "hjsolve/schemes/travel/feet.h"

namespace hjsolve::travel {
namespace {

// No gradient is larger: its square is still finite.
constexpr double steepest = 1e150;

// The largest multiple of each direction at which G is not positive. Positive numbers are in the
// order of their bits, so finding those one by one needs no scale.
std::vector<double> reach_of_zero_level(const Formula& g, const std::vector<Vector4>& points,
                                        const std::vector<Vector4>& directions) {
  if (const std::optional<Isotropy> medium = as_isotropic(g)) {
    std::vector<double> sizes = values_at_points(medium->slowness, by_axis(points, g.dimension()));
    for (std::size_t j = 0; j < sizes.size(); ++j) {
      Vector4 scaled{};
      for (int k = 0; k < g.dimension(); ++k) scaled[k] = directions[j][k] / medium->stretch[k];
      sizes[j] = sizes[j] >= 0 ? sizes[j] / norm(scaled) : infinity;
    }
    return sizes;
  }
  const Hamiltonian hamiltonian(g, by_axis(points, g.dimension()));
  std::vector<double> sizes(points.size());
  for_chunks(points.size(), block_size, [&](std::size_t begin, std::size_t end) {
    std::array<std::uint64_t, block_size> found{};
    std::array<Block, 4> p;
    Block values;
    double* const output = values.data();
    for (std::uint64_t bit = std::uint64_t{1} << 62; bit > 0; bit >>= 1) {
      for (std::size_t j = 0; j < end - begin; ++j) {
        const double size = std::fmin(double_of_bits(found[j] | bit), steepest);
        for (std::size_t k = 0; k < p.size(); ++k) p[k][j] = size * directions[begin + j][k];
      }
      hamiltonian.evaluate(begin, end - begin, {p[0].data(), p[1].data(), p[2].data(), p[3].data()},
                           &output);
      for (std::size_t j = 0; j < end - begin; ++j) found[j] |= values[j] <= 0 ? bit : 0;
    }
    for (std::size_t j = 0; j < end - begin; ++j)
      sizes[begin + j] = double_of_bits(found[j]) < steepest ? double_of_bits(found[j]) : infinity;
  });
  return sizes;
}

}  // namespace

Front::Front(const Network& network, const Formula& level, const ConvexForm& form)
    : starts{{Wave{}}, {}} {
  signs.reserve(network.nodes());
  for (const double value : network.sample(level)) {
    if (value == 0) starts.nodes.push_back({signs.size(), 0, 0, true});
    signs.push_back(static_cast<std::int8_t>(value == 0 ? 0 : form.sign * value > 0 ? 1 : -1));
  }
  const std::vector<Foot> feet = find_feet(network, form.sign * level.expression(), signs);
  if (feet.empty() && starts.nodes.empty()) {
    refuse(level.origin(),
           fmt::format("'{}' changes its sign along no open edge, so there is no front. Give a "
                       "formula that is negative on one side of it, such as sd_ball(x, y, 0.5), "
                       "and cells that are smaller than what it encloses.",
                       level.text()));
  }
  std::vector<Vector4> midpoints;
  std::vector<Vector4> directions;
  for (const Foot& foot : feet) {
    midpoints.push_back(foot.x + 0.5 * foot.way);
    directions.push_back((-foot.sign / norm(foot.way)) * foot.way);
  }
  const std::vector<double> slopes = reach_of_zero_level(form.g, midpoints, directions);
  for (std::size_t j = 0; j < feet.size(); ++j) {
    // Where the front cannot move towards the node, another part of it may still get there.
    starts.nodes.push_back({feet[j].node, slopes[j] * norm(feet[j].way), 0, slopes[j] < infinity,
                            (feet[j].sign * slopes[j]) * directions[j]});
  }
}

Starts starts_on_side(Starts starts, const std::vector<std::int8_t>& signs, int sign) {
  for (Start& start : starts.nodes) {
    if (signs[start.node] == -sign) start = {start.node, infinity, 0, true};
  }
  return starts;
}

}  // namespace hjsolve::travel
