// The implicit schemes of section 5.3.2 of the nonstandard chapter (docs/bibliography.md), as
// published: backward Euler with the flux's difference quotients q taken at the old time. The new
// values v solve
//
//   v_j = u_j + dt / (2 dx) ((alpha + q-) (v_{j-1} - v_j) + (alpha - q+) (v_{j+1} - v_j)).
//
// In the chapter's (5.3.8), q- and q+ are both the quotient between u_{j-1} and u_{j+1}. In its
// second scheme each is taken across one face. Both are TVD at any step, and not conservative.
#pragma once

#include "hjsolve/time/conservative.h"

namespace hjsolve {

class Lagged : public Stepper {
 public:
  /// The automatic step keeps the error of a shock's speed near `allowed_lag`.
  Lagged(Conservative& scheme, const Field& shape, double allowed_lag);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return 1; }
  void report(Report& report) const override;
  void persist(const Archive& archive) override {
    archive.keep("evaluations", evaluations_);
    archive.keep("defect", gained_, misplaced_, moved_, insisted_);
  }

 private:
  void measure_defect(const Field& u, double time, double step);

  Conservative& scheme_;
  double accurate_z_;
  Field rate_;
  std::vector<double> change_;
  TridiagonalSolver solver_;
  /// Sums over the steps so far. `gained_` is the mass that no flux accounts for, `misplaced_` the
  /// same defect added cell by cell without signs, and `moved_` all change of mass, added likewise.
  double gained_ = 0;
  double misplaced_ = 0;
  double moved_ = 0;
  bool insisted_ = false;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
