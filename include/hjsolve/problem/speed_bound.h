// Upper bounds on the speed dH/dp . n, over a box of gradients and a span of time.
#pragma once

#include <vector>

#include <map>
#include "hjsolve/base/warnings.h"
#include "hjsolve/formula/program.h"
#include "hjsolve/problem/hamiltonian.h"

namespace hjsolve {

class SpeedBound {
 public:
  /// What else H may hold, beside x, t and the gradient.
  struct Extras {
    /// Whether the direction has a part in u, so that the speed holds dH/du too.
    bool moves_value;
    /// The range of each control, by its variable.
    std::map<int, Interval> controls;
  };

  explicit SpeedBound(const Formula& hamiltonian, const Extras& extras = {});

  [[nodiscard]] bool depends_on_time() const;
  [[nodiscard]] bool depends_on_value() const;

  /// The values of u for which the ranges that are set from now on hold.
  void set_values(const Interval& values) { values_ = values; }

  /// Cuts the box into `pieces` along each axis, which tightens the bound where the gradient
  /// occurs more than once in the formula.
  void set_range(const Box& gradients, const Interval& times, int pieces);
  /// The same, for `prove` alone.
  void set_proved_range(const Box& gradients, const Interval& times, int pieces);

  /// Announces calls of `prove` at this many more points, as `formula::Program::expect` does.
  void expect(std::size_t points) { enclosure_.expect(points); }

  /// By interval arithmetic: never too small, and infinite where it proves nothing. `of_value` is
  /// the direction's part in u.
  void prove(std::size_t count, const BlockVectors& position, const BlockVectors& direction,
             double* bound, const double* of_value = nullptr) const;

  /// From samples of the exact derivative, with a margin. No proof.
  void estimate(std::size_t count, const BlockVectors& position, const BlockVectors& direction,
                double* bound, const double* of_value = nullptr) const;

 private:
  int dimension_;
  Interval values_;
  formula::Expr speed_;
  formula::Program enclosure_;
  formula::Program value_;
  std::vector<formula::Program::Uniforms> pieces_;
  std::vector<formula::Program::Uniforms> samples_;
};

/// Why bounds on the speeds of this H may prove nothing. `estimated` ones come from samples.
Warnings speed_doubts(const Formula& hamiltonian, bool estimated);

}  // namespace hjsolve
