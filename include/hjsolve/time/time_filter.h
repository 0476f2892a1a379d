// Raises a step of second order to the third, by a multiple of the third divided difference of the
// last four states. A method whose stages are of second order errs by -K dt^3 u''' in a step, and
// that difference measures u'''. It holds no rate, so stiff modes do not grow in it.
#pragma once

#include <array>
#include "hjsolve/base/archive.h"
#include "hjsolve/base/field.h"

namespace hjsolve {

class TimeFilter {
 public:
  /// A step that has made `end` of `start`, with the error constant K.
  struct Step {
    const Field& start;
    const Field& end;
    double time;
    double length;
    double constant;
  };

  /// Notes the state at the start of a step that has been taken.
  void record(const Field& u, double time);

  /// How many states are on record, if all are from before `time`.
  [[nodiscard]] int states_before(double time) const { return times_[0] < time ? count_ : 0; }

  /// What is to be added to the end of the step. It needs two states.
  void find_correction(const Step& step, Field& correction) const;

  /// The error that is left in a step whose end has been corrected, by the fourth difference. It
  /// needs three states.
  void find_error(const Step& step, Field& error) const;

  /// `shape` has the size of a state.
  void persist(const Archive& archive, const Field& shape);

 private:
  static constexpr int most_states = 3;
  /// For the end of a step, and then the states on record.
  using Weights = std::array<double, most_states + 1>;

  /// Those of the divided difference of that order, with times in units of the step.
  [[nodiscard]] Weights weights(const Step& step, int order) const;
  void combine(const Step& step, const Weights& weights, double factor, Field& result) const;

  int count_ = 0;
  /// The latest comes first.
  std::array<Field, most_states> states_;
  std::array<double, most_states> times_{};
};

}  // namespace hjsolve
