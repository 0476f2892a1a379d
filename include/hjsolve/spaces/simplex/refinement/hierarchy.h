// A root mesh with some cells divided regularly, some of their parts again, and so on.
//
// Marks on the nodes define it. A cell of level l is divided if one of its corners is marked for l.
// A node may be marked for l only if it was for l - 1, or if it is new on level l and both ends of
// its edge were. By that rule alone no edge of an undivided cell is halved more than once, so that
// the closures of divisions.h make the mesh conforming. A node and its periodic images share their
// marks, so opposite sides stay alike.
//
// A hierarchy never changes. The next one is built from the root, and so coarsening needs no rules.
#pragma once

#include <functional>
#include <memory>

#include "hjsolve/spaces/simplex/refinement/divisions.h"
#include "hjsolve/spaces/simplex/refinement/root_mesh.h"

namespace hjsolve {

class Hierarchy {
 public:
  struct TreeCell {
    std::array<PeriodicImage, 4> corners;
    /// For each corner, four bits for the corners of the root cell of which it is a mean.
    std::uint16_t supports;
    /// The place of its first part among the cells of the next level, or -1.
    Index parts;
  };

  /// Sets `is_wanted` to 1 at the nodes that are to be marked for a level. It sees the hierarchy as
  /// far as that level. A node that may not be marked is passed over.
  using Marker =
      std::function<void(const Hierarchy&, int level, std::vector<std::uint8_t>& is_wanted)>;

  /// Throws InputError if the memory cannot hold a run on it.
  Hierarchy(std::shared_ptr<const RootMesh> root, int levels, const Marker& mark);
  /// From what `marks` has given.
  Hierarchy(std::shared_ptr<const RootMesh> root, int levels, const std::vector<double>& marks);

  /// All marks, as whole numbers. Two hierarchies of a root are equal if these are.
  [[nodiscard]] const std::vector<double>& marks() const { return marks_; }

  [[nodiscard]] const std::shared_ptr<const RootMesh>& root() const { return root_; }
  /// The last level that has cells.
  [[nodiscard]] int finest_level() const { return static_cast<int>(cells_.size()) - 1; }
  [[nodiscard]] const std::vector<TreeCell>& cells(int level) const { return cells_[level]; }

  /// Nodes are numbered level by level, from those of the root on.
  [[nodiscard]] Index nodes() const { return static_cast<Index>(positions_.size()); }
  [[nodiscard]] Index root_nodes() const { return static_cast<Index>(root_->nodes.size()); }
  [[nodiscard]] Point position(PeriodicImage vertex) const;
  /// The level on which the node is new.
  [[nodiscard]] int level_of(Index node) const { return levels_[node]; }
  /// The ends of the edge of which a node that is not of the root is the middle.
  [[nodiscard]] const std::array<PeriodicImage, 2>& parents(Index node) const {
    return parents_[node];
  }
  [[nodiscard]] bool is_marked(Index node, int level) const { return depths_[node] > level; }
  /// Empty unless the edge is halved.
  [[nodiscard]] std::optional<PeriodicImage> middle(PeriodicImage a, PeriodicImage b) const;

  /// Extends `origins`, which has the number of each node in another hierarchy of the same root, or
  /// -1, to all nodes so far.
  void trace_in(const Hierarchy& other, std::vector<Index>& origins) const;

  /// The division of a cell with all edges halved. A tetrahedron's shortest diagonal keeps its
  /// parts from flattening, however often they are divided.
  [[nodiscard]] const Division& regular_division_of(const TreeCell& cell) const;
  /// The supports of the corners and the middles, by the points of a division.
  [[nodiscard]] static std::array<unsigned, division_points> supports_of(const TreeCell& cell);

 private:
  /// Returns whether any node is marked.
  bool set_marks(int level, const std::vector<std::uint8_t>& is_wanted);
  void divide(int level);
  PeriodicImage add_middle(PeriodicImage a, PeriodicImage b, int level);

  std::shared_ptr<const RootMesh> root_;
  std::vector<std::vector<TreeCell>> cells_;
  std::vector<Point> positions_;
  std::vector<std::array<PeriodicImage, 2>> parents_;
  std::vector<std::uint8_t> levels_;
  /// The first level for which each node is not marked; -1 if it never may be.
  std::vector<std::int8_t> depths_;
  /// The middles of the edges whose later end is a node form a list from `first_middle_`.
  std::vector<Index> first_middle_;
  std::vector<Index> next_middle_;
  std::vector<double> marks_;
};

}  // namespace hjsolve
