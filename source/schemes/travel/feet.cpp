#include "hjsolve/schemes/travel/feet.h"

#include <algorithm>
#include <numeric>

#include "hjsolve/base/parallel.h"
#include "hjsolve/formula/program.h"

namespace hjsolve::travel {
namespace {

// The share of a way within which the front is located.
constexpr double root_tolerance = 1e-12;

// Each search along the normal multiplies the error of the direction by the distance over the
// front's radius.
constexpr int searches_along_normal = 3;
// What a search gains is about the square of that error. So after one that has gained less than
// this share of the edge, the next would gain far less than the scheme's own error.
constexpr double least_gain = 1e-5;

// The normal is taken from differences over this share of the edge, so that a formula with steps
// has one too.
constexpr double normal_step = 0.5;

// A foot is as much work as this many items of a plain loop.
constexpr std::size_t items_per_foot = 16;

// Closes in on the first share of a way at which a function is no longer positive, by the secant
// rule of Anderson and Bjoerck. Where that gains too little, as at a step, it halves.
class Crossing {
 public:
  Crossing() = default;
  Crossing(double at_start, double at_end) : values_{at_start, at_end} {}

  [[nodiscard]] bool is_found() const { return ends_[1] - ends_[0] <= root_tolerance; }
  [[nodiscard]] double share() const { return ends_[1]; }

  // A trial keeps its distance from both ends, so that one beside the root closes the bracket.
  [[nodiscard]] double trial() const {
    const double width = ends_[1] - ends_[0];
    const double secant = values_[0] / (values_[0] - values_[1]);
    if (slow_steps_ >= most_slow_steps || !(secant >= 0 && secant <= 1))
      return ends_[0] + width / 2;
    const double margin = root_tolerance / 2;
    return ends_[0] + std::clamp(secant * width, margin, width - margin);
  }

  void take(double share, double value) {
    const int side = value <= 0 ? 1 : 0;
    if (side == last_side_) {
      const double damping = 1 - value / values_[side];
      values_[1 - side] *= damping > 0 ? damping : 0.5;
    }
    last_side_ = side;
    ends_[side] = share;
    values_[side] = value;
    const double width = ends_[1] - ends_[0];
    slow_steps_ = width <= goal_ ? 0 : slow_steps_ + 1;
    if (width <= goal_) goal_ = 0.6 * width;
  }

 private:
  static constexpr int most_slow_steps = 3;

  std::array<double, 2> ends_{0, 1};
  std::array<double, 2> values_{};
  int last_side_ = -1;
  int slow_steps_ = 0;
  // The width that counts as a gain, which halving always reaches.
  double goal_ = 0.6;
};

// Each call takes at most a block of feet.
class FootFinder {
 public:
  FootFinder(const Network& network, formula::Expr level)
      : network_(network), program_({level}, {}, 0) {
    program_.prepare({}, constants_);
  }

  // Shortens each way to where the front cuts it. Rounding may hide a zero at the far end, and
  // across a periodic seam the formula may not go on: such a way stays.
  void cut(Foot* feet, std::size_t count) const {
    const Block at_starts = at(count, [&](std::size_t j) { return feet[j].x; });
    const Block at_ends = at(count, [&](std::size_t j) { return feet[j].x + feet[j].way; });
    std::array<Crossing, block_size> crossings;
    Chosen open;
    for (std::size_t j = 0; j < count; ++j) {
      crossings[j] = {feet[j].sign * at_starts[j], feet[j].sign * at_ends[j]};
      if (feet[j].sign * at_ends[j] <= 0) open.push_back(j);
    }
    while (!open.empty()) {
      Block shares;
      const Block values = at(open.size(), [&](std::size_t k) {
        shares[k] = crossings[open[k]].trial();
        return feet[open[k]].x + shares[k] * feet[open[k]].way;
      });
      for (std::size_t k = 0; k < open.size(); ++k)
        crossings[open[k]].take(shares[k], feet[open[k]].sign * values[k]);
      const auto is_found = [&](std::size_t j) { return crossings[j].is_found(); };
      open.erase(std::remove_if(open.begin(), open.end(), is_found), open.end());
    }
    for (std::size_t j = 0; j < count; ++j) feet[j].way = crossings[j].share() * feet[j].way;
  }

