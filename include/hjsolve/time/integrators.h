// The registry of integrators. Allowed values, messages and the reference come from it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hjsolve/time/blockwise.h"
#include "hjsolve/time/conservative.h"
#include "hjsolve/time/renormalised.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

struct IntegratorSettings {
  /// The number of nodes across the domain.
  double resolution = 1;
  /// Empty for the published one.
  Renormaliser phi{};
  /// Whether the user has chosen the steps.
  bool has_given_step = false;
};

/// A recipe that makes a stepper of a semi-discrete scheme. It has a maker for each kind of scheme
/// that it can step, and the most specific one counts.
struct Integrator {
  /// `shape` is any field of the scheme.
  template <typename Scheme>
  using Maker = std::unique_ptr<Stepper> (*)(Scheme& scheme, const Field& shape,
                                             const IntegratorSettings& settings);

  /// Each gives null for a scheme that lacks what the integrator needs.
  [[nodiscard]] std::unique_ptr<Stepper> make(SemiDiscrete& scheme, const Field& shape,
                                              const IntegratorSettings& settings) const;
  [[nodiscard]] std::unique_ptr<Stepper> make(Blockwise& scheme, const Field& shape,
                                              const IntegratorSettings& settings) const;
  [[nodiscard]] std::unique_ptr<Stepper> make(Linearisable& scheme, const Field& shape,
                                              const IntegratorSettings& settings) const;
  [[nodiscard]] std::unique_ptr<Stepper> make(Conservative& scheme, const Field& shape,
                                              const IntegratorSettings& settings) const;

  /// Whether it needs more of a scheme than its rate.
  [[nodiscard]] bool needs_matrix() const { return from_rate == nullptr; }
  /// Whether it steps only schemes in conservation form.
  [[nodiscard]] bool needs_line() const { return needs_matrix() && from_linearisable == nullptr; }

  std::string name;
  std::string description;
  Maker<SemiDiscrete> from_rate = nullptr;
  Maker<Linearisable> from_linearisable = nullptr;
  Maker<Conservative> from_conservative = nullptr;
  bool is_implicit = false;
  Maker<Blockwise> from_blockwise = nullptr;
};

const std::vector<Integrator>& integrators();

/// The explicit Runge-Kutta method of order 1, 2, 3 or 4.
const Integrator& runge_kutta_integrator(int order);

/// The one of order 3 with four stages.
const Integrator& half_steps_integrator();

/// The Runge-Kutta-Chebyshev method.
const Integrator& chebyshev_integrator();

/// Backward Euler, as the fixed point of the nonstandard update.
const Integrator& iterated_integrator();

}  // namespace hjsolve
