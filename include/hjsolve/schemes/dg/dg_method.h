// A run of dg-p1: a conservation law for u_x, and the recovery of u from it.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/schemes/conservation_law/line_method.h"
#include "hjsolve/schemes/dg/recovery.h"
#include "hjsolve/schemes/dg/steep_slopes.h"

namespace hjsolve::dg {

struct Options {
  conservation_law::Options of_law;
  Recovery recovery = Recovery::Interface;
  std::string recovery_name = "interface";
};

class DgMethod final : public conservation_law::LineMethod {
 public:
  DgMethod(const LinearSpace& space, Field& u, const Problem& posed, const TimeSettings& time,
           const Options& options);

  void persist(const Archive& archive, Field& u) override;
  void report_last(const Field& u, Report& report) const override;

 private:
  [[nodiscard]] Field conserved(const Field& u) const override;
  void warn_of_lost_values(const Field& u);
  void review_step(const Field& w, double time) override;
  /// Goes over to Godunov's flux, whose dissipation is that of each face's own slopes.
  void go_upwind(double time);
  /// Warns if u is far steeper next to a Dirichlet end than inside, as where the equation overrules
  /// the prescribed value.
  void warn_of_layers(const Field& u, Warnings& found) const;

  const LinearSpace& linear_;
  Recovery recovery_;
  std::optional<SteepSlopes> steep_;
  /// When a jump of u was found, if it has been.
  double jump_time_ = infinity;
  std::unique_ptr<Stepper> slope_stepper_;
  /// The method's stepper.
  const Recovering* recovering_ = nullptr;
};

}  // namespace hjsolve::dg
