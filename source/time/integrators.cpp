#include "hjsolve/time/integrators.h"

#include "hjsolve/time/chebyshev.h"
#include "hjsolve/time/fused_runge_kutta.h"
#include "hjsolve/time/iterated.h"
#include "hjsolve/time/lagged.h"
#include "hjsolve/time/linear_solver.h"
#include "hjsolve/time/nonstandard.h"
#include "hjsolve/time/runge_kutta.h"
#include "hjsolve/time/slow_clock.h"

namespace hjsolve {
namespace {

template <int order>
SspMethod ssp_of_order() {
  return SspMethod::of_order(order);
}

template <typename Kind, typename Scheme, SspMethod (*method)()>
std::unique_ptr<Stepper> ssp_stepper(Scheme& scheme, const Field& shape,
                                     const IntegratorSettings& /*unused*/) {
  return std::make_unique<Kind>(scheme, shape, method());
}

template <SspMethod (*method)()>
Integrator runge_kutta(const char* name, const char* description) {
  Integrator entry{name, description, ssp_stepper<RungeKutta, SemiDiscrete, method>};
  entry.from_blockwise = ssp_stepper<FusedRungeKutta, Blockwise, method>;
  return entry;
}

std::unique_ptr<Stepper> chebyshev(SemiDiscrete& scheme, const Field& shape,
                                   const IntegratorSettings& settings) {
  return std::make_unique<Chebyshev>(
      scheme, shape, settings.resolution,
      settings.has_given_step ? Chebyshev::Goal::GivenStep : Chebyshev::Goal::Accuracy);
}

std::unique_ptr<Stepper> published(Linearisable& scheme, const Field& shape,
                                   const IntegratorSettings& settings) {
  return std::make_unique<Nonstandard>(scheme, shape, settings.resolution);
}

std::unique_ptr<Stepper> published_on_line(Conservative& scheme, const Field& shape,
                                           const IntegratorSettings& settings) {
  return std::make_unique<Renormalised>(scheme, shape, 1, settings.phi,
                                        allowed_lag(settings.resolution));
}

std::unique_ptr<Stepper> published_rk2(Linearisable& scheme, const Field& shape,
                                       const IntegratorSettings& settings) {
  return std::make_unique<Renormalised>(scheme, shape, 2, settings.phi,
                                        allowed_lag(settings.resolution));
}

std::unique_ptr<Stepper> lagged(Conservative& scheme, const Field& shape,
                                const IntegratorSettings& settings) {
  load_linear_solvers();
  return std::make_unique<Lagged>(scheme, shape, allowed_lag(settings.resolution));
}

std::unique_ptr<Stepper> iterated(Linearisable& scheme, const Field& shape,
                                  const IntegratorSettings& /*unused*/) {
  load_linear_solvers();
  return std::make_unique<Iterated>(scheme, shape);
}

}  // namespace

std::unique_ptr<Stepper> Integrator::make(SemiDiscrete& scheme, const Field& shape,
                                          const IntegratorSettings& settings) const {
  return from_rate != nullptr ? from_rate(scheme, shape, settings) : nullptr;
}

std::unique_ptr<Stepper> Integrator::make(Blockwise& scheme, const Field& shape,
                                          const IntegratorSettings& settings) const {
  return from_blockwise != nullptr ? from_blockwise(scheme, shape, settings)
                                   : make(static_cast<SemiDiscrete&>(scheme), shape, settings);
}

std::unique_ptr<Stepper> Integrator::make(Linearisable& scheme, const Field& shape,
                                          const IntegratorSettings& settings) const {
  return from_linearisable != nullptr ? from_linearisable(scheme, shape, settings)
                                      : make(static_cast<SemiDiscrete&>(scheme), shape, settings);
}

std::unique_ptr<Stepper> Integrator::make(Conservative& scheme, const Field& shape,
                                          const IntegratorSettings& settings) const {
  return from_conservative != nullptr ? from_conservative(scheme, shape, settings)
                                      : make(static_cast<Linearisable&>(scheme), shape, settings);
}

const std::vector<Integrator>& integrators() {
  static const std::vector<Integrator> registry = {
      runge_kutta<ssp_of_order<1>>("euler", "forward Euler"),
      runge_kutta<ssp_of_order<2>>("ssp-rk2", "two stages, second order in time"),
      runge_kutta<ssp_of_order<3>>("ssp-rk3", "three stages, third order in time"),
      runge_kutta<ssp_of_order<4>>("ssp-rk4", "five stages, fourth order in time"),
      runge_kutta<SspMethod::of_half_steps>(
          "ssp-rk43", "four stages, third order in time, and steps twice as long as euler's"),
      {"rkc",
       "stabilised steps of second order, with as many stages as diffusion and curvature need",
       chebyshev},
      {"nonstandard", "Euler with a renormalised step, as published; its clock runs slow", nullptr,
       published, published_on_line},
      {"nonstandard-rk2", "two such stages, whose clock runs slow too", nullptr, published_rk2},
      {"nonstandard-implicit",
       "linearly implicit, on a line; TVD for any step, and not conservative", nullptr, nullptr,
       lagged, true},
      {"nonstandard-iterated",
       "the nonstandard update carried to its fixed point; monotone and conservative for any step",
       nullptr, iterated, nullptr, true},
  };
  return registry;
}

const Integrator& runge_kutta_integrator(int order) { return integrators().at(order - 1); }

const Integrator& half_steps_integrator() { return integrators().at(4); }

const Integrator& chebyshev_integrator() { return integrators().at(5); }

const Integrator& iterated_integrator() { return integrators().back(); }

}  // namespace hjsolve
