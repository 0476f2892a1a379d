// The two local problems of upwinding, for any H that is convex in p.
//
// Such an H is the greatest of v . p - L(v) over velocities v. Let a cone at node i have the edges
// e_k to the nodes k. By duality, the best of the paths that come from within the cone gives
//
//   the rate      -du_i/dt = min { H(p) : p . e_k <= u_k - u_i },
//   the arrival        u_i = max { min_k (u_k - p . e_k) : H(p) <= 0 }.
//
// Both grow with each u_k in the way that a monotone scheme needs, on any mesh. The second is the
// Hopf-Lax update of Bornemann and Rasch (2006). A normal n of the cone adds p . n <= its slope.
// They are solved by cutting planes: H is replaced by its tangents at the gradients tried so far.
// That needs no smoothness, and ends after a few tangents if H is piecewise linear.
// On a surface, p is kept in the plane of the cone's cell.
#pragma once

#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/schemes/p1/cones.h"
#include "hjsolve/schemes/p1/linear_program.h"
#include "hjsolve/spaces/simplex/tangent_plane.h"

namespace hjsolve::p1 {

/// 1 if H is provably convex in p on the whole mesh and at all times, and -1 if it is concave.
std::optional<double> convex_sign(const SimplexSpace& space, const Problem& problem);

/// A concave H is taken as the convex -H(-p), which is the Hamiltonian of -u. All values and
/// gradients here are those of sign * u. Its methods are safe to call from several threads.
class ConvexHamiltonian {
 public:
  /// The optimum of a local problem.
  struct Optimum {
    double value = 0;
    Point gradient{};
    /// The size of the value's derivative with respect to each u_k.
    std::array<double, 3> weights{};
  };

  /// `sign` is 1 for a convex H, and -1 for a concave one. H is taken at the centroids.
  ConvexHamiltonian(const SimplexSpace& space, const Formula& hamiltonian, double sign);
  /// H is taken at these points, whose numbers then stand for those of the cells. On a surface
  /// each has a plane.
  ConvexHamiltonian(const Coordinates& points, const Formula& hamiltonian, double sign,
                    std::vector<TangentPlane> planes = {});

  [[nodiscard]] double sign() const { return sign_; }
  void set_time(double time) { hamiltonian_.set_time(time); }

  struct Tangent {
    double value;
    Point slope;
  };
  /// On a surface it is that of H as a function of the tangential part of p. `value` is that of u
  /// itself.
  [[nodiscard]] Tangent at(Index cell, const Point& gradient, double value = 0) const;

  /// Whether H lies above its tangents at the gradients that are sampled in each cell, for an H
  /// with H(0) < 0. All ranks must call it.
  [[nodiscard]] bool seems_convex(const SimplexSpace& space) const;

  /// The least H, where `rises` are u_k - u_i and `start` is a gradient of the size to expect. It
  /// is -infinity if no path comes from the cone. Once it is known to be at most `enough`, some
  /// value of at most `enough` is returned.
  [[nodiscard]] Optimum least(const OuterCone& cone, const std::array<double, 3>& rises,
                              const Point& start, double radius, double enough,
                              double value = 0) const;

  /// The arrival, for an H with H(0) < 0, or infinity if no path comes from the cone. Once it is
  /// known to be at least `enough`, infinity is returned too. `hint` may show that at once.
  [[nodiscard]] Optimum arrival(const OuterCone& cone, const std::array<double, 3>& times,
                                const Point& hint, double enough) const;

  /// The size of a gradient at which H is about 0.
  [[nodiscard]] double size_of_zero_level(Index cell, const Point& direction, double guess) const;

 private:
  /// The tangent at `gradient`, which is first moved towards `finite` until H is finite at it.
  [[nodiscard]] Tangent finite_tangent(Index cell, Point& gradient, const Point& finite,
                                       double value = 0) const;

  /// Null unless the cells are those of a surface.
  [[nodiscard]] const TangentPlane* plane_of(Index cell) const {
    return planes_.empty() ? nullptr : &planes_[cell];
  }

  int dimension_;
  double sign_;
  Hamiltonian hamiltonian_;
  std::vector<TangentPlane> planes_;
};

}  // namespace hjsolve::p1
