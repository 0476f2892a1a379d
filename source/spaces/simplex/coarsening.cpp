#include "hjsolve/spaces/simplex/coarsening.h"

#include <algorithm>
#include <utility>

#include "hjsolve/base/lists.h"
#include "hjsolve/spaces/simplex/cell_finder.h"
#include "hjsolve/spaces/simplex/features.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "hjsolve/spaces/simplex/surface_topology.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {
namespace {

// The least quality of a new cell, in each pass. The good mergers come first, since they may open
// better ones to their neighbours. A poorer cell would shorten the step more than a vertex that
// stays.
constexpr std::array<double, 4> least_qualities{0.5, 0.3, 0.15, 0.1};
// Cells that are this good call for no other merger, and for no move.
constexpr double fair_quality = 0.7;
constexpr double good_quality = 0.9;
// A facet may turn by 20 degrees, so a circle keeps about nine sides and a corner stays.
constexpr double least_cosine = 0.94;
// The rim of a surface or the end of a curve must not draw back. Turning loses less area than this.
constexpr double least_kept_area = 0.93;

// Simplices, with those at each vertex.
struct Complex {
  Complex(std::vector<Cell> given, int corner_count, std::size_t vertices)
      : simplices(std::move(given)), corners(corner_count), at(vertices) {
    if (simplices.size() > vertices) {
      for (std::vector<Index>& list : at) list.reserve(2 * corners * simplices.size() / vertices);
    }
    for (std::size_t s = 0; s < simplices.size(); ++s) {
      for (int k = 0; k < corners; ++k) at[simplices[s][k]].push_back(static_cast<Index>(s));
    }
  }

  [[nodiscard]] bool has(Index simplex, Index vertex) const {
    return std::count(simplices[simplex].begin(), simplices[simplex].begin() + corners, vertex) > 0;
  }
  [[nodiscard]] Cell moved(Index simplex, Index from, Index to) const {
    Cell result = simplices[simplex];
    std::replace(result.begin(), result.begin() + corners, from, to);
    return result;
  }
  [[nodiscard]] std::vector<Index> neighbours(Index vertex) const {
    std::vector<Index> found;
    found.reserve(at[vertex].size() * corners);
    for (const Index s : at[vertex]) {
      for (int k = 0; k < corners; ++k) {
        const Index other = simplices[s][k];
        if (other != vertex && std::find(found.begin(), found.end(), other) == found.end())
          found.push_back(other);
      }
    }
    return found;
  }

  // A simplex that held both vertices is gone, and gets the first corner -1.
  void merge(Index from, Index to) {
    for (const Index s : std::exchange(at[from], {})) {
      if (!has(s, to)) {
        simplices[s] = moved(s, from, to);
        at[to].push_back(s);
        continue;
      }
      for (int k = 0; k < corners; ++k) {
        std::vector<Index>& list = at[simplices[s][k]];
        list.erase(std::remove(list.begin(), list.end(), s), list.end());
      }
      simplices[s][0] = -1;
    }
  }

