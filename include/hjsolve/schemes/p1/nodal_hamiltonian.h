// H of a gradient g that is given at the nodes, with the wall condition built in. At a wall with
// the inward normal n it is Godunov's value between the normal derivative g.n inside and 0:
//
//   the least (if g.n > 0) or else the greatest of H(g - s (g.n) n) for s = 0, 1/4, ..., 1.
//
// So the wall acts where characteristics enter, and only there. An open side has its own outer
// slope in the place of 0.
#pragma once

#include <vector>

#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/schemes/p1/open_sides.h"
#include "hjsolve/spaces/simplex/mesh_dirichlet.h"

namespace hjsolve::p1 {

class NodalHamiltonian {
 public:
  NodalHamiltonian(const SimplexSpace& space, const Formula& hamiltonian,
                   const MeshDirichlet& dirichlet);

  /// Gives the nodes on the open sides their outer slopes.
  void open(const OpenSides& sides);

  /// Whether, in the latest call, the boundary left H at this node on it as it is inside.
  [[nodiscard]] bool passes_boundary(std::size_t node) const { return passes_[node] != 0; }

  /// Returns one value of H per node, valid until the next call. `u` is needed if H holds it.
  const std::vector<double>& at(const Coordinates& gradients, double time,
                                const double* u = nullptr);

 private:
  void apply_walls(const Coordinates& gradients, const double* u, std::size_t begin,
                   std::size_t end);

  const SimplexSpace& space_;
  std::vector<Index> walls_;
  std::vector<Point> normals_;
  std::vector<double> outer_slopes_;
  std::vector<std::uint8_t> passes_;
  Hamiltonian at_nodes_;
  Hamiltonian at_walls_;
  std::vector<double> values_;
};

}  // namespace hjsolve::p1
