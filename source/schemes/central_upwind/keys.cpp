#include "hjsolve/schemes/central_upwind/keys.h"

#include <fmt/format.h>

#include <algorithm>

namespace hjsolve::central_upwind {
namespace {

// The words of each key are in the order of its enumeration.
using Words = std::vector<std::string>;

const Words reconstructions{"first-order", "minmod", "weno3", "weno5", "adaptive", "filtered"};
const Key reconstruction_key{
    "Scheme", "Reconstruction", "auto",
    "On a grid. auto picks weno5 if H is provably convex or concave in p, and filtered if not, "
    "with a limiter against new extrema. "
    "first-order: monotone. minmod: second order. weno3, weno5: third and fifth order. adaptive: "
    "minmod where H changes convexity, and weno5 elsewhere. filtered: weno5, kept within C "
    "sqrt(dx) of first-order."};

const Words fluxes{"knp", "kt", "reduced-dissipation", "godunov", "upwind"};
const Key flux_key{
    "Scheme", "Numerical flux", "auto",
    "Of central-upwind. With Reconstruction = auto, auto picks upwind under long steps and else "
    "godunov, if H allows them; otherwise knp. godunov: the least dissipation. upwind: the "
    "cheapest, for an H that is piecewise linear in p. knp: one-sided "
    "speeds. kt: symmetric speeds. reduced-dissipation: sharper, and not monotone."};

const Words speed_kinds{"local", "corners", "global"};
const Key speeds_key{
    "Scheme", "Speeds", "auto",
    "On a grid, the gradients over which dH/dp is bounded. local: all between a node's one-sided "
    "slopes. corners: those slopes alone, which do for a convex or concave H. global: all that the "
    "solution has. auto picks global for first-order, for upwind, and for lax-friedrichs without "
    "long steps; otherwise corners "
    "where they do and local where not."};

const Words measures{"jiang-peng", "bryson-levy"};
const Key smoothness_key{
    "Scheme", "Smoothness", "auto",
    "The measure of WENO's weights. auto picks jiang-peng, which is the same in "
    "any units. bryson-levy: that of Bryson and Levy (2003), for lengths and slopes near 1."};

const Key theta_key{"Scheme", "Theta", "1",
                    "Of the minmod limiter: from 1, the most dissipative, to 2, the sharpest."};
const Key adaptive_width_key{
    "Scheme", "Adaptive width", "auto",
    "How many nodes around an inflection take minmod in adaptive. auto is 1, "
    "and one more at 800 cells and at each fourfold of that."};
const Key filter_constant_key{
    "Scheme", "Filter constant", "auto",
    "The C of filtered. auto follows the problem's speeds, slopes and size."};

const Key precision_key{"Scheme", "Precision", "double",
                        "Of central-upwind and lax-friedrichs: double, or single, which finds the "
                        "rates faster. The state, the "
                        "frames and the checkpoints stay in double precision."};
const Key narrow_band_key{
    "Scheme", "Narrow band", "off",
    "On a grid, if only the zero level and the arrival times matter. auto: u is cut off about ten "
    "cells from its zero level, and the steps leave the rest out. A number b: u is cut off at -b "
    "and b."};

const Key extrapolation_key{
    "Boundary", "Extrapolation", "linear",
    "Beyond the open sides, with central-upwind and lax-friedrichs. away from zero: as steep as "
    "linear, but so that no new part of the set u <= 0 enters. Use it if only that set matters."};

constexpr int widest_adaptation = 1000;

// Empty for auto.
template <typename Enum>
std::optional<Enum> read_word(const Parameters& parameters, const Key& key, const Words& words) {
  Words allowed{"auto"};
  allowed.insert(allowed.end(), words.begin(), words.end());
  const auto found = std::find(words.begin(), words.end(), parameters.choice(key, allowed));
  if (found == words.end()) return std::nullopt;
  return static_cast<Enum>(found - words.begin());
}

template <typename Enum>
const std::string& word(const Words& words, Enum value) {
  return words.at(static_cast<std::size_t>(value));
}

bool uses_minmod(const Options& options) {
  return options.reconstruction == Reconstruction::Minmod ||
         options.reconstruction == Reconstruction::Adaptive;
}

bool uses_weno(const Options& options) { return options.reconstruction > Reconstruction::Minmod; }

void read_precision(const Request& request, Choices& choices) {
  const Parameters& parameters = request.parameters;
  if (parameters.choice(precision_key, {"double", "single"}) == "double") return;
  if (request.time.steady || request.time.until_settled) {
    parameters.refuse(precision_key,
                      "a run without an end time stops at changes of u that single precision does "
                      "not resolve. Set it to double, or give Time/End time a number.");
  }
  const bool has_weno =
      choices.reconstruction.value_or(Reconstruction::Weno5) > Reconstruction::Minmod;
  if (choices.reconstruction == Reconstruction::Adaptive ||
      (has_weno && choices.fixed.smoothness == Smoothness::BrysonLevy)) {
    parameters.refuse(
        precision_key,
        "the weights of adaptive and of bryson-levy stay as published, and would "
        "overflow. Set it to double, or Scheme/Reconstruction and Smoothness to auto.");
  }
  choices.fixed.is_single = true;
}

void read_band(const Request& request, Choices& choices) {
  const Parameters& parameters = request.parameters;
  if (parameters.is(narrow_band_key, "off")) return;
  choices.band_origin = parameters.origin(narrow_band_key);
  choices.band = 0;
  if (!parameters.is(narrow_band_key, "auto")) {
    choices.band = parameters.number(narrow_band_key, request.constants, {"auto", "off"});
    if (!(*choices.band > 0))
      parameters.refuse(narrow_band_key, "give auto, off, or a positive value of u.");
  }
  const Integrator* const integrator = request.time.integrator;
  if (integrator != nullptr && integrator->from_blockwise == nullptr) {
    parameters.refuse(narrow_band_key,
                      integrator->name + " steps all nodes. Set Time/Integrator to auto.");
  }
}

}  // namespace

const Key& band_key() { return narrow_band_key; }

bool has_chosen_numerics(const Parameters& parameters) {
  return parameters.any_set({reconstruction_key, flux_key, speeds_key, smoothness_key});
}

Keys upwind_keys() {
  return {reconstruction_key, flux_key,           speeds_key,          smoothness_key,
          theta_key,          adaptive_width_key, filter_constant_key, precision_key,
          narrow_band_key,    extrapolation_key};
}

Choices read_choices(const Request& request, bool lax_friedrichs) {
  const Parameters& parameters = request.parameters;
  const Constants& constants = request.constants;
  Choices choices;
  Options& fixed = choices.fixed;
  choices.reconstruction =
      read_word<Reconstruction>(parameters, reconstruction_key, reconstructions);
  choices.flux = read_word<Flux>(parameters, flux_key, fluxes);
  choices.flux_origin = parameters.origin(flux_key);
  if (lax_friedrichs) {
    parameters.refuse_if_set(
        {flux_key},
        "lax-friedrichs has its own flux. Set Scheme/Name = central-upwind, or remove the key.");
    choices.flux = Flux::LaxFriedrichs;
  }
  choices.speeds = read_word<Speeds>(parameters, speeds_key, speed_kinds);
  fixed.smoothness =
      read_word<Smoothness>(parameters, smoothness_key, measures).value_or(Smoothness::JiangPeng);
  if (parameters.choice(extrapolation_key, {"linear", "away from zero"}) != "linear")
    fixed.open = Closure::AwayFromZero;

  fixed.theta = parameters.number(theta_key, constants);
  if (fixed.theta < 1 || fixed.theta > 2)
    parameters.refuse(theta_key, "give a number from 1 to 2.");
  if (!parameters.is(adaptive_width_key, "auto"))
    choices.adaptive_width = parameters.whole_number(adaptive_width_key, widest_adaptation);
  if (!parameters.is(filter_constant_key, "auto")) {
    const double constant = parameters.number(filter_constant_key, constants, {"auto"});
    if (constant < 0)
      parameters.refuse(filter_constant_key, "it is negative. Give 0 or more, or auto.");
    fixed.filter_constant = constant;
  }
  fixed.has_long_steps = takes_long_steps(request);
  read_precision(request, choices);
  read_band(request, choices);
  return choices;
}

std::vector<std::pair<std::string, std::string>> describe_options(const Options& options) {
  std::vector<std::pair<std::string, std::string>> choices{
      {"reconstruction", word(reconstructions, options.reconstruction)}};
  if (uses_minmod(options)) choices.emplace_back("theta", fmt::to_string(options.theta));
  if (uses_weno(options)) choices.emplace_back("smoothness", word(measures, options.smoothness));
  if (options.is_limited) choices.emplace_back("limiter", "on");
  if (options.reconstruction == Reconstruction::Adaptive) {
    choices.emplace_back("adaptive_width", std::to_string(options.adaptive_width));
  }
  if (options.flux != Flux::LaxFriedrichs) choices.emplace_back("flux", word(fluxes, options.flux));
  choices.emplace_back("speeds", word(speed_kinds, options.speeds));
  if (options.is_single) choices.emplace_back("precision", "single");
  return choices;
}

}  // namespace hjsolve::central_upwind