  std::vector<Cell> simplices;
  int corners;
  std::vector<std::vector<Index>> at;
};

// A linear map, by its rows.
using Stretch = std::array<Point, 3>;

// The map under which these edges point in all directions alike, by Gram and Schmidt. Quality is
// measured after it, so that cells stay as stretched as they were.
Stretch evening_map(const std::vector<Point>& edges, int dimension, Stretch rows) {
  const auto product = [&](const Point& a, const Point& b) {
    double sum = 0;
    for (const Point& edge : edges) sum += dot(a, edge) * dot(b, edge);
    return sum;
  };
  for (int j = 0; j < dimension; ++j) {
    for (int k = 0; k < j; ++k) rows[j] = rows[j] - product(rows[j], rows[k]) * rows[k];
    rows[j] = (1 / std::sqrt(product(rows[j], rows[j]))) * rows[j];
  }
  return rows;
}

// The volume over the power of the root mean square of the edges: 1 if the simplex is regular, and
// negative if it is inverted.
double regularity(const Simplex& corners, int dimension) {
  double squares = 0;
  for (int j = 1; j <= dimension; ++j) {
    for (int k = 0; k < j; ++k) squares += dot(corners[j] - corners[k], corners[j] - corners[k]);
  }
  const double volume = signed_volume(corners, dimension);
  return dimension == 2 ? 4 * std::sqrt(3.0) * volume / squares
                        : 72 * std::sqrt(3.0) * volume / (squares * std::sqrt(squares));
}

bool turns_little(const Point& before, const Point& after) {
  return dot(before, after) > least_cosine * norm(before) * norm(after);
}

// Whether sheets of a surface meet at each vertex.
std::vector<bool> junctions_of(const SimplexMesh& mesh) {
  std::vector<bool> result(mesh.vertices.size());
  if (!mesh.is_surface) return result;
  const SurfaceTopology topology = surface_topology(mesh);
  for (const Index vertex : topology.non_manifold_vertices) result[vertex] = true;
  for (const auto& [ends, triangles] : topology.non_manifold_edges)
    result[ends[0]] = result[ends[1]] = true;
  return result;
}

std::vector<Cell> as_cells(const std::vector<Facet>& facets) {
  std::vector<Cell> cells;
  cells.reserve(facets.size());
  for (const auto& [a, b, c] : facets) cells.push_back({a, b, c, 0});
  return cells;
}

// Drops the vertices that no cell has from the groups, and prepares the mesh.
SimplexMesh finish_coarse(SimplexMesh mesh) {
  std::vector<bool> is_used(mesh.vertices.size());
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < mesh.corners(); ++k) is_used[cell[k]] = true;
  }
  for (Group& group : mesh.groups) {
    group.pieces.clear();
    const auto is_gone = [&](Index vertex) { return !is_used[vertex]; };
    group.vertices.erase(std::remove_if(group.vertices.begin(), group.vertices.end(), is_gone),
                         group.vertices.end());
  }
  mesh.ghosts = {};
  mesh.periods = {};
  mesh.cell_tags.clear();
  mesh.boundary.clear();
  return prepare_mesh(std::move(mesh));
}

Lists groups_at_vertices(const SimplexMesh& mesh) {
  return {mesh.vertices.size(), [&](const auto& add) {
            for (std::size_t g = 0; g < mesh.groups.size(); ++g) {
              for (const Index vertex : mesh.groups[g].vertices) add(vertex, g);
            }
          }};
}

class Coarsener {
 public:
  explicit Coarsener(SimplexMesh& mesh)
      : mesh_(mesh),
        cells_(mesh.cells, mesh.corners(), mesh.vertices.size()),
        facets_(as_cells(feature_facets(mesh)), mesh.dimension, mesh.vertices.size()),
        groups_(groups_at_vertices(mesh)),
        images_(mesh.nodes(),
                [&](const auto& add) {
                  for (Index v = 0; v < static_cast<Index>(mesh.vertices.size()); ++v)
                    add(mesh.node_of(v), v);
                }),
        stretches_(mesh.nodes()),
        is_junction_(junctions_of(mesh)),
        is_polished_(mesh.dimension == 3 || mesh.vertices.size() <= most_polished_vertices) {
    if (mesh.is_surface && is_polished_) finder_.emplace(given_ = mesh);
  }

  std::vector<Cell> merge_vertices() {
    std::vector<Index> doomed = choose_doomed();
    for (const double least : least_qualities) {
      const auto is_merged = [&](Index node) { return try_to_merge(node, least); };
      doomed.erase(std::remove_if(doomed.begin(), doomed.end(), is_merged), doomed.end());

      for (Index node = 0; is_polished_ && node < static_cast<Index>(mesh_.nodes()); ++node)
        try_to_centre(node);
    }
    return std::move(cells_.simplices);
  }

 private:
  // Corners have the first claim to stay, then ridges, and then the rest of the features.
  std::vector<Index> choose_doomed() {
    std::vector<std::pair<std::size_t, Index>> by_freedom;
    for (Index node = 0; node < static_cast<Index>(mesh_.nodes()); ++node) {
      const std::vector<Index> along = facets_.neighbours(node);
      const std::size_t ways = std::count_if(along.begin(), along.end(),
                                             [&](Index other) { return keeps_shape(node, other); });
      by_freedom.emplace_back(
          is_pinned(node) ? 0 : (along.empty() ? 4 : std::min<std::size_t>(ways, 3)), node);
    }
    std::sort(by_freedom.begin(), by_freedom.end());
    std::vector<bool> is_covered(mesh_.nodes());
    std::vector<Index> doomed;
    std::vector<Point> edges;
    for (const auto& [freedom, node] : by_freedom) {
      const bool stays = freedom == 0 || !is_covered[node];
      edges.clear();
      for (const Index vertex : images_[node]) {
        for (const Index other : cells_.neighbours(vertex)) {
          if (stays) is_covered[mesh_.node_of(other)] = true;
          edges.push_back(mesh_.vertices[other] - mesh_.vertices[vertex]);
        }
      }
      if (!stays) doomed.push_back(node);
      stretches_[node] = evening_map(edges, mesh_.dimension, axes_at(node));
    }
    return doomed;
  }

