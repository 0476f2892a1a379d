// Tells when a solution is close to its steady state.
//
// With a discount c, the flow contracts at that rate, so u is within (residual / c) of the steady
// state. Without one there is no such bound, and the rest of the way is estimated from how fast the
// residual has fallen: if it falls like t^-q, then residual * t / (q - 1) is still to come.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/base/field.h"
#include "hjsolve/base/report.h"
#include "hjsolve/time/step_rule.h"

namespace hjsolve {

class Settling {
 public:
  explicit Settling(const StepRule& rule)
      : tolerance_(rule.tolerance),
        most_steps_(rule.most_steps_to_settle),
        discount_(rule.discount),
        waits_for_set_(rule.waits_for_set),
        decays_fast_(rule.decays_fast) {}

  /// Takes the state at the start and after each step. Throws RunError if it takes too long.
  void observe(const Field& u, double time);

  /// Whether the run is to stop, since u has settled or only creeps.
  [[nodiscard]] bool is_done() const { return done_; }
  [[nodiscard]] bool creeps() const { return creeps_; }
  [[nodiscard]] double progress() const;
  void report(Report& report) const;
  void persist(const Archive& archive);

 private:
  struct Mark {
    double time = 0;
    double residual = infinity;
  };

  bool set_is_at_rest(const Field& u, double time);
  double size_of(const Field& u);
  // Each of these sets `goal_`, and `creeps_` if the residual is small and has stopped falling.
  void judge_with_discount(double time, double size);
  void judge_by_decay(double time, double size, double previous_residual);
  [[nodiscard]] bool has_run_out(double time) const;

  std::optional<double> tolerance_;
  double most_steps_;
  double discount_;
  bool waits_for_set_;
  bool decays_fast_;
  /// The range of the number of unknowns in the set so far, and when it last widened.
  Interval sizes_{infinity, -infinity};
  double last_record_ = 0;
  Field last_;
  double last_time_ = 0;
  std::size_t calls_ = 0;
  /// The largest change per unit of time, over the last few steps, and the greatest so far.
  double residual_ = infinity;
  double largest_ = 0;
  /// The residual at which u has settled.
  double goal_ = 0;
  double largest_value_ = 0;
  /// With a discount, `recent_` is when the residual last halved. Without one, the two are set
  /// whenever the time has doubled.
  Mark recent_;
  Mark earlier_;
  bool done_ = false;
  bool creeps_ = false;
};

}  // namespace hjsolve
