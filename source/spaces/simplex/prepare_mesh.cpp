#include "hjsolve/spaces/simplex/prepare_mesh.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <numeric>
#include <tuple>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/simplex/boundary.h"
#include "hjsolve/spaces/simplex/prepare_line.h"
#include "hjsolve/spaces/simplex/surface_topology.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {
namespace {

// A cell is degenerate if it is this much thinner than it is long.
constexpr double least_thickness = 1e-12;

void drop_unused_vertices(SimplexMesh& mesh) {
  std::vector<std::uint8_t> used(mesh.vertices.size());
  std::vector<bool> is_bad(used.size());
  for (std::size_t v = 0; v < used.size(); ++v) is_bad[v] = !std::isfinite(norm(mesh.vertices[v]));
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    for (int k = 0; k < mesh.corners(); ++k) {
      used[mesh.cells[c][k]] = 1;
      if (is_bad[mesh.cells[c][k]]) {
        throw InputError(fmt::format(
            "element {} has a node whose coordinates are not finite. Make the mesh again.",
            mesh.cell_tags[c]));
      }
    }
  }
  std::vector<Index> kept;
  for (std::size_t v = 0; v < used.size(); ++v) {
    if (used[v] != 0) kept.push_back(static_cast<Index>(v));
  }
  if (kept.size() < used.size()) renumber_vertices(mesh, kept);
}

void flatten(SimplexMesh& mesh) {
  mesh.elevation = bounding_box(mesh)[0][2];
  for (Point& vertex : mesh.vertices) vertex[2] = 0;
}

// Moves bit k of a number below 2^21 to place 3 k.
std::uint64_t spread_bits(std::uint64_t bits) {
  bits = (bits | bits << 32) & 0x1f00000000ffff;
  bits = (bits | bits << 16) & 0x1f0000ff0000ff;
  bits = (bits | bits << 8) & 0x100f00f00f00f00f;
  bits = (bits | bits << 4) & 0x10c30c30c30c30c3;
  return (bits | bits << 2) & 0x1249249249249249;
}

// Morton's order keeps neighbours close in memory, and depends on the positions alone.
void sort_vertices(SimplexMesh& mesh) {
  constexpr int bits = 21;
  const auto [lower, upper] = bounding_box(mesh);
  const double size = norm(upper - lower);
  const double scale = size > 0 ? ((1 << bits) - 1) / size : 0;
  std::vector<std::pair<std::uint64_t, Index>> keys(mesh.vertices.size());
  for (std::size_t v = 0; v < keys.size(); ++v) {
    keys[v] = {0, static_cast<Index>(v)};
    for (int axis = 0; axis < mesh.axes(); ++axis) {
      const auto place = static_cast<std::uint64_t>(scale * (mesh.vertices[v][axis] - lower[axis]));
      keys[v].first |= spread_bits(place) << axis;
    }
  }
  boost::sort::spreadsort::integer_sort(
      keys.begin(), keys.end(), [](const auto& key, unsigned shift) { return key.first >> shift; },
      [&](const auto& a, const auto& b) {
        if (a.first != b.first) return a.first < b.first;
        return std::tie(mesh.vertices[a.second], a.second) <
               std::tie(mesh.vertices[b.second], b.second);
      });
  std::vector<Index> order(keys.size());
  std::transform(keys.begin(), keys.end(), order.begin(), [](auto key) { return key.second; });
  renumber_vertices(mesh, order);
}

