// The mesh that all refinement starts from, with what a finer mesh inherits from each of its cells.
#pragma once

#include "hjsolve/base/lists.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve {

/// A vertex, as a node and the axes along which it lies one period beyond that.
class PeriodicImage {
 public:
  static constexpr std::size_t most_nodes = std::size_t{1} << 28;

  PeriodicImage() = default;
  PeriodicImage(Index node, unsigned shifts)
      : bits_(static_cast<std::uint32_t>(node) << 3 | shifts) {}

  [[nodiscard]] Index node() const { return static_cast<Index>(bits_ >> 3); }
  /// A bit for each axis.
  [[nodiscard]] unsigned shifts() const { return bits_ & 7U; }

  bool operator==(const PeriodicImage& other) const { return bits_ == other.bits_; }
  bool operator<(const PeriodicImage& other) const { return bits_ < other.bits_; }

 private:
  std::uint32_t bits_ = 0;
};

/// A set of a cell's corners, edges, faces and inside. Each is known by the bits of its corners,
/// and has the bit with that number here.
using FaceSet = std::uint16_t;

struct RootMesh {
  /// On the rank that has the whole mesh. Throws InputError.
  explicit RootMesh(Domain domain);

  /// The domain's, without its periodic pairs.
  SimplexMesh mesh;
  Point periods{};
  /// What each vertex of the mesh is, and where each node lies.
  std::vector<PeriodicImage> images;
  std::vector<Point> nodes;

  /// The facets of each cell that lie on the boundary or on a periodic side.
  std::vector<FaceSet> outer_facets;
  /// What belongs to a group in one cell. `memberships_of` lists those of each cell.
  struct Membership {
    Index group;
    FaceSet faces;
  };
  std::vector<Membership> memberships;
  Lists memberships_of;
};

}  // namespace hjsolve
