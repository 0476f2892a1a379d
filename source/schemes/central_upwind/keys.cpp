#include "hjsolve/schemes/central_upwind/keys.h"

#include <fmt/format.h>

#include <algorithm>
#include "hjsolve/problem/convexity.h"
#include "hjsolve/schemes/central_upwind/godunov.h"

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

const Words fluxes{"knp", "kt", "reduced-dissipation", "godunov"};
const Key flux_key{"Scheme", "Numerical flux", "auto",
                   "Of central-upwind. auto picks godunov if H allows it and Reconstruction is "
                   "auto, and otherwise knp. godunov: the least dissipation. knp: one-sided "
                   "speeds. kt: symmetric speeds. reduced-dissipation: sharper, and not monotone."};

const Words speed_kinds{"local", "corners", "global"};
const Key speeds_key{
    "Scheme", "Speeds", "auto",
    "On a grid, the gradients over which dH/dp is bounded. local: all between a node's one-sided "
    "slopes. corners: those slopes alone, which do for a convex or concave H. global: all that the "
    "solution has. auto picks global for first-order and for lax-friedrichs, and otherwise corners "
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

const Key extrapolation_key{
    "Boundary", "Extrapolation", "linear",
    "Beyond the open sides, with central-upwind and lax-friedrichs. away from zero: as steep as "
    "linear, but so that no new part of the set u <= 0 enters. Use it if only that set matters."};

constexpr int widest_adaptation = 1000;
const char* const godunov_needs =
    "That needs H to be a sum of terms that share no component of p, each quadratic or piecewise "
    "linear in one component, or convex or concave in sizes such as abs(px) and py^2. In a convex "
    "or concave H, any term in one component will do.";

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

}  // namespace

bool is_convex_or_concave(const Problem& problem, const Grid& grid) {
  return (problem.control && problem.control->disturbances.empty()) ||
         bends_one_way(problem.scheme_hamiltonian(), grid.bounds(), problem.end_time);
}

Keys upwind_keys() {
  return {reconstruction_key, flux_key,           speeds_key,          smoothness_key,
          theta_key,          adaptive_width_key, filter_constant_key, extrapolation_key};
}

Choices read_choices(const Parameters& parameters, const Constants& constants,
                     bool lax_friedrichs) {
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
  return choices;
}

Options Choices::resolve(const Problem& problem, const Grid& grid) const {
  const bool one_way = is_convex_or_concave(problem, grid);
  const bool is_confined = !problem.boundary.confined.empty();
  const bool has_godunov =
      Godunov::of(problem, grid.bounds(), is_confined || flux == Flux::Godunov).has_value();
  Options options = fixed;
  options.flux =
      flux.value_or(has_godunov && (!reconstruction || is_confined) ? Flux::Godunov : Flux::Knp);
  if (options.flux == Flux::Godunov && !has_godunov) {
    refuse(flux_origin, fmt::format("godunov has no closed form for '{}'. {} Set it to auto.",
                                    problem.hamiltonian.text(), godunov_needs));
  }
  if (is_confined && options.flux != Flux::Godunov) {
    refuse(
        problem.boundary.confined_origin,
        has_godunov
            ? "on a grid it needs the flux godunov. Set Scheme/Name and "
              "Scheme/Numerical flux to auto."
            : fmt::format("on a grid it needs the flux godunov. {} Forbid the outside with "
                          "Problem/Obstacle, or in two or three dimensions set Scheme/Name = p1.",
                          godunov_needs));
  }
  options.reconstruction =
      reconstruction.value_or(one_way ? Reconstruction::Weno5 : Reconstruction::Filtered);
  // A published scheme that is chosen by name stays as published.
  options.is_limited = !reconstruction || reconstruction == Reconstruction::Filtered ||
                       (reconstruction == Reconstruction::Weno5 && options.flux == Flux::Godunov);
  const bool global =
      options.flux == Flux::LaxFriedrichs || options.reconstruction == Reconstruction::FirstOrder;
  const Speeds at_nodes = one_way ? Speeds::Corners : Speeds::Local;
  options.speeds = speeds.value_or(global ? Speeds::Global : at_nodes);
  options.adaptive_width =
      adaptive_width.value_or(std::max(1, static_cast<int>(std::log2(grid.resolution() / 50) / 2)));
  return options;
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
  return choices;
}

}  // namespace hjsolve::central_upwind