// Sorts the cells and drops repeats: version 2 of Gmsh's format lists a cell once for each physical
// group that it is in.
void sort_cells(SimplexMesh& mesh) {
  struct Numbered {
    Cell cell;
    Index before;
  };
  std::vector<Index> start(mesh.vertices.size() + 1);
  for (Cell& cell : mesh.cells) {
    cell = ascending(cell, mesh.corners());
    ++start[cell[0]];
  }
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Numbered> sorted;
  resize_large(sorted, mesh.cells.size());
  for (std::size_t c = 0; c < sorted.size(); ++c)
    sorted[--start[mesh.cells[c][0]]] = {mesh.cells[c], static_cast<Index>(c)};
  const std::vector<std::size_t> tags = std::exchange(mesh.cell_tags, {});
  for_each_index(mesh.vertices.size(), [&](std::size_t v) {
    std::sort(sorted.begin() + start[v], sorted.begin() + start[v + 1],
              [&](const Numbered& a, const Numbered& b) {
                return std::tie(a.cell[1], a.cell[2], a.cell[3], tags[a.before], a.before) <
                       std::tie(b.cell[1], b.cell[2], b.cell[3], tags[b.before], b.before);
              });
  });
  mesh.cells.clear();
  reserve_large(mesh.cell_tags, sorted.size());
  std::vector<Index> number(sorted.size());
  for (const auto& [cell, before] : sorted) {
    if (mesh.cells.empty() || mesh.cells.back() != cell) {
      mesh.cells.push_back(cell);
      mesh.cell_tags.push_back(tags[before]);
    }
    number[before] = static_cast<Index>(mesh.cells.size() - 1);
  }
  renumber_regions(mesh, number);
}

void orient_cells(SimplexMesh& mesh) {
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    const Simplex corners = simplex(mesh, mesh.cells[c]);
    const double volume = mesh.is_surface ? norm(triangle_normal(corners)) / 2
                                          : signed_volume(corners, mesh.dimension);
    const double edge = longest_edge(corners, mesh.dimension);
    const double cube = edge * edge * (mesh.dimension == 3 ? edge : 1);
    if (!(std::abs(volume) > least_thickness * cube)) {
      throw InputError(fmt::format(
          "element {}, at {}, is degenerate: it has no {}. Merge coincident points of the "
          "geometry (Coherence;) and mesh again.",
          mesh.cell_tags[c], describe(mesh.centroid(c), mesh.axes()),
          mesh.dimension == 2 ? "area" : "volume"));
    }
    if (volume < 0) std::swap(mesh.cells[c][1], mesh.cells[c][2]);
  }
}

}  // namespace

void require_sound(const SimplexMesh& mesh) {
  if (mesh.dimension < 1 || mesh.dimension > 3)
    throw InputError(fmt::format("the mesh has dimension {}. Give 1, 2 or 3.", mesh.dimension));
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    if (!std::isfinite(norm(mesh.vertices[v])))
      throw InputError(fmt::format("vertex {} is not finite. Give finite coordinates.", v));
  }
  const auto require_vertex = [&](Index vertex) {
    if (vertex >= 0 && static_cast<std::size_t>(vertex) < mesh.vertices.size()) return;
    throw InputError(
        fmt::format("the mesh names vertex {}, and has {} vertices. Number them from 0.", vertex,
                    mesh.vertices.size()));
  };
  for (const Cell& cell : mesh.cells) std::for_each_n(cell.begin(), mesh.corners(), require_vertex);
  for (const Group& group : mesh.groups)
    std::for_each(group.vertices.begin(), group.vertices.end(), require_vertex);
  if (!mesh.cell_tags.empty() && mesh.cell_tags.size() != mesh.cells.size())
    throw InputError("the mesh has tags for some cells only. Give one for each, or none.");
}

SimplexMesh prepare_mesh(SimplexMesh mesh) {
  if (mesh.cells.empty()) {
    throw InputError("the mesh has no cells. Check the physical group that names the domain.");
  }
  if (mesh.cell_tags.empty()) {
    mesh.cell_tags.resize(mesh.cells.size());
    std::iota(mesh.cell_tags.begin(), mesh.cell_tags.end(), 1);
  }
  drop_unused_vertices(mesh);
  mesh.is_surface = has_curved_cells(mesh);
  if (mesh.dimension == 1) return prepare_line(std::move(mesh));
  if (mesh.axes() == 2) flatten(mesh);
  sort_vertices(mesh);
  sort_cells(mesh);
  orient_cells(mesh);
  if (mesh.is_surface) {
    orient_surface(mesh);
    survey_surface(mesh);
  } else {
    mesh.boundary = find_boundary(mesh);
    warn_of_seams(mesh);
  }
  return mesh;
}

}  // namespace hjsolve
