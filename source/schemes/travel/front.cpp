#include "hjsolve/schemes/travel/front.h"

#include <fmt/core.h>

#include <map>

#include "hjsolve/base/bits.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/problem/hamiltonian.h"

namespace hjsolve::travel {
namespace {

// These leave 1e-12 of an edge.
constexpr int root_halvings = 40;

// Each search along the normal multiplies the error of the direction by the distance over the
// front's radius.
constexpr int searches_along_normal = 3;

// The normal is taken from differences over this share of the edge, so that a formula with steps
// has one too.
constexpr double normal_step = 0.5;

// No gradient is larger: its square is still finite.
constexpr double steepest = 1e150;

// A node beside the front, and the way from it to the nearest point of the front so far.
struct Foot {
  std::size_t node;
  Vector4 x;
  int sign;
  Vector4 way;
  double edge;
};

class FootFinder {
 public:
  FootFinder(const Network& network, formula::Expr level) : network_(network), level_(level) {}

  // Shortens each way to where the front cuts it. Those that it does not cut become NaN.
  void cut(std::vector<Foot>& feet) const {
    std::vector<Interval> shares(feet.size(), {0, 1});
    for (int halving = 0; halving <= root_halvings; ++halving) {
      const auto share = [&](std::size_t j) {
        return halving == 0 ? 1 : (shares[j].lower + shares[j].upper) / 2;
      };
      const std::vector<double> values =
          at(feet.size(), [&](std::size_t j) { return feet[j].x + share(j) * feet[j].way; });
      for (std::size_t j = 0; j < feet.size(); ++j) {
        const bool is_beyond = feet[j].sign * values[j] <= 0;
        if (halving == 0 && !is_beyond) shares[j] = {NAN, NAN};
        if (halving > 0) (is_beyond ? shares[j].upper : shares[j].lower) = share(j);
      }
    }
    for (std::size_t j = 0; j < feet.size(); ++j) feet[j].way = shares[j].upper * feet[j].way;
  }

  // Unit vectors that point across the front, away from each node.
  [[nodiscard]] std::vector<Vector4> normals(const std::vector<Foot>& feet) const {
    std::vector<Vector4> result(feet.size());
    for (int k = 0; k < network_.dimension; ++k) {
      for (const double side : {-1.0, 1.0}) {
        const std::vector<double> values = at(feet.size(), [&](std::size_t j) {
          Vector4 y = feet[j].x + feet[j].way;
          y[k] += side * normal_step * feet[j].edge;
          return y;
        });
        for (std::size_t j = 0; j < feet.size(); ++j)
          result[j][k] -= feet[j].sign * side * values[j];
      }
    }
    for (std::size_t j = 0; j < feet.size(); ++j) {
      const Vector4 up = network_.normal(feet[j].node);
      result[j] = result[j] - dot(result[j], up) * up;
      result[j] = (1 / norm(result[j])) * result[j];
    }
    return result;
  }

 private:
  template <typename PointAt>
  [[nodiscard]] std::vector<double> at(std::size_t count, const PointAt& point_at) const {
    std::vector<Vector4> points(count);
    for (std::size_t j = 0; j < count; ++j) {
      const Vector4 x = point_at(j);
      // A search that has failed goes on with NaN, which data cannot look up.
      points[j] = std::isfinite(norm(x)) ? x : Vector4{};
    }
    return values_at_points(level_, by_axis(points, network_.dimension));
  }

  const Network& network_;
  formula::Expr level_;
};

std::vector<Foot> find_feet(const Network& network, formula::Expr level,
                            const std::vector<std::int8_t>& signs) {
  std::vector<Foot> on_edges;
  network.read_edges_between(signs, [&](std::size_t from, std::size_t /*to*/, const Vector4& way) {
    if (signs[from] != 0)
      on_edges.push_back({from, network.position(from), signs[from], way, norm(way)});
  });
  const FootFinder finder(network, level);
  std::vector<Foot> tried = on_edges;
  finder.cut(tried);
  std::map<std::size_t, Foot> nearest;
  for (std::size_t j = 0; j < tried.size(); ++j) {
    // Rounding may hide a zero at the far end. Across a periodic seam the formula may not go on.
    const Foot& foot = std::isnan(tried[j].way[0]) ? on_edges[j] : tried[j];
    Foot& best = nearest.emplace(foot.node, foot).first->second;
    if (norm(foot.way) < norm(best.way)) best = foot;
  }

  std::vector<Foot> feet;
  feet.reserve(nearest.size());
  for (const auto& entry : nearest) feet.push_back(entry.second);
  for (int search = 0; search < searches_along_normal; ++search) {
    const std::vector<Vector4> normals = finder.normals(feet);
    tried = feet;
    for (std::size_t j = 0; j < feet.size(); ++j) tried[j].way = norm(feet[j].way) * normals[j];
    finder.cut(tried);
    for (std::size_t j = 0; j < feet.size(); ++j) {
      if (norm(tried[j].way) < norm(feet[j].way)) feet[j] = tried[j];
    }
  }
  return feet;
}

// The largest multiple of each direction at which G is not positive. Positive numbers are in the
// order of their bits, so finding those one by one needs no scale.
std::vector<double> reach_of_zero_level(const Formula& g, const std::vector<Vector4>& points,
                                        const std::vector<Vector4>& directions) {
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
