// The mesh of one hierarchy, and the space that a run has made on it.
//
// Only the first rank has the hierarchy. Values pass between its nodes and the unknowns of all
// ranks, which must all make each call that has a field. Where walls cut the mesh, a node has
// several unknowns.
#pragma once

#include <map>

#include "hjsolve/spaces/nodal_space.h"
#include "hjsolve/spaces/simplex/refinement/leaves.h"

namespace hjsolve {

class AdaptedMesh {
 public:
  /// Null on all ranks but the first.
  explicit AdaptedMesh(std::shared_ptr<const Hierarchy> hierarchy)
      : hierarchy_(std::move(hierarchy)) {}

  /// `pattern` with this mesh in it.
  [[nodiscard]] Domain domain(Domain pattern);
  /// The space must have been made on that domain, and must outlive the calls below.
  void bind(const Space& space);

  [[nodiscard]] const std::shared_ptr<const Hierarchy>& hierarchy() const { return hierarchy_; }
  [[nodiscard]] const Space& space() const { return *space_; }
  /// This rank's part.
  [[nodiscard]] const SimplexMesh& mesh() const { return std::get<MeshView>(space_->view()).mesh; }

  /// The values at the unknowns of one rank after another, on the first. The next three have an
  /// entry for each of those.
  [[nodiscard]] static std::vector<double> gather(const Field& field);
  [[nodiscard]] const std::vector<Index>& nodes() const { return nodes_; }
  /// The mean level of the cells around.
  [[nodiscard]] std::vector<double> levels() const;
  /// A field of the space, with its ghosts.
  [[nodiscard]] Field scatter(const std::vector<double>& values) const;

  /// At each node of the hierarchy, the greatest of its unknowns' values, from 0 to 255.
  [[nodiscard]] std::vector<std::uint8_t> greatest_at_nodes(
      const std::vector<double>& values) const;
  /// The mean gradients at the unknowns, axis by axis.
  [[nodiscard]] std::vector<Field> gradients(const Field& u) const;

  /// How a field of another mesh of the same root gets its values at the new nodes.
  enum class Interpolation {
    /// The mean of the ends of the edge, which makes no new extremum.
    Linear,
    /// Hermite's cubic along the edge, where the gradients at its ends agree that u is smooth.
    Cubic
  };
  [[nodiscard]] Field carry(const AdaptedMesh& from, const Field& field,
                            Interpolation interpolation) const;

 private:
  [[nodiscard]] std::vector<double> at_nodes(const std::vector<double>& values) const;
  void copy_across_cuts(const AdaptedMesh& from, const std::vector<double>& before,
                        std::vector<double>& after) const;

  std::shared_ptr<const Hierarchy> hierarchy_;
  const Space* space_ = nullptr;
  /// The hierarchy's nodes at the corners of each cell, and the halvings of `Leaves`.
  std::vector<Cell> cells_;
  std::vector<std::uint8_t> halvings_;
  std::vector<Index> nodes_;
  /// How many unknowns each rank has.
  std::vector<double> counts_;
  /// The nodes with several unknowns, and those in the order of their first cells.
  std::map<Index, std::vector<Index>> copies_;
  /// The number of each node in the hierarchy that was last carried from, or -1.
  mutable std::vector<Index> origins_;
  mutable std::shared_ptr<const Hierarchy> traced_;
};

}  // namespace hjsolve
