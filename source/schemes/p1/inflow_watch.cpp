#include "hjsolve/schemes/p1/inflow_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/quadratic.h"
#include "hjsolve/schemes/p1/kernels.h"
#include "hjsolve/schemes/p1/thin_sets.h"

namespace hjsolve::p1 {
namespace {

// Characteristics that run along a side seem to cross it at an angle of the size of the error in
// the gradient. So they enter only if the normal velocity is above this share of the speed.
constexpr double least_inflow = 0.1;
// A gradient below this share of the steepest is the blur of a flat region, and has no direction.
constexpr double least_slope = 0.02;
// A wall acts if the normal part of the gradient is this share of it, which is more than the
// gradient's error, and if taking it out changes H by as much as it does for an isotropic front.
constexpr double least_normal_slope = 0.2;
constexpr double least_wall_effect = least_normal_slope * least_normal_slope / 2;
// A wall takes the time to cross a cell, which is several steps, to flatten u next to it.
constexpr std::size_t steps_between_walls = 4;

// Facets whose normals have a smaller product meet in a corner, and not in a curve.
constexpr double corner_cosine = 0.7;

std::set<Index> corner_nodes(const SimplexSpace& space, const MeshBoundary& boundary) {
  std::map<Index, Point> normals;
  std::set<Index> corners;
  for (const BoundaryFacet& facet : boundary.facets()) {
    for (int k = 0; k < space.mesh.corners(); ++k) {
      if (k == facet.opposite) continue;
      const Index node = space.cell_nodes[k][facet.cell];
      if (dot(normals.try_emplace(node, facet.normal).first->second, facet.normal) < corner_cosine)
        corners.insert(node);
    }
  }
  return corners;
}

bool stays_a_plane(const Problem& problem) {
  return formula::is_affine(problem.initial_value.expression(),
                            formula::variables(variable::position, max_dimension)) &&
         !problem.has_value_in_hamiltonian && !problem.hamiltonian.depends_on_position() &&
         !problem.obstacle && problem.discount == 0;
}

}  // namespace

InflowWatch::InflowWatch(const SimplexSpace& space, const Problem& problem,
                         const MeshBoundary& boundary, const Field& initial)
    : space_(space),
      unnamed_(side_of(problem.hamiltonian, boundary, BoundaryFacet::Kind::Unnamed)),
      open_(side_of(problem.hamiltonian, boundary, BoundaryFacet::Kind::Open)),
      has_open_sides_(!problem.boundary.open.empty()),
      is_plane_(stays_a_plane(problem)),
      plane_(space.gradient(initial, 0)),
      is_transport_(formula::is_affine(problem.hamiltonian.expression(),
                                       formula::variables(variable::gradient, max_dimension))),
      corners_(corner_nodes(space, boundary)) {
  if (!has_open_sides_ || !moves_level_sets(space, problem, initial)) return;
  Interval outer{infinity, -infinity};
  for (const Index node : boundary.nodes_on(BoundaryFacet::Kind::Open))
    outer = {std::min(outer.lower, initial[node]), std::max(outer.upper, initial[node])};
  outer = hull_over_ranks(outer);
  const Interval all = extent(initial);
  if (outer.lower > 0 && all.lower <= 0) outer_sign_ = 1;
  if (outer.upper < 0 && all.upper >= 0) outer_sign_ = -1;
}

InflowWatch::Side InflowWatch::side_of(const Formula& hamiltonian, const MeshBoundary& boundary,
                                       BoundaryFacet::Kind kind) const {
  std::vector<BoundaryFacet> facets;
  std::vector<Point> centroids;
  for (const BoundaryFacet& facet : boundary.facets()) {
    if (facet.kind != kind ||
        (kind == BoundaryFacet::Kind::Unnamed && space_.touches_cut(facet.cell, facet.opposite)))
      continue;
    facets.push_back(facet);
    centroids.push_back(space_.mesh.centroid(facet.cell));
  }
  return {
      std::move(facets),
      {hamiltonian, by_axis(centroids, space_.dimension()), Hamiltonian::Outputs::ValueAndSlopes},
      {}};
}

template <typename Visit>
void InflowWatch::for_each_inflow(Side& side, const Field& u, double time,
                                  const Visit& visit) const {
  side.hamiltonian.set_time(time);
  VectorBlock gradients;
  // H, and then the velocity.
  std::array<std::array<double, block_size>, 4> values;
  const std::array outputs{values[0].data(), values[1].data(), values[2].data(), values[3].data()};
  const int dimension = space_.dimension();
  for (std::size_t begin = 0; begin < side.facets.size(); begin += block_size) {
    const std::size_t count = std::min(block_size, side.facets.size() - begin);
    for (std::size_t j = 0; j < count; ++j) {
      const Point p = space_.gradient(u, side.facets[begin + j].cell);
      for (int axis = 0; axis < 3; ++axis) gradients.axes[axis][j] = p[axis];
    }
    side.hamiltonian.evaluate(begin, count, gradients.pointers(), outputs.data());
    for (std::size_t j = 0; j < count; ++j) {
      const BoundaryFacet& facet = side.facets[begin + j];
      const Point velocity{values[1][j], values[2][j], dimension == 3 ? values[3][j] : 0};
      const double outward = dot(velocity, facet.normal);
      if (!(outward < 0) || -outward <= least_inflow * norm(velocity)) continue;
      visit(begin + j, Point{gradients.axes[0][j], gradients.axes[1][j], gradients.axes[2][j]});
    }
  }
}

bool InflowWatch::wall_changes(std::size_t place, const Point& gradient) const {
  // H, and then the velocity.
  const auto at = [&](const Point& p) {
    std::array<double, 4> values{};
    double* const h = values.data();
    const std::array outputs{h, h + 1, h + 2, h + 3};
    unnamed_.hamiltonian.evaluate(place, 1, {p.data(), p.data() + 1, p.data() + 2}, outputs.data());
    return values;
  };
  const Point& normal = unnamed_.facets[place].normal;
  const auto [h, x, y, z] = at(gradient);
  const Point velocity{x, y, z};
  return dot(velocity, normal) < 0 &&
         std::abs(dot(gradient, normal)) > least_normal_slope * norm(gradient) &&
         std::abs(at(gradient - dot(gradient, normal) * normal)[0] - h) >
             least_wall_effect * norm(velocity) * norm(gradient);
}

template <typename Holds>
void InflowWatch::record(Entry& entry, const BoundaryFacet& facet, double time,
                         const Holds& holds) const {
  for (int k = 0; k < space_.mesh.corners() && time <= entry.time; ++k) {
    const Index node = space_.cell_nodes[k][facet.cell];
    if (k == facet.opposite || static_cast<std::size_t>(node) >= space_.nodes()) continue;
    const auto number = static_cast<double>(space_.mesh.node_number(node));
    if ((time < entry.time || number < entry.node_number) && holds(node))
      entry = {time, number, space_.mesh.vertices[node]};
  }
}

void InflowWatch::observe(const Field& u, double time, double steepest, double fastest) {
  if (observations_++ % steps_between_walls == 0 && unnamed_.first.time == infinity) {
    for_each_inflow(unnamed_, u, time, [&](std::size_t place, const Point& gradient) {
      if (norm(gradient) <= least_slope * steepest || !wall_changes(place, gradient)) return;
      // A single cell's gradient may stray, most of all in a corner.
      record(unnamed_.first, unnamed_.facets[place], time, [&](Index node) {
        return corners_.count(node) == 0 && wall_changes(place, space_.mean_gradient(u, node));
      });
    });
  }
  if (!has_open_sides_) return;
  for_each_inflow(open_, u, time, [&](std::size_t place, const Point& gradient) {
    const auto always = [](Index) { return true; };
    if (norm(gradient) <= least_slope * steepest) {
      if (is_transport_) record(flat_, open_.facets[place], time, always);
      return;
    }
    record(open_.first, open_.facets[place], time, always);
    if (is_plane_ && norm(gradient - plane_) > least_slope * norm(plane_))
      record(bent_, open_.facets[place], time, always);
    record(front_, open_.facets[place], time,
           [&](Index node) { return outer_sign_ * u[node] < 0; });
  });
  if (has_entered_) depth_ += fastest * (time - latest_time_);
  has_entered_ = has_entered_ || on_any_rank(open_.first.time < infinity);
  latest_time_ = time;
}

InflowWatch::Entry InflowWatch::first_of_ranks(const Entry& own) {
  const double time = min_over_ranks(own.time);
  if (time == infinity) return {};
  const std::vector<double> best =
      best_of_ranks(own.time == time ? -own.node_number : -infinity,
                    {own.node_number, own.position[0], own.position[1], own.position[2]});
  return {time, best[0], {best[1], best[2], best[3]}};
}

std::string InflowWatch::where_and_when(const Entry& entry) const {
  return fmt::format("first at {} and t = {:.3g}", describe(entry.position, space_.dimension()),
                     entry.time);
}

void InflowWatch::report(Report& report) const {
  const Entry at_wall = first_of_ranks(unnamed_.first);
  const Entry at_open = first_of_ranks(open_.first);
  const Entry at_front = first_of_ranks(front_);
  if (at_wall.time < infinity) {
    report.notes.push_back(fmt::format(
        "A boundary that has no condition acted as a wall: characteristics entered by it, {}. If u "
        "goes on beyond it, name it in Boundary/Open or Boundary/Dirichlet. Boundary/Wall says "
        "that a wall is meant.",
        where_and_when(at_wall)));
  }
  const Entry at_flat = first_of_ranks(flat_);
  const bool is_exact = is_plane_ && first_of_ranks(bent_).time == infinity;
  if (at_open.time == infinity) {
    if (at_flat.time == infinity) return;
    report.notes.push_back(
        fmt::format("Characteristics entered by an open side, {}. There u was flat, and was taken "
                    "to be so beyond it too.",
                    where_and_when(at_flat)));
    return;
  }
  const std::string entered = fmt::format("entered by an open side, {}", where_and_when(at_open));
  if (is_exact) {
    report.notes.push_back(fmt::format(
        "Characteristics {}. The initial value is a plane, which the side continues exactly.",
        entered));
  } else if (outer_sign_ != 0 && at_front.time == infinity) {
    report.notes.push_back(fmt::format(
        "Characteristics {}. They brought only {} values, which do not move the zero level. Other "
        "values, as at a probe, may depend on the side up to {:.3g} from it.",
        entered, outer_sign_ > 0 ? "positive" : "negative", depth_));
  } else {
    report.warnings.add(
        "open-inflow",
        fmt::format("characteristics {}, and u is not known beyond it. It was continued with the "
                    "initial slope, so the zero level and the probes may be wrong up to {:.3g} "
                    "from the side.{} Enlarge the domain, or give that side Dirichlet values.",
                    entered, depth_,
                    at_front.time < infinity ? fmt::format(" The zero level met the inflow {}.",
                                                           where_and_when(at_front))
                                             : ""));
  }
}

void InflowWatch::report_steady(Report& report) const {
  const Entry at_open = first_of_ranks(open_.first);
  if (at_open.time == infinity) return;
  report.warnings.add(
      "open-inflow",
      fmt::format(
          "characteristics enter by an open side at {}, so the steady state depends on the slope "
          "of the initial value there. Give that side Dirichlet values, or make it confined.",
          describe(at_open.position, space_.dimension())));
}

void InflowWatch::persist(const Archive& archive) {
  for (const auto& [name, own] : {std::pair("wall", &unnamed_.first),
                                  {"open", &open_.first},
                                  {"front", &front_},
                                  {"bent", &bent_},
                                  {"flat", &flat_}}) {
    Entry entry = first_of_ranks(*own);
    archive.keep(name, entry.time, entry.node_number, entry.position[0], entry.position[1],
                 entry.position[2]);
    if (archive.is_loading()) *own = entry;
  }
  archive.keep("spread", depth_, latest_time_, has_entered_, observations_);
  std::vector<double> plane = best_of_ranks(0, to_position(plane_, 3));
  archive.keep("initial", outer_sign_, plane[0], plane[1], plane[2]);
  if (archive.is_loading()) plane_ = to_point(plane);
}

}  // namespace hjsolve::p1
