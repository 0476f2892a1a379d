// The finite volume scheme for w_t + f(x, t, w)_x = 0. The cell averages follow
//
//   dw_j/dt = -(F_{j+1/2} - F_{j-1/2}) / dx_j,
//   F_{j+1/2} = (f(w_j) + f(w_{j+1}) - alpha (w_{j+1} - w_j)) / 2,
//
// where F is the Lax-Friedrichs flux and alpha bounds |f'|. These are (5.3.2) and (5.3.6) of the
// nonstandard chapter (docs/bibliography.md). Forward Euler is monotone for alpha dt / dx <= 1.
//
// That flux would diffuse through a jump of f in x. There F is the flux of interface_flux.h, under
// the same limit.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/gradient_range.h"
#include "hjsolve/problem/sampler.h"
#include "hjsolve/schemes/conservation_law/dissipation.h"
#include "hjsolve/schemes/conservation_law/face_formulas.h"
#include "hjsolve/schemes/conservation_law/interface_flux.h"
#include "hjsolve/time/conservative.h"

namespace hjsolve::conservation_law {

/// What lies beyond an end of the line.
struct End {
  /// The other end's cell, a copy of this end's, a given value, or a given flux.
  enum class Kind { Periodic, Copy, Value, Flux };
  Kind kind = Kind::Copy;
  /// The given value or the given flux, if the kind has one.
  double given = 0;
  /// Gives the value, if it is a formula.
  std::optional<Sampler> sampler{};
};

struct Options {
  /// Whether `secant` takes the difference quotients of f between w_{j-1} and w_{j+1}, as the
  /// nonstandard chapter's (5.3.8) does, or else across each face.
  bool centred_quotients = true;
  /// Whether a step may be unstable, so that values far beyond the data's range are real.
  bool may_overshoot = false;
  /// If not empty, each cell and what lies beyond each end has the flux of its position here, and
  /// the faces take InterfaceFlux. `secant` does not go with that.
  std::vector<double> flux_positions{};
};

class FiniteVolume : public Conservative {
 public:
  /// `flux` has w in the place of the gradient. `faces` and `widths` must outlive the scheme.
  FiniteVolume(const Formula& flux, const std::vector<double>& faces,
               const std::vector<double>& widths, std::array<End, 2> ends, const Field& initial,
               Options options);

  void rate(const Field& w, double time, Field& result, Adaptation adaptation) override;
  bool try_rate(const Field& w, double time, Field& result, Adaptation adaptation) final;
  [[nodiscard]] const Diagonal& diagonal() const override { return diagonal_; }
  [[nodiscard]] StepLimits euler_limits() const override;
  void constrain(Field& /*w*/, double /*time*/) override {}
  void report(const Field& w, Report& report) const override;
  void persist(const Archive& archive) override;
  [[nodiscard]] const std::vector<double>& widths() const override { return widths_; }
  const Tridiagonal& tangent(const Field& w, double time) override;
  const Tridiagonal& secant(const Field& w, double time) override;

  /// From now on each cell has the flux of its position, as with Options::flux_positions.
  void use_interfaces(std::vector<double> positions);
  [[nodiscard]] bool uses_interfaces() const { return interfaces_.has_value(); }

  [[nodiscard]] double prescribed_flux(int side) const { return ends_[side].given; }
  void prescribe_flux(int side, double flux) { ends_[side].given = flux; }
  /// The numerical flux through the lower end, with the dissipation of the latest rate.
  double first_flux(const Field& w, double time);

  /// The total variation includes the jumps to given values and across a periodic seam.
  double total_variation(const Field& w, double time);
  [[nodiscard]] double mass(const Field& w) const;

  /// Whether the exact solution stays in the range of its data, and its variation cannot grow.
  [[nodiscard]] bool has_no_sources() const { return has_no_sources_; }
  /// The range of w over which alpha bounds |f'|.
  [[nodiscard]] const Interval& range() const { return state_.range; }
  /// The range of the initial values, and of the given values so far.
  [[nodiscard]] const Interval& data_range() const { return data_range_; }
  /// Why alpha may fail to prove stability; empty if it is sound.
  [[nodiscard]] Warnings doubts() const;
  /// Where more flows into a jump of the flux than any value can carry on, at the latest rate.
  [[nodiscard]] std::optional<double> pile_up() const;

 private:
  double beyond(const Field& w, double time, int side);
  /// Copies w between its two outer neighbours.
  void load(const Field& w, double time);
  void adapt(Adaptation adaptation);
  /// Writes the fluxes of the loaded values into `on_faces_`, and returns the range that they need.
  Interval evaluate_interfaces();
  void set_alpha(double alpha);
  void evaluate(FaceFormulas::Output output, std::size_t reach);
  void close_matrix();
  [[noreturn]] void refuse_rate(const Field& rate) const;

  Formula flux_;
  const std::vector<double>& faces_;
  const std::vector<double>& widths_;
  std::vector<double> inverse_widths_;
  std::array<End, 2> ends_;
  Options options_;
  bool has_no_sources_;
  Interval data_range_;
  /// Where the flux is taken: at the faces, or at a position in each cell.
  std::vector<double> positions_;
  Dissipation dissipation_;
  GradientRange followed_{1};
  FaceFormulas formulas_;
  FaceFormulas::State state_;
  std::optional<InterfaceFlux> interfaces_;
  /// The range from which `interfaces_` starts. It only grows, and a guess does not change it.
  Interval interface_range_;
  /// The position of the blocked face, or NaN.
  double pile_up_ = NAN;
  double largest_alpha_ = 0;
  std::vector<double> padded_;
  std::array<std::vector<double>, 2> on_faces_;
  Diagonal diagonal_;
  Tridiagonal matrix_;
};

}  // namespace hjsolve::conservation_law