  // Takes the way along the normal wherever that is shorter.
  void turn_to_normal(Foot* feet, std::size_t count) const {
    Chosen open(count);
    std::iota(open.begin(), open.end(), 0);
    std::array<Foot, block_size> tried;
    Block lengths;
    for (int search = 0; search < searches_along_normal && !open.empty(); ++search) {
      for (std::size_t k = 0; k < open.size(); ++k) tried[k] = feet[open[k]];
      point_across(tried.data(), open.size());
      for (std::size_t k = 0; k < open.size(); ++k) lengths[k] = norm(tried[k].way);
      cut(tried.data(), open.size());
      std::size_t left = 0;
      for (std::size_t k = 0; k < open.size(); ++k) {
        const double gain = lengths[k] - norm(tried[k].way);
        if (gain > 0) feet[open[k]] = tried[k];
        if (gain > least_gain * tried[k].edge) open[left++] = open[k];
      }
      open.resize(left);
    }
  }

 private:
  using Chosen = std::vector<std::size_t>;

  // Turns each way to the normal of the front at its end.
  void point_across(Foot* feet, std::size_t count) const {
    std::array<Vector4, block_size> normals;
    std::fill_n(normals.begin(), count, Vector4{});
    for (int k = 0; k < network_.dimension; ++k) {
      for (const double side : {-1.0, 1.0}) {
        const Block values = at(count, [&](std::size_t j) {
          Vector4 y = feet[j].x + feet[j].way;
          y[k] += side * normal_step * feet[j].edge;
          return y;
        });
        for (std::size_t j = 0; j < count; ++j) normals[j][k] -= feet[j].sign * side * values[j];
      }
    }
    for (std::size_t j = 0; j < count; ++j) {
      const Vector4 up = network_.normal(feet[j].node);
      const Vector4 across = normals[j] - dot(normals[j], up) * up;
      feet[j].way = norm(feet[j].way) * ((1 / norm(across)) * across);
    }
  }

  template <typename PointAt>
  [[nodiscard]] Block at(std::size_t count, const PointAt& point_at) const {
    std::array<Block, 4> points;
    for (std::size_t j = 0; j < count; ++j) {
      const Vector4 x = point_at(j);
      // A search that has failed goes on with NaN, which data cannot look up.
      const bool is_finite = std::isfinite(x[0] + x[1] + x[2] + x[3]);
      for (std::size_t k = 0; k < points.size(); ++k) points[k][j] = is_finite ? x[k] : 0;
    }
    formula::Program::Inputs inputs{};
    for (int k = 0; k < network_.dimension; ++k) inputs[variable::position + k] = points[k].data();
    Block values;
    double* const output = values.data();
    program_.evaluate(constants_, 0, count, inputs, &output);
    return values;
  }

  const Network& network_;
  formula::Program program_;
  formula::Program::Uniforms constants_;
};

template <typename Work>
void for_blocks_of(std::vector<Foot>& feet, const Work& work) {
  for_chunks(feet.size() * items_per_foot, block_size * items_per_foot,
             [&](std::size_t begin, std::size_t end) {
               work(&feet[begin / items_per_foot], (end - begin) / items_per_foot);
             });
}

}  // namespace

std::vector<Foot> find_feet(const Network& network, formula::Expr level,
                            const std::vector<std::int8_t>& signs) {
  std::vector<Foot> on_edges;
  network.read_edges_between(signs, [&](std::size_t from, std::size_t /*to*/, const Vector4& way) {
    if (signs[from] != 0)
      on_edges.push_back({from, network.position(from), signs[from], way, norm(way)});
  });
  const FootFinder finder(network, level);
  for_blocks_of(on_edges, [&](Foot* feet, std::size_t count) { finder.cut(feet, count); });

  // By the node, the number of its shortest way, counted from 1.
  std::vector<std::uint32_t> nearest(network.nodes());
  for (std::size_t j = 0; j < on_edges.size(); ++j) {
    std::uint32_t& best = nearest[on_edges[j].node];
    if (best == 0 || norm(on_edges[j].way) < norm(on_edges[best - 1].way)) best = j + 1;
  }
  std::vector<Foot> feet;
  feet.reserve(on_edges.size());
  for (const std::uint32_t number : nearest) {
    if (number > 0) feet.push_back(on_edges[number - 1]);
  }
  for_blocks_of(feet, [&](Foot* some, std::size_t count) { finder.turn_to_normal(some, count); });
  return feet;
}

}  // namespace hjsolve::travel
