#include "hjsolve/run/mesh_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "hjsolve/base/text.h"
#include "hjsolve/schemes/registry.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "hjsolve/spaces/simplex/prepare_line.h"
#include "hjsolve/spaces/simplex/surface_topology.h"

namespace hjsolve {
namespace {

double least(const std::vector<double>& v) { return *std::min_element(v.begin(), v.end()); }
double greatest(const std::vector<double>& v) { return *std::max_element(v.begin(), v.end()); }

// Those that break the angle condition first, and among equals the most stretched.
Json worst_cells(const SimplexMesh& mesh, const MeshQuality& quality) {
  std::vector<std::size_t> order(mesh.cells.size());
  std::iota(order.begin(), order.end(), 0);
  const auto badness = [&](std::size_t c) {
    return std::tuple(quality.shape_ratio[c] > poor_shape_ratio,
                      quality.cell_nonpositive_edges[c] > 0, quality.shape_ratio[c]);
  };
  const auto end =
      order.begin() + static_cast<int>(std::min(MeshReport::items_listed, order.size()));
  std::partial_sort(order.begin(), end, order.end(),
                    [&](std::size_t a, std::size_t b) { return badness(a) > badness(b); });
  Json cells = Json::array();
  for (auto c = order.begin(); c != end; ++c) {
    cells.push_back({{"element", mesh.cell_tags[*c]},
                     {"centroid", coordinates(mesh.centroid(*c), mesh.axes())},
                     {"min_angle", quality.min_angle[*c]},
                     {"max_angle", quality.max_angle[*c]},
                     {"shape_ratio", quality.shape_ratio[*c]},
                     {"nonpositive_edges", static_cast<int>(quality.cell_nonpositive_edges[*c])}});
  }
  return cells;
}

std::vector<std::string> advice(int dimension, const MeshQuality& quality) {
  std::vector<std::string> lines;
  for (const Family& family : families()) {
    if (!family.advise) continue;
    for (std::string& line : family.advise(dimension, quality)) lines.push_back(std::move(line));
  }
  return lines;
}

Json group_box(const SimplexMesh& mesh, const Group& group) {
  if (group.vertices.empty()) return nullptr;
  const auto [lower, upper] = bounding_box(mesh, group);
  return Json::array({coordinates(lower, mesh.axes()), coordinates(upper, mesh.axes())});
}

// A mesh that the default scheme cannot take has been refused on reading.
std::string verdict(const SimplexMesh& mesh) {
  return mesh.warnings.empty() ? "The default scheme can use this mesh."
                               : "The default scheme can use this mesh, but see the warnings: it "
                                 "may not be the one that you meant.";
}

void add_groups(const SimplexMesh& mesh, Json& json) {
  json["boundaries"] = Json::array();
  json["groups"] = Json::array();
  for (const Group& group : mesh.groups) {
    Json& labels = json["boundaries"];
    if (group.dimension < mesh.dimension &&
        std::find(labels.begin(), labels.end(), group.label()) == labels.end()) {
      labels.push_back(group.label());
    }
    json["groups"].push_back({{"name", group.name},
                              {"number", group.number},
                              {"dimension", group.dimension},
                              {"nodes", group.vertices.size()},
                              {"on_boundary", is_on_boundary(mesh, group)},
                              {"bounding_box", group_box(mesh, group)}});
  }
}

Json describe_mesh(const SimplexMesh& mesh, const MeshQuality& quality) {
  Json json = {{"dimension", mesh.dimension},
               {"nodes", mesh.nodes()},
               {"cells", mesh.cells.size()},
               {"volume", quality.volume},
               {"min_size", least(quality.size)},
               {"max_size", greatest(quality.size)},
               {"min_angle", least(quality.min_angle)},
               {"max_angle", greatest(quality.max_angle)},
               {"shape_ratio", greatest(quality.shape_ratio)},
               {"max_opposite_angles", nullptr},
               {"edges", quality.edges},
               {"nonpositive_edges", quality.nonpositive_edges},
               {"worst_cells", worst_cells(mesh, quality)},
               {"verdict", verdict(mesh)},
               {"advice", advice(mesh.dimension, quality)},
               {"notes", mesh.notes},
               {"warnings", mesh.warnings.texts()},
               {"warning_codes", mesh.warnings.codes()}};
  if (quality.max_opposite_angles) json["max_opposite_angles"] = *quality.max_opposite_angles;
  add_groups(mesh, json);
  return json;
}

Json describe_surface(const SimplexMesh& mesh) {
  const SurfaceTopology topology = surface_topology(mesh);
  Json json = {{"parts", topology.parts},
               {"boundary_edges", topology.boundary.size()},
               {"non_manifold_edges", Json::array()},
               {"non_manifold_nodes", Json::array()}};
  for (const auto& [ends, triangles] : topology.non_manifold_edges) {
    json["non_manifold_edges"].push_back({{"from", coordinates(mesh.vertices[ends[0]], 3)},
                                          {"to", coordinates(mesh.vertices[ends[1]], 3)},
                                          {"triangles", triangles}});
  }
  for (const Index vertex : topology.non_manifold_vertices)
    json["non_manifold_nodes"].push_back(coordinates(mesh.vertices[vertex], 3));
  return json;
}

}  // namespace

Json line_report(const SimplexMesh& mesh, const Line& line) {
  const std::string hint = fmt::format("A line takes {}. {}",
                                       join(schemes_on(SpaceKind::Line), " and "), no_cells_advice);
  Json json = {{"dimension", 1},
               {"nodes", line.evenly_cut().nodes()},
               {"cells", line.cells()},
               {"volume", line.evenly_cut().length()},
               {"min_size", least(line.widths)},
               {"max_size", greatest(line.widths)},
               {"min_angle", nullptr},
               {"max_angle", nullptr},
               {"shape_ratio", 1},
               {"max_opposite_angles", nullptr},
               {"edges", line.cells()},
               {"nonpositive_edges", 0},
               {"worst_cells", Json::array()},
               {"verdict", verdict(mesh)},
               {"advice", Json::array({hint})},
               {"notes", mesh.notes},
               {"warnings", mesh.warnings.texts()},
               {"warning_codes", mesh.warnings.codes()}};
  add_groups(mesh, json);
  return json;
}

MeshReport::MeshReport(SimplexMesh mesh, const std::vector<int>& periodic_axes) {
  const Json surface = mesh.is_surface ? describe_surface(mesh) : Json();
  make_periodic(mesh, periodic_axes);
  space = std::make_unique<const SimplexSpace>(std::move(mesh));
  quality = measure_quality(*space);
  json = describe_mesh(space->mesh, quality);
  if (space->mesh.is_surface) json["surface"] = surface;
}

}  // namespace hjsolve
