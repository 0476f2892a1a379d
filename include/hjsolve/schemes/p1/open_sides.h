// Open sides of a mesh, beyond which u goes on with the slope of the initial value.
//
// At a boundary node the viscous term holds r . grad u, where r = sum_k d_ik (X_k - X_i) is along
// the inward normal, and that is what makes a wall. Subtracting r . grad u0 makes the condition
// du/dn = du0/dn instead. It acts only where characteristics enter. The term does not depend on u,
// so the scheme stays monotone, and a plane stays a plane.
//
// If constants solve the equation, u stays within the range of u0 over all of space. The term then
// takes no node beyond that range.
#pragma once

#include "hjsolve/spaces/simplex/mesh_boundary.h"
#include "hjsolve/time/linear_solver.h"

namespace hjsolve::p1 {

class OpenSides {
 public:
  OpenSides(const SimplexSpace& space, const Problem& problem, const MeshBoundary& boundary);

  [[nodiscard]] const std::vector<Index>& nodes() const { return nodes_; }
  /// The derivative of u along the facet's normal, at one of its nodes. It is 0 unless it is open.
  [[nodiscard]] double slope(const BoundaryFacet& facet, Index node) const {
    return dot(gradient(facet, node), facet.normal);
  }
  /// The gradient that has this slope.
  [[nodiscard]] Point gradient(const BoundaryFacet& facet, Index node) const;

  /// The gradient with which u goes on at each of the nodes. It has no part across a wall.
  [[nodiscard]] const std::vector<Point>& outer_gradients() const { return along_walls_; }

  /// Turns the rates of a wall into those of an open side. `viscosity` has the weights d_ik, and
  /// `diagonal` bounds -dL_i/du_i.
  void correct(const Field& u, const std::vector<double>& viscosity,
               const std::vector<double>& diagonal, Field& rates);
  /// Corrects the rows of the nodes that the range held back in the latest rate.
  void write_rows(Jacobian& jacobian) const;

 private:
  const SimplexSpace& space_;
  std::vector<Index> nodes_;
  std::vector<Point> gradients_;
  std::vector<Point> along_walls_;
  /// grad u0 . (X_k - X_i), for each neighbour of each node in turn.
  std::vector<double> rises_;
  Interval range_{-infinity, infinity};
  /// The diagonal of each node that the range held back, and 0 for the others.
  std::vector<double> held_;
};

}  // namespace hjsolve::p1