  // The directions in which the cells at a vertex extend. On a surface they turn as its cells do.
  [[nodiscard]] Stretch axes_at(Index vertex) const {
    if (!mesh_.is_surface) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, mesh_.dimension == 3 ? 1.0 : 0}}};
    Point normal{};
    for (const Index cell : cells_.at[vertex]) normal = normal + normal_of(cells_.simplices[cell]);
    const Point along =
        cross(normal, mesh_.vertices[cells_.neighbours(vertex).front()] - mesh_.vertices[vertex]);
    return {along, cross(normal, along), Point{}};
  }

  [[nodiscard]] Point normal_of(const Cell& cell) const {
    return triangle_normal(simplex(mesh_, cell));
  }

  // No facet holds the shape of a point, or of a curve in space.
  [[nodiscard]] bool is_pinned(Index vertex) const {
    if (is_junction_[vertex]) return true;
    return std::any_of(groups_[vertex].begin(), groups_[vertex].end(), [&](Index group) {
      return mesh_.groups[group].dimension < mesh_.dimension - 1;
    });
  }

  [[nodiscard]] Point area_vector(const Cell& facet) const {
    const Point& first = mesh_.vertices[facet[0]];
    // An edge in space turns as its normals do.
    if (mesh_.is_surface) return mesh_.vertices[facet[1]] - first;
    return cross(mesh_.vertices[facet[1]] - first,
                 mesh_.dimension == 2 ? Point{0, 0, 1} : mesh_.vertices[facet[2]] - first);
  }

  [[nodiscard]] bool keeps_shape(Index from, Index to) const {
    if (!std::includes(groups_[to].begin(), groups_[to].end(), groups_[from].begin(),
                       groups_[from].end()))
      return false;
    bool moves_along = facets_.at[from].empty();
    double area_before = 0;
    double area_after = 0;
    for (const Index facet : facets_.at[from]) {
      const Point before = area_vector(facets_.simplices[facet]);
      area_before += norm(before);
      if (facets_.has(facet, to)) {
        moves_along = true;
        continue;
      }
      const Point after = area_vector(facets_.moved(facet, from, to));
      if (!turns_little(before, after)) return false;
      area_after += norm(after);
    }
    return moves_along && area_after >= least_kept_area * area_before;
  }

  // The worst of the cells that a merger leaves. It gives up once that is below `least`.
  [[nodiscard]] double quality(Index from, Index to, double least) const {
    if (to < 0 || !keeps_shape(from, to)) return 0;
    double worst = infinity;
    for (const Index cell : cells_.at[from]) {
      if (cells_.has(cell, to)) continue;
      const Cell moved = cells_.moved(cell, from, to);
      if (mesh_.is_surface && !turns_little(normal_of(cells_.simplices[cell]), normal_of(moved)))
        return 0;
      worst = std::min(worst, quality_near(from, moved));
      if (worst < least) break;
    }
    return worst < infinity ? worst : 0;
  }

  [[nodiscard]] double quality_near(Index vertex, const Cell& cell) const {
    const Stretch& map = stretches_[mesh_.node_of(vertex)];
    Simplex corners{};
    for (int k = 0; k < mesh_.corners(); ++k) {
      const Point offset = mesh_.vertices[cell[k]] - mesh_.vertices[vertex];
      corners[k] = {dot(map[0], offset), dot(map[1], offset), dot(map[2], offset)};
    }
    return regularity(corners, mesh_.dimension);
  }

  [[nodiscard]] double worst_around(Index vertex) const {
    double worst = infinity;
    for (const Index cell : cells_.at[vertex])
      worst = std::min(worst, quality_near(vertex, cells_.simplices[cell]));
    return worst;
  }

  // Whether no crease of a surface runs through the vertex.
  [[nodiscard]] bool is_smooth_at(Index vertex) const {
    const Stretch axes = axes_at(vertex);
    return std::all_of(cells_.at[vertex].begin(), cells_.at[vertex].end(), [&](Index cell) {
      return turns_little(cross(axes[0], axes[1]), normal_of(cells_.simplices[cell]));
    });
  }

  // Moves a free vertex towards the middle of its neighbours, if that mends its worst cell.
  void try_to_centre(Index vertex) {
    if (cells_.at[vertex].empty() || !facets_.at[vertex].empty() || is_pinned(vertex)) return;
    if (mesh_.is_surface && !is_smooth_at(vertex)) return;
    const double before = worst_around(vertex);
    if (before > (mesh_.dimension == 2 ? good_quality : fair_quality)) return;
    const std::vector<Index> around = cells_.neighbours(vertex);
    Point& place = mesh_.vertices[vertex];
    const Point start = place;
    Point shift{};
    for (const Index other : around)
      shift = shift + (1.0 / static_cast<double>(around.size())) * (mesh_.vertices[other] - start);
    for (const double share : {1.0, 0.4}) {
      place = start + share * shift;
      if (mesh_.is_surface) place = finder_->nearest_in_cell(finder_->find(place));
      if (worst_around(vertex) > before && (!mesh_.is_surface || is_smooth_at(vertex))) return;
    }
    place = start;
  }

  // The neighbour that is to a periodic image of the node what `to` is to the node, or -1.
  [[nodiscard]] Index counterpart(Index node, Index image, Index to) const {
    if (image == node) return to;
    for (const Index other : cells_.neighbours(image)) {
      if (mesh_.node_of(other) == mesh_.node_of(to)) return other;
    }
    return -1;
  }

  bool try_to_merge(Index node, double least) {
    Index best = -1;
    for (const Index to : cells_.neighbours(node)) {
      double worst = infinity;
      for (const Index image : images_[node])
        worst = std::min(worst, quality(image, counterpart(node, image, to), least));
      if (worst <= least) continue;
      least = worst;
      best = to;
      if (!is_polished_ && least > fair_quality) break;
    }
    if (best < 0) return false;
    for (const Index image : images_[node]) {
      const Index to = counterpart(node, image, best);
      cells_.merge(image, to);
      facets_.merge(image, to);
    }
    return true;
  }

  SimplexMesh& mesh_;
  Complex cells_;
  Complex facets_;
  Lists groups_;
  // The vertices of each node: itself, and its periodic images.
  Lists images_;
  std::vector<Stretch> stretches_;
  std::vector<bool> is_junction_;
  bool is_polished_;
  // A surface as it was given, onto which the vertices that move are put back.
  SimplexMesh given_;
  std::optional<CellFinder> finder_;
};

}  // namespace

