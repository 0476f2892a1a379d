#include "hjsolve/spaces/simplex/seal.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/lists.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/problem/barrier.h"
#include "hjsolve/spaces/simplex/cut_mesh.h"
#include "hjsolve/spaces/simplex/distribute.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve {
namespace {

// A cell is searched without this share of its size at the rim, so that a wall which the mesh
// follows, to the digits of its file, closes no cell beside it.
constexpr double cell_rim = 1e-4;
// A path through a facet stays this share of the facet away from its corners.
constexpr double facet_rim = 0.01;

Box box_between(const Point& lower, const Point& upper) {
  return {Interval{lower[0], upper[0]}, {lower[1], upper[1]}, {lower[2], upper[2]}};
}

Box box_of_mesh(const SimplexMesh& mesh) {
  const auto [lower, upper] = bounding_box(mesh);
  return box_between(lower, upper);
}

class Sealer {
 public:
  Sealer(const SimplexMesh& mesh, const Problem& problem, const Barrier& barrier)
      : mesh_(mesh),
        barrier_(barrier),
        solid_(Barrier::of(problem, box_of_mesh(mesh), Barrier::Parts::Impassable)),
        still_(Barrier::of(problem, box_of_mesh(mesh), Barrier::Parts::ZeroSpeed)),
        cells_at_(mesh.nodes(),
                  [&](const auto& add) {
                    for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
                      for (int k = 0; k < mesh.corners(); ++k) add(node(c, k), c);
                    }
                  }),
        kinds_(mesh.cells.size()),
        copies_(mesh.cells.size()) {
    for_each_index(kinds_.size(), [&](std::size_t c) { kinds_[c] = kind_of(c); });
    part_all_nodes();
    // A travel time is inf in a wall, so the cells that a leaking one runs through are closed.
    const bool is_travel = problem.end_time == 0 && problem.discount == 0 && !problem.has_bounds();
    if (!still_ || !is_travel) return;
    for_each_index(kinds_.size(), [&](std::size_t c) {
      bool leaks = false;
      for (int k = 0; k < mesh_.corners(); ++k) leaks = leaks || open_copies_[node(c, k)] > 1;
      if (leaks && reaches_into(*still_, c)) kinds_[c] = Kind::Closed;
    });
    part_all_nodes();
  }

  [[nodiscard]] const std::vector<Cell>& copies() const { return copies_; }
  [[nodiscard]] bool is_closed(std::size_t cell) const { return kinds_[cell] == Kind::Closed; }
  // For each node, whether it gets copies or is closed.
  [[nodiscard]] std::vector<bool> cut_nodes() const {
    std::vector<bool> is_cut(mesh_.nodes());
    for (std::size_t c = 0; c < copies_.size(); ++c) {
      for (int k = 0; k < mesh_.corners(); ++k) {
        if (copies_[c][k] > 0) is_cut[node(c, k)] = true;
      }
    }
    return is_cut;
  }

 private:
  // A cell is `Still` if its speed is 0, and `Clear` if no wall is near it.
  enum class Kind : std::uint8_t { Clear, Open, Still, Closed };

  [[nodiscard]] Index node(std::size_t cell, int corner) const {
    return mesh_.node_of(mesh_.cells[cell][corner]);
  }
  [[nodiscard]] const Point& vertex(std::size_t cell, int corner) const {
    return mesh_.vertices[mesh_.cells[cell][corner]];
  }
  [[nodiscard]] Position at(const Point& point) const { return to_position(point, mesh_.axes()); }

  [[nodiscard]] bool reaches_into(const Barrier& barrier, std::size_t cell) const {
    const Point centroid = mesh_.centroid(cell);
    if (barrier.holds(at(centroid))) return true;
    const auto inner = [&](int k) {
      return at(vertex(cell, k) + cell_rim * (centroid - vertex(cell, k)));
    };
    for (int j = 0; j < mesh_.corners(); ++j) {
      for (int k = 0; k < j; ++k) {
        if (barrier.crosses(inner(j), inner(k))) return true;
      }
    }
    return false;
  }

