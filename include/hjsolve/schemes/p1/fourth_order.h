// The filter of filtered.h, with an accurate rate of fourth order. With the cubics P_i of
// fits/cubic_fits.h, and the middles M_ik of the edges,
//
//   L_high = -H(grad P_i(X_i)) + (1 / m_i) sum_k d_ik (P_k(M_ik) - P_i(M_ik)).
//
// docs/methods/filtered.md has the boundaries and the limiter.
#pragma once

#include "hjsolve/schemes/p1/filtered.h"
#include "hjsolve/schemes/p1/fits/cubic_fits.h"

namespace hjsolve::p1 {

class FourthOrder final : public Filtered {
 public:
  /// On several ranks the space needs `layers_for_fits`. Throws InputError.
  FourthOrder(const SimplexSpace& space, const Problem& problem, const ViscosityChoice& viscosity);

  /// Says at how many nodes the fit is no cubic; empty if those are few. All ranks must call it.
  [[nodiscard]] std::string note_on_degrees() const;

  /// Cuts u back to the bounds of the comparison principle, where the latest rate found it rough. A
  /// smooth extremum may rightly pass the values at the nodes. Returns whether any rank has cut.
  bool keep_within(const Interval& bounds, Field& u) const;

 private:
  void recover_gradients(const Field& u, Coordinates& gradients) override;
  void explain_viscosity(const Field& u, std::vector<double>& explained) override;
  [[nodiscard]] double filter(const Candidate& candidate) const override;

  /// (1 / m_i) sum_k d_ik gradient . (X_k - X_i), which is 0 but at the boundary.
  [[nodiscard]] double viscosity_of_plane(std::size_t node, const Point& gradient) const;
  /// The same for the gradient with which u goes on beyond the boundary.
  [[nodiscard]] double viscosity_of_outside(std::size_t node) const;
  /// Whether the fits agree so well around the node that u has no kink there.
  [[nodiscard]] bool is_smooth_around(std::size_t node) const;

  CubicFits fits_;
  /// Whether H is affine in p. Its accurate rate then digs no holes, and needs no limiter.
  bool is_transport_;
  /// Positive at the nodes whose fits disagree with their neighbours'.
  std::vector<double> roughness_;
  /// h at each node, over the length of the domain.
  std::vector<double> relative_sizes_;
};

}  // namespace hjsolve::p1
