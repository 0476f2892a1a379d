#include "hjsolve/spaces/simplex/mesh_dirichlet.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "hjsolve/base/error.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/boundary_layer.h"
#include "hjsolve/spaces/simplex/groups.h"

namespace hjsolve {
namespace {

// If the speeds grow with the slope, a layer's viscosity gives it a tail, in which the slope falls
// by only a third from cell to cell. Such a layer is this many cells deep, and this many times
// steeper than what lies beyond an ordinary layer.
constexpr int tail_depth = 8;
constexpr double tail_steepness = 2.5;

// Finds groups by name, and lets each have one condition only.
class Claims {
 public:
  explicit Claims(const SimplexMesh& mesh) : mesh_(mesh) {}

  std::vector<const Group*> claim(const std::string& name, const std::string& origin) {
    try {
      std::vector<const Group*> groups = find_groups(mesh_, name);
      for (const Group* group : groups) {
        if (!claimed_.insert(group).second) {
          throw InputError(fmt::format("'{}' is given two conditions. Keep one.", name));
        }
      }
      return groups;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", origin, error.what()));
    }
  }

 private:
  const SimplexMesh& mesh_;
  std::set<const Group*> claimed_;
};

}  // namespace

MeshDirichlet::MeshDirichlet(const SimplexSpace& space, const BoundaryConditions& conditions)
    : space_(space), prescribed_(space.mesh.held_nodes()) {
  const SimplexMesh& mesh = space.mesh;
  Claims claims(mesh);
  for (auto c = conditions.dirichlet.rbegin(); c != conditions.dirichlet.rend(); ++c) {
    std::vector<Index> nodes;
    std::vector<Point> points;
    for (const std::string& name : c->boundaries) {
      for (const Group* group : claims.claim(name, c->value.origin())) {
        for (const Index vertex : group->vertices) {
          if (prescribed_[mesh.node_of(vertex)]) continue;
          prescribed_[mesh.node_of(vertex)] = true;
          nodes.push_back(mesh.node_of(vertex));
          points.push_back(mesh.vertices[vertex]);
        }
      }
    }
    if (!nodes.empty()) parts_.push_back({std::move(nodes), Sampler(c->value, std::move(points))});
  }
  for (const auto& [names, origin, side] :
       {std::tuple(&conditions.walls, &conditions.walls_origin, "wall"),
        {&conditions.open, &conditions.open_origin, "open side"},
        {&conditions.confined, &conditions.confined_origin, "state constraint"}}) {
    for (const std::string& name : *names) {
      for (const Group* group : claims.claim(name, *origin)) {
        if (is_on_boundary(mesh, *group)) continue;
        throw InputError(fmt::format(
            "{}: '{}' lies inside {} or on a periodic side, where there can be no {}. Remove the "
            "name, or cut the obstacle out of the mesh.",
            *origin, name, mesh.source, side));
      }
    }
  }
}

void MeshDirichlet::apply(Field& u, double time) {
  for (Part& part : parts_) {
    const std::vector<double>& values = part.values.at(time);
    for (std::size_t j = 0; j < values.size(); ++j) u[part.nodes[j]] = values[j];
  }
}

void MeshDirichlet::fill_with_least(Field& u) const {
  double least = infinity;
  for (const Part& part : parts_) {
    for (const Index node : part.nodes) least = std::min(least, u[node]);
  }
  least = min_over_ranks(least);
  if (least == infinity) return;
  for (std::size_t i = 0; i < u.owned(); ++i) {
    if (!prescribed_[i]) u[i] = least;
  }
  space_.mesh.ghosts.update(u);
}

std::vector<bool> MeshDirichlet::within(int edges) const {
  const Rows& rows = space_.neighbours;
  Field near = space_.make_field();
  std::copy(prescribed_.begin(), prescribed_.end(), near.data());
  for (int layer = 0; layer < edges; ++layer) {
    const Field inner = near;
    for (std::size_t i = 0; i < near.owned(); ++i) {
      for (const std::size_t entry : rows[i])
        near[i] = std::max(near[i], inner[rows.columns[entry]]);
    }
    space_.mesh.ghosts.update(near);
  }
  std::vector<bool> result(near.data(), near.data() + prescribed_.size());
  return result;
}

void MeshDirichlet::warn_of_layer(const Field& u, const std::function<Point(Index)>& velocity,
                                  Warnings& warnings) const {
  if (on_all_ranks(parts_.empty())) return;
  const std::vector<bool> near = within(layer_depth);
  const std::vector<bool> in_tail = within(tail_depth);
  double beyond = -1;
  double beyond_tail = -1;
  double steepest = 0;
  std::size_t where = 0;
  for (std::size_t c = 0; c < space_.cells(); ++c) {
    int fixed = 0;
    int close = 0;
    int tail = 0;
    double size = 0;
    for (int k = 0; k < space_.mesh.corners(); ++k) {
      const Index node = space_.cell_nodes[k][c];
      fixed += static_cast<int>(prescribed_[node]);
      close += static_cast<int>(near[node]);
      tail += static_cast<int>(in_tail[node]);
      size = std::max(size, std::abs(u[node]));
    }
    const double slope = norm(space_.gradient(u, c));
    if (!std::isfinite(slope)) continue;
    if (close < space_.mesh.corners()) beyond = std::max(beyond, slope);
    if (tail < space_.mesh.corners()) beyond_tail = std::max(beyond_tail, slope);
    const bool above_rounding = slope * norm(space_.edge(c, 0, 1)) > 1e-9 * size;
    if (fixed > 0 && fixed < space_.mesh.corners() && slope > steepest && above_rounding) {
      steepest = slope;
      where = c;
    }
  }
  const Position centre =
      best_of_ranks(steepest, to_position(space_.mesh.centroid(where), space_.dimension()));
  Point to_values{};
  for (int k = 0; k < space_.mesh.corners(); ++k) {
    if (prescribed_[space_.cell_nodes[k][where]])
      to_values = to_values + space_.shape_gradients(where)[k];
  }
  const double outflow =
      best_of_ranks(steepest, std::vector{dot(velocity(static_cast<Index>(where)), to_values)})[0];
  combine_over_ranks({&steepest, &beyond, &beyond_tail});
  if (beyond < 0) return;
  if (steepest <= layer_steepness * beyond) {
    if (!(outflow > 0) || steepest <= tail_steepness * beyond) return;
    if (beyond_tail >= 0) beyond = beyond_tail;
    if (steepest <= layer_steepness * beyond) return;
  }
  warnings.add("dirichlet-layer",
               layer_warning(centre, steepest, beyond, "Make that boundary a wall"));
}

}  // namespace hjsolve