  [[nodiscard]] Kind kind_of(std::size_t cell) const {
    const Simplex corners = simplex(mesh_, mesh_.cells[cell]);
    const auto [lower, upper] = bounding_box({corners.begin(), corners.begin() + mesh_.corners()});
    if (barrier_.is_clear(box_between(lower, upper))) return Kind::Clear;
    if (solid_ && reaches_into(*solid_, cell)) return Kind::Closed;
    return still_ && still_->holds(at(mesh_.centroid(cell))) ? Kind::Still : Kind::Open;
  }

  // Whether a free path runs from one centroid to the other through a facet that the cells share.
  // On a periodic side each has the facet at a place of its own.
  [[nodiscard]] bool passes_facet(Index a, Index b) const {
    std::vector<std::array<Point, 2>> shared;
    for (int j = 0; j < mesh_.corners(); ++j) {
      for (int k = 0; k < mesh_.corners(); ++k) {
        if (node(a, j) == node(b, k)) shared.push_back({vertex(a, j), vertex(b, k)});
      }
    }
    if (static_cast<int>(shared.size()) < mesh_.dimension) return false;
    if (kinds_[a] == Kind::Clear && kinds_[b] == Kind::Clear) return true;
    // The first gate is the facet's centre, and the others are near its corners.
    const auto is_free = [&](std::size_t gate, int side) {
      Point centre{};
      for (const auto& pair : shared) centre = centre + (1.0 / mesh_.dimension) * pair[side];
      const Position x =
          at(gate == 0 ? centre : centre + (1 - facet_rim) * (shared[gate - 1][side] - centre));
      return !barrier_.crosses(at(mesh_.centroid(side == 0 ? a : b)), x) &&
             !(still_ && still_->holds(x));
    };
    for (std::size_t gate = 0; gate <= shared.size(); ++gate) {
      if (is_free(gate, 0) && is_free(gate, 1)) return true;
    }
    return false;
  }

  [[nodiscard]] int corner_of(Index cell, Index at_node) const {
    int corner = 0;
    while (node(cell, corner) != at_node) ++corner;
    return corner;
  }

  // Whether two cells that have a vertex and no facet in common see each other.
  [[nodiscard]] bool are_in_sight(Index a, Index b, Index at_node) const {
    int shared = 0;
    for (int j = 0; j < mesh_.corners(); ++j) {
      for (int k = 0; k < mesh_.corners(); ++k)
        shared += static_cast<int>(node(a, j) == node(b, k));
    }
    return shared < mesh_.dimension &&
           mesh_.cells[a][corner_of(a, at_node)] == mesh_.cells[b][corner_of(b, at_node)] &&
           !barrier_.crosses(at(mesh_.centroid(a)), at(mesh_.centroid(b)));
  }

  // Sorts the cells at a node into those that keep it in common. Returns the number of such sets
  // that are not closed.
  Index part_node(Index at_node) {
    const auto cells = cells_at_[at_node];
    const auto count = [&](Kind kind) {
      return std::count_if(cells.begin(), cells.end(), [&](Index c) { return kinds_[c] == kind; });
    };
    if (count(Kind::Clear) == cells.end() - cells.begin()) return 1;
    // The rough edge of the cells with a zero speed may leave a notch that touches at a vertex.
    const bool has_notches = count(Kind::Closed) == 0 && count(Kind::Still) > 0;
    std::vector<Index> left;
    std::copy_if(cells.begin(), cells.end(), std::back_inserter(left),
                 [&](Index c) { return kinds_[c] <= Kind::Open; });
    Index sets = 0;
    for (auto done = left.begin(), found = done; done != left.end(); ++done) {
      if (done == found) {
        ++found;
        ++sets;
      }
      const Index cell = *done;
      copies_[cell][corner_of(cell, at_node)] = sets - 1;
      found = std::partition(found, left.end(), [&](Index other) {
        return passes_facet(cell, other) || (has_notches && are_in_sight(cell, other, at_node));
      });
    }
    for (const Index cell : cells) {
      if (kinds_[cell] <= Kind::Open) continue;
      copies_[cell][corner_of(cell, at_node)] = is_closed(cell) ? std::max(sets, 1) : 0;
    }
    return sets;
  }

