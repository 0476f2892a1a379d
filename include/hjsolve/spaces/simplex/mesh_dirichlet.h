// The nodes whose values are prescribed.
#pragma once

#include <functional>
#include <vector>

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/problem/sampler.h"
#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve {

class MeshDirichlet {
 public:
  /// Throws InputError on a name that the mesh lacks, or a condition that cannot hold.
  MeshDirichlet(const SimplexSpace& space, const BoundaryConditions& conditions);

  [[nodiscard]] bool holds_at(std::size_t node) const { return prescribed_[node]; }

  /// For each node, whether it is at most this many edges from a prescribed one.
  [[nodiscard]] std::vector<bool> within(int edges) const;

  void apply(Field& u, double time);

  /// Sets all other nodes to the least of the prescribed values in `u`, if there are any.
  void fill_with_least(Field& u) const;

  /// Warns if `u` jumps next to the prescribed values, as it does where the equation overrules
  /// them. `velocity` gives dH/dp in a cell.
  void warn_of_layer(const Field& u, const std::function<Point(Index cell)>& velocity,
                     Warnings& warnings) const;

 private:
  struct Part {
    std::vector<Index> nodes;
    Sampler values;
  };

  const SimplexSpace& space_;
  std::vector<bool> prescribed_;
  std::vector<Part> parts_;
};

}  // namespace hjsolve
