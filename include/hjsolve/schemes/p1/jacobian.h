// The derivative of the rate L of the P1 scheme in scheme.h, with its viscosity d_ik held fixed:
//
//   dL_i/du_k = (d_ik - sum_T |T| / (d + 1) dH/dp . grad phi_k) / m_i
//
// for each neighbour k of node i. The sum is over the cells on the edge ik. Each row adds up to 0,
// unless H depends on u: then dH/du / (d + 1) stands beside dH/dp . grad phi_k.
#pragma once

#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/schemes/p1/viscosity.h"
#include "hjsolve/time/linear_solver.h"

namespace hjsolve::p1 {

class JacobianAssembler {
 public:
  JacobianAssembler(const SimplexSpace& space, const Formula& hamiltonian);

  /// The matrix is valid until the next call. Rows whose `inverse_mass` is 0 are 0.
  Jacobian& assemble(const Field& u, double time, const std::vector<double>& viscosity,
                     const std::vector<double>& inverse_mass);

 private:
  const SimplexSpace& space_;
  Hamiltonian slopes_;
  bool depends_on_value_;
  /// |T| / (d + 1) times dH/dp . grad phi_k, of which the cell speeds are bounds.
  CornerValues speeds_;
  std::vector<double> edge_sums_;
  Jacobian jacobian_;
};

}  // namespace hjsolve::p1