  void part_all_nodes() {
    open_copies_.resize(mesh_.nodes());
    for_each_index(mesh_.nodes(),
                   [&](std::size_t i) { open_copies_[i] = part_node(static_cast<Index>(i)); });
  }

  const SimplexMesh& mesh_;
  const Barrier& barrier_;
  std::shared_ptr<const Barrier> solid_;
  std::shared_ptr<const Barrier> still_;
  Lists cells_at_;
  std::vector<Kind> kinds_;
  std::vector<Cell> copies_;
  std::vector<Index> open_copies_;
};

}  // namespace

void seal(SimplexMesh& whole, const Problem& problem) {
  const auto barrier = Barrier::of(problem, box_of_mesh(whole));
  if (!barrier) return;
  const Sealer sealer(whole, problem, *barrier);
  const std::vector<bool> is_cut = sealer.cut_nodes();
  if (std::count(is_cut.begin(), is_cut.end(), true) == 0) return;
  std::vector<std::pair<std::size_t, int>> cut_corners;
  for (std::size_t c = 0; c < whole.cells.size(); ++c) {
    for (int k = 0; k < whole.corners(); ++k) {
      if (is_cut[whole.node_of(whole.cells[c][k])]) cut_corners.emplace_back(c, k);
    }
  }
  cut_mesh(whole, sealer.copies());

  Group on_cuts{"", cut_group_number, whole.dimension, {}};
  Group closed{"", closed_group_number, whole.dimension, {}};
  std::size_t closed_cells = 0;
  for (const auto& [c, k] : cut_corners) {
    on_cuts.vertices.push_back(whole.cells[c][k]);
    if (!sealer.is_closed(c)) continue;
    closed.vertices.push_back(whole.cells[c][k]);
    if (k == 0) ++closed_cells;
  }
  sort_unique(on_cuts.vertices);
  sort_unique(closed.vertices);
  for (Group& group : whole.groups) {
    std::vector<Index> open;
    std::set_difference(group.vertices.begin(), group.vertices.end(), closed.vertices.begin(),
                        closed.vertices.end(), std::back_inserter(open));
    group.vertices = std::move(open);
  }
  whole.groups.push_back(std::move(on_cuts));
  whole.groups.push_back(std::move(closed));
  whole.notes.push_back(fmt::format(
      "The mesh is cut along the walls, which close {} of its {} cells and add {} nodes.",
      closed_cells, whole.cells.size(), whole.nodes() - is_cut.size()));
}

SimplexMesh sealed_simplices(Domain domain, const Problem& problem, int layers) {
  return distribute(
      [&] {
        SimplexMesh whole = whole_simplices_of(std::move(domain));
        seal(whole, problem);
        return whole;
      },
      layers);
}

std::unique_ptr<SimplexSpace> sealed_space(Domain domain, const Problem& problem, int layers) {
  return sealed_space(sealed_simplices(std::move(domain), problem, layers), problem);
}

std::unique_ptr<SimplexSpace> sealed_space(SimplexMesh sealed, const Problem& problem) {
  auto space = std::make_unique<SimplexSpace>(std::move(sealed));
  const std::vector<Group>& groups = space->mesh.groups;
  if (!groups.empty() && groups.back().number == closed_group_number)
    space->set_barrier(Barrier::of(problem, box_of_mesh(space->mesh)));
  return space;
}

}  // namespace hjsolve
