#include "hjsolve/schemes/p1/wave_run.h"

#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/travel/mesh_network.h"
#include "hjsolve/schemes/travel/redistancing.h"
#include "hjsolve/schemes/travel/travel_method.h"
#include "hjsolve/spaces/simplex/distribute.h"
#include "hjsolve/spaces/simplex/mesh_transfer.h"
#include "hjsolve/spaces/simplex/seal.h"

namespace hjsolve::p1 {
namespace {

void refuse_oblique_walls(const SimplexSpace& space, const Problem& problem) {
  const MeshDirichlet dirichlet(space, problem.boundary);
  if (problem.boundary.walls.empty()) return;
  const MeshBoundary boundary(space, problem.boundary, dirichlet);
  std::vector<Point> points;
  std::vector<Vector4> normals;
  for (const BoundaryFacet& facet : boundary.facets()) {
    if (facet.kind != BoundaryFacet::Kind::Wall) continue;
    points.push_back(space.mesh.centroid(facet.cell));
    normals.push_back(to_vector4(facet.normal));
  }
  if (on_any_rank(travel::reflects_obliquely(problem.hamiltonian,
                                             by_axis(points, space.dimension()), normals)))
    travel::refuse_oblique_wall(problem.boundary, "some of these walls");
}

std::vector<bool> cells_sealed_off(const SimplexMesh& mesh) {
  if (mesh.groups.empty() || mesh.groups.back().number != closed_group_number) return {};
  const std::vector<Index>& closed = mesh.groups.back().vertices;
  std::vector<bool> is_closed(mesh.cells.size());
  for (std::size_t c = 0; c < is_closed.size(); ++c)
    is_closed[c] = std::binary_search(closed.begin(), closed.end(), mesh.cells[c][0]);
  return is_closed;
}

// `whole` is null on all ranks but the first.
travel::Setting wave_setting(const std::shared_ptr<const SimplexMesh>& whole,
                             const Problem& problem, int order) {
  travel::Setting setting;
  setting.order = order;
  setting.make_ground = [whole, problem, order](bool is_for_all) {
    std::shared_ptr<const SimplexMesh> mesh = whole;
    if (is_for_all && is_distributed()) {
      const std::string bytes = from_rank(0, whole ? pack(*whole) : "");
      if (!mesh) mesh = std::make_shared<const SimplexMesh>(unpack(bytes));
    }
    if (!mesh) return std::unique_ptr<travel::Ground>();
    return path_ground(std::make_shared<const travel::MeshNetwork>(mesh, cells_sealed_off(*mesh)),
                       problem, order);
  };
  return setting;
}

}  // namespace

WholeAndPart::WholeAndPart(Domain domain, const Problem& problem, int layers) {
  const auto read = [&] {
    SimplexMesh mesh = whole_simplices_of(std::move(domain));
    seal(mesh, problem);
    if (is_distributed()) whole = std::make_shared<SimplexMesh>(mesh);
    return mesh;
  };
  space = sealed_space(distribute(read, layers), problem);
  // On one rank the space has the whole mesh, and outlives the method.
  if (!is_distributed()) whole = {std::shared_ptr<void>(), &space->mesh};
}

std::function<void(Field& u)> redistancing(const WholeAndPart& meshes, const Problem& problem) {
  std::shared_ptr<const travel::MeshNetwork> network;
  std::shared_ptr<const travel::Ground> ground;
  on_first_alone([&] {
    network =
        std::make_shared<const travel::MeshNetwork>(meshes.whole, cells_sealed_off(*meshes.whole));
    ground = path_ground(network, travel::distance_problem(problem), 1);
  });
  return travel::redistancing(*meshes.space, network, ground);
}

Discretisation discretise_steady(Domain domain, const Problem& problem, const TimeSettings& time,
                                 const Options& options, int order) {
  const bool is_needed = needs_waves(problem, order);
  const bool is_tried = order == 0 && problem.is_plain() && options.automatic_viscosity &&
                        !problem.boundary.dirichlet.empty() && on_any_rank(domain.mesh.is_surface);
  if (!is_needed && !is_tried)
    return discretise_with<MeshMethod>(sealed_space(std::move(domain), problem), problem, time,
                                       options);

  WholeAndPart meshes(std::move(domain), problem);
  std::unique_ptr<SimplexSpace>& space = meshes.space;
  Discretisation made;
  try {
    together([&] {
      refuse_oblique_walls(*space, problem);
      made.method = std::make_unique<travel::TravelMethod>(
          *space, made.u, problem, time, wave_setting(meshes.whole, problem, order == 1 ? 1 : 2));
    });
  } catch (const InputError&) {
    if (is_needed) throw;
    made.method = std::make_unique<MeshMethod>(*space, made.u, problem, time, options);
  }
  made.space = std::move(space);
  return made;
}

}  // namespace hjsolve::p1
