// Holds a rate in single precision against the same in double precision, at a sample of the nodes.
// By the comparison principle, rates that differ by g for a time T leave u within g T. Rounding u
// itself spoils the rates far more, and the solution less: it is a change of u in its last digit.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/base/report.h"
#include "hjsolve/spaces/grid/stencil_program.h"

namespace hjsolve::central_upwind {

class RoundingWatch {
 public:
  /// `stencil` must outlive it.
  RoundingWatch(const Stencil& stencil, int radius, double end_time);

  /// The outputs of the program in single precision, of which the first is the rate.
  void compile(const std::vector<formula::Expr>& outputs);

  /// Sees the start of each step, once `single` has been prepared for `scalars`. Returns whether
  /// single precision still does. `rounded` is room for u as floats. All ranks must call it.
  bool accepts(const StencilProgram& single, const formula::Program::Scalars& scalars,
               const Field& u, std::vector<float>& rounded);
  /// Notes that a rate was not finite at this time.
  void note_overflow(double time);
  [[nodiscard]] bool has_given_up() const { return verdict_ != Verdict::Sound; }

  void report(Report& report) const;
  void persist(const Archive& archive);

 private:
  enum class Verdict { Sound, OutOfRange, Shows };

  /// What the two rates differ by beyond the rounding of u itself, and the largest of them.
  [[nodiscard]] std::pair<double, double> compare(const StencilProgram& single, const Field& u,
                                                  const float* rounded) const;

  [[nodiscard]] double error_until_end() const;

  const Stencil& stencil_;
  int radius_;
  double end_time_;
  std::vector<std::size_t> nodes_;
  std::unique_ptr<StencilProgram> exact_;
  Verdict verdict_ = Verdict::Sound;
  std::size_t steps_ = 0;
  /// That of the latest step in single precision.
  double time_ = 0;
  double gap_ = 0;
  /// The integral of the gap over time.
  double drift_ = 0;
  /// The largest size that u has had, and the largest range that it has had or is heading for.
  double size_ = 0;
  double scale_ = 0;
};

}  // namespace hjsolve::central_upwind
