// The rate of a control problem whose diffusion depends on the controls. Its H holds the second
// derivatives, which diffusion.h gives at the nodes. So each node has its own H in each of its
// cells:
//
//   -sum_T |T| / (d + 1) H(x_T, t, grad u on T, D^2 u at node i) / m_i.
//
// For each control that is the linear scheme, so it is monotone if all of those are.
#pragma once

#include "hjsolve/problem/problem.h"
#include "hjsolve/schemes/p1/diffusion.h"

namespace hjsolve::p1 {

class ControlledNoise {
 public:
  /// `diffusion` is the problem's. The space must outlive this object.
  ControlledNoise(const SimplexSpace& space, const Problem& problem, const Diffusion& diffusion);

  /// Adds the rate at the nodes that are `free`, and gives `weights` those of the optimal controls.
  void add(const Field& u, double time, const std::vector<std::uint8_t>& free,
           MeshDiffusion& weights, Field& rates);

 private:
  const SimplexSpace& space_;
  /// For each entry of A: its variable, the component that stands for it, and that one's share.
  struct Source {
    int variable;
    std::size_t component;
    double share;
  };
  std::vector<Source> sources_;
  Coordinates centroids_;
  /// H without its discount, and then the entries of A at the optimum.
  formula::Program program_;
  formula::Program::Uniforms uniforms_;
};

}  // namespace hjsolve::p1
