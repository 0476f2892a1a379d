#include "hjsolve/spaces/simplex/boundary.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "hjsolve/base/error.h"
#include "hjsolve/base/lists.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/simplex/locator.h"

namespace hjsolve {
namespace {

// A facet of a cell, among those that have the same first vertex.
struct CellSide {
  // The facet's other two vertices.
  std::uint64_t key;
  Index cell;
  bool is_in_front;
};

// Appends the facets of the cell that begin with the vertex.
void add_sides(const SimplexMesh& mesh, Index c, Index vertex, std::vector<CellSide>& sides) {
  const Cell cell = ascending(mesh.cells[c], mesh.corners());
  const bool is_positive = signed_volume(simplex(mesh, cell), mesh.dimension) > 0;
  const auto add = [&](int second, int third, int opposite) {
    // Moving the opposite corner to the end takes this many swaps.
    const bool is_even = (mesh.dimension - opposite) % 2 == 0;
    sides.push_back(
        {static_cast<std::uint64_t>(cell[second]) << 32 | static_cast<std::uint32_t>(cell[third]),
         c, is_positive == is_even});
  };
  if (cell[0] != vertex) return add(2, mesh.dimension, 0);
  if (mesh.dimension == 2) {
    add(1, 1, 2);
    add(2, 2, 1);
  } else {
    add(1, 2, 3);
    add(1, 3, 2);
    add(2, 3, 1);
  }
}

// Appends the facets that begin with the vertex and have one cell. Returns two cells that overlap,
// if there are any.
std::optional<std::pair<Index, Index>> add_boundary_from(const SimplexMesh& mesh, Index vertex,
                                                         Lists::List cells,
                                                         std::vector<Facet>& boundary) {
  thread_local std::vector<CellSide> sides;
  sides.clear();
  for (const Index cell : cells) add_sides(mesh, cell, vertex, sides);
  std::sort(sides.begin(), sides.end(),
            [](const CellSide& a, const CellSide& b) { return a.key < b.key; });
  for (std::size_t first = 0, end = 0; first < sides.size(); first = end) {
    const std::uint64_t key = sides[first].key;
    for (end = first + 1; end < sides.size() && sides[end].key == key; ++end) {
      for (std::size_t other = first; other < end && !mesh.is_surface; ++other) {
        if (sides[other].is_in_front == sides[end].is_in_front)
          return std::minmax(sides[other].cell, sides[end].cell);
      }
    }
    if (end == first + 1)
      boundary.push_back(
          {vertex, static_cast<Index>(key >> 32), static_cast<Index>(key & 0xffffffff)});
  }
  return std::nullopt;
}

Simplex facet_corners(const SimplexMesh& mesh, const Facet& facet) {
  return {mesh.vertices[facet[0]], mesh.vertices[facet[1]], mesh.vertices[facet[2]], Point{}};
}

}  // namespace

Facet facet_opposite(const SimplexMesh& mesh, const Cell& cell, int corner) {
  Facet facet{};
  for (int k = 0; k < mesh.dimension; ++k) facet[k] = cell[k < corner ? k : k + 1];
  if (mesh.dimension == 2) facet[2] = std::max(facet[0], facet[1]);
  std::sort(facet.begin(), facet.end());
  return facet;
}

std::vector<Facet> find_boundary(const SimplexMesh& mesh) {
  // A facet begins with the first or the second vertex of its cell.
  const Lists cells_from(mesh.vertices.size(), [&](const auto& add) {
    for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
      const Cell cell = ascending(mesh.cells[c], mesh.corners());
      add(cell[0], c);
      add(cell[1], c);
    }
  });
  struct Found {
    std::vector<Facet> boundary;
    std::optional<std::pair<Index, Index>> overlap;
  };
  constexpr std::size_t chunk = 1024;
  std::vector<Found> chunks((mesh.vertices.size() + chunk - 1) / chunk);
  for_chunks(mesh.vertices.size(), chunk, [&](std::size_t begin, std::size_t end) {
    Found& found = chunks[begin / chunk];
    for (std::size_t v = begin; v < end && !found.overlap; ++v)
      found.overlap = add_boundary_from(mesh, static_cast<Index>(v), cells_from[v], found.boundary);
  });
  std::vector<Facet> boundary;
  for (const auto& [facets, overlap] : chunks) {
    if (overlap) {
      throw InputError(fmt::format(
          "elements {} and {}, at {}, overlap: the mesh is folded, or two surfaces cover the "
          "same region. Cut holes out of the surface around them, and mesh again.",
          mesh.cell_tags[overlap->first], mesh.cell_tags[overlap->second],
          describe(mesh.centroid(overlap->second), mesh.dimension)));
    }
    boundary.insert(boundary.end(), facets.begin(), facets.end());
  }
  return boundary;
}

std::vector<bool> boundary_nodes(const SimplexMesh& mesh) {
  std::vector<bool> result(mesh.held_nodes());
  for (const Index vertex : mesh.boundary_vertices()) result[mesh.node_of(vertex)] = true;
  return result;
}

double coincidence_tolerance(const SimplexMesh& mesh) {
  double shortest = infinity;
  for (const Facet& facet : mesh.boundary) {
    shortest = std::min(shortest, norm(mesh.vertices[facet[1]] - mesh.vertices[facet[0]]));
  }
  return 1e-4 * shortest;
}

void warn_of_seams(SimplexMesh& mesh) {
  // Each facet is probed on both sides, at this share of its length. Just outside a true boundary
  // there is no cell.
  constexpr double offset = 1e-6;
  std::vector<Point> probes;
  for (const Facet& facet : mesh.boundary) {
    const auto [a, b, c, unused] = facet_corners(mesh, facet);
    const Point centre = mesh.dimension == 2 ? 0.5 * (a + b) : (1.0 / 3) * (a + b + c);
    const Point normal = cross(b - a, mesh.dimension == 2 ? Point{0, 0, 1} : c - a);
    const Point shift = (offset * norm(b - a) / norm(normal)) * normal;
    probes.push_back(centre + shift);
    probes.push_back(centre - shift);
  }
  const std::vector<Location> places = locate(mesh, probes, 0);
  std::size_t seams = 0;
  Point example{};
  for (std::size_t p = 0; p < probes.size(); p += 2) {
    if (places[p].found() && places[p + 1].found()) {
      ++seams;
      example = probes[p];
    }
  }
  if (seams == 0) return;
  mesh.warnings.add("seam",
                    fmt::format("{} boundary facets lie inside the mesh, such as the one near {}: "
                                "parts touch or overlap without sharing their nodes, and the seam "
                                "acts as a wall. Unless it is meant as a crack, join the parts in "
                                "Gmsh (Coherence;) or cut one from the other (BooleanDifference).",
                                seams, describe(example, mesh.dimension)));
}

}  // namespace hjsolve
