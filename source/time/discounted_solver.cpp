#include "hjsolve/time/discounted_solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/time/backward_euler.h"

namespace hjsolve {
namespace {

// exp(-21) is below 1e-9.
constexpr double decays_to_forget = 21;
// The relaxation that backs Newton's method up may carry a value this many times across the domain.
constexpr double most_crossings = 20;
// The corrections end at this share of the range of u, or after so many. Their number is bounded,
// so that the cost grows like that of Newton's method.
constexpr double least_correction = 1e-8;
constexpr int most_corrections = 40;
// They diverge if one is this many times the first.
constexpr double most_growth = 10;
constexpr double reduction_per_correction = 1e-4;
// At a kink they may not end. They are accepted if the last one is below this share of their sum,
// which is about the error of the first-order scheme.
constexpr double accepted_share = 0.05;
// Shares of the range of u: by which the corrections may leave the bounds, and move u unremarked.
constexpr double tolerated_excess = 0.01;
constexpr double tolerated_shift = 0.25;

Interval sizes_of_difference(const Field& a, Field b) {
  for (std::size_t i = 0; i < a.owned(); ++i) b[i] = std::abs(a[i] - b[i]);
  return extent(b);
}

Field prescribed_or_zero(SemiDiscrete& scheme, Field shape) {
  std::fill_n(shape.data(), shape.size(), 0.0);
  scheme.constrain(shape, 0);
  return shape;
}

}  // namespace

MonotoneState solve_monotone(Linearisable& scheme, const Field& shape,
                             const std::optional<Field>& guess, double discount,
                             double resolution) {
  Field u = prescribed_or_zero(scheme, shape);
  if (Field rate = u; !scheme.try_rate(u, 0, rate, Adaptation::Follow)) return {};
  BackwardEuler newton(scheme, u);
  const bool has_solved =
      (guess && newton.solve_from(*guess, u, 0, 1 / discount)) ||
      newton.solve(u, 0, 1 / discount, static_cast<std::size_t>(most_crossings * resolution));
  Report counts;
  newton.report(counts);
  return {has_solved ? std::optional(std::move(u)) : std::nullopt,
          static_cast<std::size_t>(counts.figures.at("newton_iterations")), newton.evaluations()};
}

double DiscountedSolver::horizon() const { return decays_to_forget / discount_; }

void DiscountedSolver::measure(SemiDiscrete& scheme, const Field& u, Field& defect) {
  ++evaluations_;
  const Field start = prescribed_or_zero(scheme, u);
  scheme.rate(u, 0, defect, Adaptation::Follow);
  for (std::size_t i = 0; i < u.owned(); ++i) defect[i] = u[i] - start[i] - defect[i] / discount_;
  const Interval range = extent(defect);
  residual_ = discount_ * std::max(-range.lower, range.upper);
}

bool DiscountedSolver::correct(Field& u, DiscountedSchemes& schemes, const Observer& after_step) {
  if (schemes.tangent) schemes.monotone = std::move(schemes.tangent);
  const Interval range = extent(u);
  const double goal = least_correction * std::max({range.width(), -range.lower, range.upper});
  Field v = u;
  Field defect = u;
  std::vector<double> correction(u.owned());
  double share = 1;
  double first_size = 0;
  error_ = infinity;
  for (int n = 0; n < most_corrections && error_ > goal; ++n) {
    if (!schemes.monotone->try_rate(v, 0, defect, Adaptation::Follow)) return false;
    measure(*schemes.accurate, v, defect);
    if (residual_ <= discount_ * goal) {
      error_ = residual_ / discount_;
      break;
    }
    std::copy_n(defect.data(), u.owned(), correction.begin());
    if (!schemes.monotone->solve_tangent(v, 0, 1 / discount_, reduction_per_correction, correction))
      return false;
    const Interval sizes = hull_over_ranks(extent(correction.data(), correction.size()));
    const double size = std::max(-sizes.lower, sizes.upper);
    if (n == 0) first_size = size;
    if (!(size <= most_growth * first_size)) return false;
    // Half steps end the cycles that a switch of the scheme can fall into.
    if (size >= error_) share = 0.5;
    error_ = size;
    for (std::size_t i = 0; i < u.owned(); ++i) v[i] -= share * correction[i];
    schemes.accurate->constrain(v, 0);
    ++iterations_;
    after_step();
  }
  const Interval shift = sizes_of_difference(u, v);
  if (error_ > goal && error_ > accepted_share * shift.upper) return false;
  const double margin = tolerated_excess * range.width() + goal;
  double least_rise = infinity;
  for (std::size_t i = 0; i < u.owned(); ++i)
    least_rise = std::min(least_rise, schemes.costly_side * (v[i] - u[i]));
  if (min_over_ranks(least_rise) > margin) return false;
  if (!Interval{schemes.bounds.lower - margin, schemes.bounds.upper + margin}.contains(extent(v)))
    return false;
  // With a convex or concave H, the level has a check of its own.
  shift_ = schemes.costly_side == 0 && shift.lower > goal ? shift.lower : 0;
  width_ = range.width();
  u = v;
  return true;
}

// It works on a copy, so that a run that is stopped meanwhile starts over.
void DiscountedSolver::solve_directly(Field& u, const Observer& after_step) {
  DiscountedSchemes schemes = make_schemes_();
  if (!schemes.monotone) return;
  MonotoneState state = solve_monotone(*schemes.monotone, u, schemes.guess, discount_, resolution_);
  iterations_ = schemes.earlier_iterations + state.iterations;
  evaluations_ = state.evaluations;
  if (!state.u) return;
  Field& v = *state.u;
  Field defect = v;
  after_step();
  measure(*schemes.monotone, v, defect);
  const double residual = residual_;
  const bool is_corrected = schemes.accurate != nullptr && correct(v, schemes, after_step);
  if (!is_corrected) {
    is_uncorrected_ = schemes.accurate != nullptr;
    if (is_uncorrected_ && !schemes.has_free_choice) return;
    residual_ = residual;
    error_ = residual / discount_;
  }
  is_solved_ = true;
  u = v;
}

void DiscountedSolver::run(Field& u, double target, const Observer& after_step) {
  if (!has_tried_ && steps_.steps() == 0) solve_directly(u, after_step);
  has_tried_ = true;
  if (!is_solved_) steps_.advance_to(u, target, after_step);
}

void DiscountedSolver::report(Report& report) const {
  steps_.report(report);
  if (!is_solved_) return;
  report.figures["residual"] = residual_;
  report.figures["steady_error"] = error_;
  report.figures["newton_iterations"] = static_cast<double>(iterations_);
  if (is_uncorrected_) {
    report.notes.emplace_back(
        "The high-order scheme has no sound steady state for these data, so u is that of the "
        "first-order scheme.");
  }
  if (shift_ > tolerated_shift * width_) {
    report.warnings.add(
        "resting-cost",
        fmt::format(
            "the steady states of first and of high order differ by at least {:.3g}, and the range "
            "of u is {:.3g}. A discount of {:g} magnifies any error where paths come to rest, "
            "which shifts all of u. Refine the mesh, or put a node at the point of least cost.",
            shift_, width_, discount_));
  }
}

void DiscountedSolver::persist(const Archive& archive) {
  archive.keep("direct", has_tried_, is_solved_, iterations_, evaluations_, residual_, error_,
               is_uncorrected_, shift_, width_);
  steps_.persist(archive);
}

}  // namespace hjsolve
