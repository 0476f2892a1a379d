#include "hjsolve/schemes/conservation_law/finite_volume.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include <utility>
#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"

namespace hjsolve::conservation_law {
namespace {

// Widths, and values that should lie in the data's range, are off by up to this fraction.
constexpr double rounding = 1e-9;

}  // namespace

FiniteVolume::FiniteVolume(const Formula& flux, const std::vector<double>& faces,
                           const std::vector<double>& widths, std::array<End, 2> ends,
                           const Field& initial, Options options)
    : flux_(flux),
      faces_(faces),
      widths_(widths),
      inverse_widths_(widths.size()),
      ends_(std::move(ends)),
      options_(std::move(options)),
      has_no_sources_(!flux.depends_on_position() && ends_[0].kind != End::Kind::Flux &&
                      ends_[1].kind != End::Kind::Flux),
      data_range_(extent(initial.data(), initial.owned())),
      positions_(faces),
      dissipation_(flux, positions_),
      formulas_(flux, faces),
      padded_(widths.size() + 2) {
  std::transform(widths.begin(), widths.end(), inverse_widths_.begin(),
                 [](double width) { return 1 / width; });
  on_faces_[0].resize(faces.size());
  state_.range = data_range_;
  if (!options_.flux_positions.empty()) use_interfaces(options_.flux_positions);
  diagonal_.total.resize(widths.size());
  Field first_rate = initial;
  FiniteVolume::rate(initial, 0, first_rate, Adaptation::Follow);
}

void FiniteVolume::use_interfaces(std::vector<double> positions) {
  positions_ = std::move(positions);
  dissipation_.forget();
  interfaces_.emplace(flux_, positions_);
  interface_range_ = state_.range;
}

double FiniteVolume::beyond(const Field& w, double time, int side) {
  End& end = ends_[side];
  if (end.kind == End::Kind::Value) return end.sampler ? end.sampler->at(time).front() : end.given;
  return (side == 0) == (end.kind == End::Kind::Periodic) ? w[w.owned() - 1] : w[0];
}

void FiniteVolume::load(const Field& w, double time) {
  state_.time = time;
  std::copy_n(w.data(), w.owned(), &padded_[1]);
  padded_.front() = beyond(w, time, 0);
  padded_.back() = beyond(w, time, 1);
}

void FiniteVolume::adapt(Adaptation adaptation) {
  for (const int side : {0, 1}) {
    if (ends_[side].kind != End::Kind::Value) continue;
    const double value = side == 0 ? padded_.front() : padded_.back();
    data_range_ = {std::min(data_range_.lower, value), std::max(data_range_.upper, value)};
  }
  Interval& range = state_.range;
  if (interfaces_) {
    range = evaluate_interfaces();
    const std::optional<std::size_t> blocked = interfaces_->blocked_face();
    pile_up_ = blocked ? faces_[*blocked] : NAN;
  } else if (has_no_sources_) {
    range = data_range_;
    state_.reach = options_.may_overshoot ? rounding * magnitude({range}) : infinity;
  } else if (adaptation != Adaptation::Keep) {
    const Interval present = extent(padded_.data(), padded_.size());
    if (is_finite(present)) followed_.follow({present}, adaptation == Adaptation::Follow);
    range = followed_.box()[0];
  }
  set_alpha(dissipation_.alpha(range, state_.time));
}

Interval FiniteVolume::evaluate_interfaces() {
  return interfaces_.value().evaluate(padded_, state_.time, interface_range_, on_faces_[0]);
}

void FiniteVolume::set_alpha(double alpha) {
  if (alpha == std::exchange(state_.alpha, alpha)) return;
  largest_alpha_ = std::max(largest_alpha_, alpha);
  for (std::size_t j = 0; j < widths_.size(); ++j) diagonal_.total[j] = alpha * inverse_widths_[j];
  diagonal_.euler_limit = 1 / extent(diagonal_.total.data(), widths_.size()).upper;
  diagonal_.typical_limit =
      (faces_.back() - faces_.front()) / static_cast<double>(widths_.size()) / alpha;
  ++diagonal_.revision;
}

// Evaluates `output` between each padded value and the one `reach` cells on, into `on_faces_`.
void FiniteVolume::evaluate(FaceFormulas::Output output, std::size_t reach) {
  formulas_.evaluate(output, state_, padded_.size() - reach, padded_.data(), &padded_[reach],
                     {on_faces_[0].data(), on_faces_[1].data()});
}

void FiniteVolume::rate(const Field& w, double time, Field& result, Adaptation adaptation) {
  if (!try_rate(w, time, result, adaptation)) refuse_rate(result);
  interface_range_ = state_.range;
}

bool FiniteVolume::try_rate(const Field& w, double time, Field& result, Adaptation adaptation) {
  load(w, time);
  adapt(adaptation);
  if (!interfaces_) evaluate(FaceFormulas::Flux, 1);
  std::vector<double>& fluxes = on_faces_[0];
  if (ends_[0].kind == End::Kind::Flux) fluxes.front() = ends_[0].given;
  if (ends_[1].kind == End::Kind::Flux) fluxes.back() = ends_[1].given;
  if (ends_[1].kind == End::Kind::Periodic) fluxes.back() = fluxes.front();
  for_each_index(w.owned(),
                 [rate = result.data(), flux = fluxes.data(), scale = inverse_widths_.data()](
                     std::size_t j) { rate[j] = (flux[j] - flux[j + 1]) * scale[j]; });
  return is_finite(extent(result.data(), result.owned()));
}

void FiniteVolume::refuse_rate(const Field& rate) const {
  std::size_t cell = 0;
  while (cell + 1 < rate.owned() && std::isfinite(rate[cell])) ++cell;
  const bool has_blown_up =
      options_.may_overshoot &&
      magnitude({extent(padded_.data(), padded_.size())}) > 2 * magnitude({state_.range});
  throw RunError(fmt::format(
      "{}: '{}' is not finite near x = {:g}, t = {:g}, between the values {:g}, {:g} and {:g}. {}",
      flux_.origin(), flux_.text(), faces_[cell], state_.time, padded_[cell], padded_[cell + 1],
      padded_[cell + 2],
      has_blown_up ? "The step is unstable: set Time/Step or Time/Integrator to auto."
                   : "Change the formula or the data so that it has a finite value there."));
}

StepLimits FiniteVolume::euler_limits() const {
  return {(1 + rounding) * diagonal_.euler_limit, diagonal_.euler_limit};
}

// The corners of the matrix are the coefficients of the values beyond the ends. Unless the line is
// periodic they are removed, and move to the diagonal where that value copies the last cell.
void FiniteVolume::close_matrix() {
  for (const int side : {0, 1}) {
    if (ends_[side].kind == End::Kind::Periodic) continue;
    const double corner =
        std::exchange(side == 0 ? matrix_.lower.front() : matrix_.upper.back(), 0);
    if (ends_[side].kind == End::Kind::Copy)
      (side == 0 ? matrix_.diagonal.front() : matrix_.diagonal.back()) += corner;
  }
}

const Tridiagonal& FiniteVolume::tangent(const Field& w, double time) {
  for (auto* band : {&matrix_.lower, &matrix_.diagonal, &matrix_.upper}) band->resize(w.owned());
  on_faces_[1].resize(faces_.size());
  load(w, time);
  if (interfaces_) {
    evaluate_interfaces();
    interfaces_->differentiate(on_faces_[0], on_faces_[1]);
  } else {
    evaluate(FaceFormulas::Derivatives, 1);
  }
  for (std::vector<double>& derivative : on_faces_) {
    if (ends_[0].kind == End::Kind::Flux) derivative.front() = 0;
    if (ends_[1].kind == End::Kind::Flux) derivative.back() = 0;
    if (ends_[1].kind == End::Kind::Periodic) derivative.back() = derivative.front();
  }
  const auto& [by_left, by_right] = on_faces_;
  for (std::size_t j = 0; j < w.owned(); ++j) {
    matrix_.lower[j] = by_left[j] * inverse_widths_[j];
    matrix_.diagonal[j] = (by_right[j] - by_left[j + 1]) * inverse_widths_[j];
    matrix_.upper[j] = -by_right[j + 1] * inverse_widths_[j];
  }
  close_matrix();
  return matrix_;
}

const Tridiagonal& FiniteVolume::secant(const Field& w, double time) {
  for (auto* band : {&matrix_.lower, &matrix_.diagonal, &matrix_.upper}) band->resize(w.owned());
  load(w, time);
  evaluate(FaceFormulas::Quotient, options_.centred_quotients ? 2 : 1);
  const double* const behind = on_faces_[0].data();
  const double* const ahead = behind + (options_.centred_quotients ? 0 : 1);
  for (std::size_t j = 0; j < w.owned(); ++j) {
    matrix_.lower[j] = 0.5 * (state_.alpha + behind[j]) * inverse_widths_[j];
    matrix_.upper[j] = 0.5 * (state_.alpha - ahead[j]) * inverse_widths_[j];
    matrix_.diagonal[j] = -(matrix_.lower[j] + matrix_.upper[j]);
  }
  close_matrix();
  return matrix_;
}

double FiniteVolume::first_flux(const Field& w, double time) {
  if (ends_[0].kind == End::Kind::Flux) return ends_[0].given;
  if (interfaces_) {
    load(w, time);
    evaluate_interfaces();
    return on_faces_[0].front();
  }
  state_.time = time;
  const double outside = beyond(w, time, 0);
  double flux = 0;
  formulas_.evaluate(FaceFormulas::Flux, state_, 1, &outside, w.data(), {&flux});
  return flux;
}

double FiniteVolume::total_variation(const Field& w, double time) {
  double sum = std::abs(w[0] - beyond(w, time, 0));
  for (std::size_t j = 1; j < w.owned(); ++j) sum += std::abs(w[j] - w[j - 1]);
  if (ends_[1].kind == End::Kind::Periodic) return sum;
  return sum + std::abs(w[w.owned() - 1] - beyond(w, time, 1));
}

double FiniteVolume::mass(const Field& w) const {
  return std::inner_product(widths_.begin(), widths_.end(), w.data(), 0.0);
}

Warnings FiniteVolume::doubts() const {
  Warnings doubts;
  if (dissipation_.was_estimated()) {
    doubts.add(
        "unbounded-speed",
        fmt::format("stability is not proved: interval arithmetic finds no finite bound on the "
                    "slope of '{}' over the solution's range, so alpha rests on samples. Check "
                    "that it is Lipschitz there, and write it without quotients that are 0/0.",
                    flux_.text()));
  }
  if (flux_.may_jump_in(variable::gradient)) {
    doubts.add("discontinuous-hamiltonian",
               fmt::format("stability is proved only if '{}' is continuous, and it branches or "
                           "rounds. If it is continuous, write it with min, max and abs.",
                           flux_.text()));
  }
  return doubts;
}

std::optional<double> FiniteVolume::pile_up() const {
  return std::isnan(pile_up_) ? std::nullopt : std::optional(pile_up_);
}

void FiniteVolume::report(const Field& /*w*/, Report& report) const {
  report.figures["alpha"] = largest_alpha_;
  report.warnings.append(doubts());
}

void FiniteVolume::persist(const Archive& archive) {
  double alpha = state_.alpha;
  archive.keep("alpha", alpha, largest_alpha_, state_.range);
  // A checkpoint without the range of the data has one that holds it.
  if (archive.is_loading()) data_range_ = state_.range;
  archive.keep("data", data_range_);
  archive.keep("ends", ends_[0].given, ends_[1].given);
  if (interfaces_) archive.keep("interfaces", interface_range_, pile_up_);
  followed_.persist(archive);
  dissipation_.persist(archive);
  set_alpha(alpha);
}

}  // namespace hjsolve::conservation_law