SimplexMesh coarsen(SimplexMesh mesh, const std::vector<int>& periodic_axes) {
  make_periodic(mesh, periodic_axes);
  const std::vector<Cell> cells = Coarsener(mesh).merge_vertices();
  std::vector<Index> number(cells.size(), -1);
  mesh.cells.clear();
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (cells[c][0] < 0) continue;
    number[c] = static_cast<Index>(mesh.cells.size());
    mesh.cells.push_back(cells[c]);
  }
  renumber_regions(mesh, number);
  for (Group& group : mesh.groups) {
    if (!group.cells.empty() && group.cells.front() < 0) group.cells.erase(group.cells.begin());
  }
  return finish_coarse(std::move(mesh));
}

SimplexMesh coarsen_line(SimplexMesh mesh, int stride) {
  const Lists groups = groups_at_vertices(mesh);
  const auto last = static_cast<Index>(mesh.vertices.size()) - 1;
  mesh.cells.clear();
  for (Index from = 0, to = 1; to <= last; ++to) {
    const auto is_like = [&](Index other) {
      return std::equal(groups[to].begin(), groups[to].end(), groups[other].begin(),
                        groups[other].end());
    };
    if (to - from < stride && to < last && (is_like(to - 1) || is_like(to + 1))) continue;
    mesh.cells.push_back({from, to});
    from = to;
  }
  for (Group& group : mesh.groups) group.cells.clear();
  return finish_coarse(std::move(mesh));
}

}  // namespace hjsolve
