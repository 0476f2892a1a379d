#include "hjsolve/schemes/travel/redistancing.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/schemes/travel/whole_field.h"

namespace hjsolve::travel {

namespace {

// The slope of a distance is found to a percent or two, if the front's radius is five cells. Within
// this of 1 it is left alone, so a node beside the front may be off by this share of a cell.
constexpr double tolerated_slope = 0.04;
// A node is at a kink, or at a front whose radius is below about three cells, if the slope along an
// edge is this far from that of the fit. The fit then tells nothing of the distance.
constexpr double misfit_at_kink = 0.2;
// In the plane some edge is within 45 degrees of the gradient, so a distance has at least this
// slope along it.
constexpr double least_steepest_slope = 0.7;
// An edge that the front cuts counts this many times as much as another, so that its two ends are
// divided alike even if u jumps.
constexpr double weight_of_cut_edge = 100;
// This share of the trace makes the fit's matrix definite across a surface, and in a corner.
constexpr double least_fit = 1e-12;

// The gradient that fits the edges at a node best, by least squares.
Vector4 fitted_gradient(const Field& u, std::size_t node,
                        const std::vector<FanNetwork::Link>& links, const Vector4& normal,
                        double weight_if_cut) {
  Matrix4 matrix{};
  Vector4 gradient{};
  double trace = 0;
  for (const FanNetwork::Link& link : links) {
    const double weight = (u[link.node] > 0) != (u[node] > 0) ? weight_if_cut : 1;
    const Vector4 way = link.way - dot(link.way, normal) * normal;
    const Vector4 row = (weight / dot(way, way)) * way;
    for (std::size_t k = 0; k < row.size(); ++k) matrix[k] = matrix[k] + row[k] * way;
    gradient = gradient + (u[link.node] - u[node]) * row;
    trace += weight;
  }
  // Gauss and Jordan need no pivoting for a definite matrix.
  for (std::size_t k = 0; k < gradient.size(); ++k) matrix[k][k] += least_fit * trace;
  for (std::size_t k = 0; k < gradient.size(); ++k) {
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      const double factor = i == k ? 0 : matrix[i][k] / matrix[k][k];
      matrix[i] = matrix[i] - factor * matrix[k];
      gradient[i] -= factor * gradient[k];
    }
  }
  for (std::size_t k = 0; k < gradient.size(); ++k) gradient[k] /= matrix[k][k];
  return gradient;
}

// Whether u has a kink at the node, with slopes that a distance may have.
bool is_kink_of_distance(const Field& u, std::size_t node,
                         const std::vector<FanNetwork::Link>& links, const Vector4& fit) {
  double misfit = 0;
  double steepest = 0;
  for (const FanNetwork::Link& link : links) {
    const double rise = u[link.node] - u[node];
    misfit = std::max(misfit, std::abs(rise - dot(fit, link.way)) / norm(link.way));
    steepest = std::max(steepest, std::abs(rise) / norm(link.way));
  }
  return misfit > misfit_at_kink && steepest >= least_steepest_slope &&
         steepest <= 1 + tolerated_slope;
}

// The nodes at the ends of the edges that the front cuts, with their distances.
Starts starts_beside_front(const FanNetwork& network, const Field& u,
                           const std::vector<std::int8_t>& signs) {
  std::map<std::size_t, double> nearest_cut;
  network.read_edges_between(signs, [&](std::size_t from, std::size_t to, const Vector4& way) {
    const double length = norm(way) * u[from] / (u[from] - u[to]);
    double& nearest = nearest_cut.emplace(from, length).first->second;
    nearest = std::min(nearest, length);
  });
  for (std::size_t node = 0; node < signs.size(); ++node) {
    if (signs[node] == 0) nearest_cut.emplace(node, 0);
  }
  Starts starts{{Wave{}}, {}};
  std::vector<FanNetwork::Link> links;
  for (const auto& [node, nearest] : nearest_cut) {
    network.links_from(node, links);
    const Vector4 gradient =
        fitted_gradient(u, node, links, network.normal(node), weight_of_cut_edge);
    const Vector4 central = fitted_gradient(u, node, links, network.normal(node), 1);
    const double slope = norm(gradient);
    const double size = std::abs(u[node]);
    // On a ridge the fit is too flat, but the front is no further away than where it cuts an edge.
    const double distance = std::fmin(size / slope, nearest);
    const bool stays = std::abs(distance - size) <= tolerated_slope * size ||
                       std::abs(norm(central) - 1) <= tolerated_slope ||
                       is_kink_of_distance(u, node, links, central);
    starts.nodes.push_back(
        {node, stays ? size : distance, 0, true,
         slope > 0 && size > 0 ? (signs[node] / slope) * gradient : Vector4{NAN}});
  }
  return starts;
}

void redistance_whole(const FanNetwork& network, const Ground& ground, Field& u) {
  std::vector<std::int8_t> signs(network.nodes());
  for (std::size_t i = 0; i < signs.size(); ++i)
    signs[i] = static_cast<std::int8_t>(u[i] == 0 ? 0 : (u[i] > 0 ? 1 : -1));
  const Starts starts = starts_beside_front(network, u, signs);
  if (starts.nodes.empty()) return;
  const Field distances = ground.solve_beside(starts, signs);
  for (std::size_t i = 0; i < signs.size(); ++i) {
    if (std::isfinite(distances[i])) u[i] = signs[i] * distances[i];
  }
}

}  // namespace

Problem distance_problem(const Problem& problem) {
  const int dimension = problem.initial_value.dimension();
  std::vector<std::string> squares;
  for (int axis = 1; axis <= dimension; ++axis) squares.push_back(fmt::format("p{}^2", axis));
  const Scope scope{dimension, {}, true};
  Problem distance{
      {fmt::format("sqrt({}) - 1", join(squares, " + ")), scope}, {"0", scope}, {}, {}};
  distance.impassable = problem.impassable;
  return distance;
}

std::function<void(Field& u)> redistancing(const Space& space,
                                           std::shared_ptr<const FanNetwork> network,
                                           std::shared_ptr<const Ground> ground) {
  return [&space, network = std::move(network), ground = std::move(ground)](Field& u) {
    Field whole = whole_field(space, u);
    on_first_alone([&] { redistance_whole(*network, *ground, whole); });
    u = own_part(space, std::move(whole));
  };
}

}  // namespace hjsolve::travel
