#include "hjsolve/schemes/refusals.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

void refuse_equation(const SchemeChoice& choice, const Request& request) {
  if (choice.family.equation == request.equation) return;
  const bool is_law = request.equation == Equation::ConservationLaw;
  std::vector<std::string> able;
  for (const Family& family : families()) {
    if (family.equation == request.equation && (is_law || family.space == choice.family.space))
      able.push_back(family.schemes.front().name);
  }
  refuse(request.scheme_origin,
         is_law ? fmt::format("{} solves no conservation laws. Choose {}, or auto.", choice.scheme,
                              join(able))
                : fmt::format("{} solves conservation laws only. Set Problem/Equation = "
                              "conservation-law, or choose {} or auto.",
                              choice.scheme, join(able)));
}

// A line's dimension is checked when it is made, since a mesh may not have been read yet.
void refuse_domain(const SchemeChoice& choice, const Request& request) {
  const SpaceKind space = choice.family.space;
  if (space == SpaceKind::Simplex && request.is_box && request.dimension != 2 &&
      request.dimension != 3) {
    refuse(request.scheme_origin,
           fmt::format("{} needs two or three dimensions, and the box has {}. Set it to auto.",
                       choice.scheme, request.dimension));
  }
  if (space == SpaceKind::Grid && !request.is_box) {
    refuse(request.scheme_origin,
           fmt::format("{} needs a box. Give Domain/Lower corner, Upper corner and Cells in place "
                       "of Mesh file, or set it to auto.",
                       choice.scheme));
  }
}

void refuse_adaptation(const SchemeChoice& choice, const Request& request) {
  if (request.adaptation_origin.empty() || choice.family.adapts) return;
  refuse(request.adaptation_origin,
         fmt::format("{} does not adapt its cells. Only p1 and p1-filtered do, in two and three "
                     "dimensions. Choose one of them, or set the key to 0.",
                     choice.scheme));
}

void refuse_foreign_keys(const SchemeChoice& choice, const Parameters& parameters) {
  for (const Family& other : families()) {
    std::vector<std::string> owners = other.key_owners;
    if (owners.empty()) {
      for (const SchemeEntry& entry : other.schemes) owners.push_back(entry.name);
    }
    owners.erase(std::remove(owners.begin(), owners.end(), choice.scheme), owners.end());
    for (const Key& key : other.keys) {
      if (has_key(choice.family.keys, key)) continue;
      parameters.refuse_if_set(
          {key}, fmt::format("it belongs to {}, and this run uses {}. Remove the key.",
                             join(owners, " and "), choice.scheme));
    }
  }
}

void refuse_time_settings(const SchemeChoice& choice, const Request& request) {
  const TimeSettings& time = request.time;
  const Stepping stepping = choice.family.stepping;
  const bool is_conservative = stepping == Stepping::Conservative;
  const Integrator* const chosen = time.integrator;
  const std::string name = chosen != nullptr ? chosen->name : "";
  if (time.phi && name != "nonstandard-rk2" && !(is_conservative && name == "nonstandard")) {
    refuse(time.origins.phi,
           "it belongs to nonstandard-rk2, and to nonstandard with finite-volume or dg-p1. Choose "
           "one of them, or remove the key.");
  }
  if (chosen != nullptr && chosen->needs_line() && !is_conservative) {
    refuse(time.origins.integrator,
           fmt::format("{} steps finite-volume and dg-p1 only, in one dimension, and this run uses "
                       "{}. Choose nonstandard-iterated, or auto.",
                       name, choice.scheme));
  }
  if (time.steady && !choice.family.solves_steady &&
      !(choice.family.settles_whole_equation && !request.problem().is_plain())) {
    refuse(
        time.origins.end_time,
        fmt::format("{} has no steady solver. Give a time by which u has settled{}.", choice.scheme,
                    choice.family.equation == Equation::ConservationLaw
                        ? ""
                        : ", or use Scheme/Name = auto in up to four dimensions"));
  }
  if (chosen == nullptr) return;
  if (stepping == Stepping::OwnSteps ||
      (stepping == Stepping::SemiDiscrete && chosen->needs_matrix())) {
    refuse(time.origins.integrator,
           fmt::format("{} cannot step {}. Set it to auto, or use Scheme/Name = dg-p1 in one "
                       "dimension, or p1 in two or three.",
                       name, choice.scheme));
  }
}

}  // namespace

void refuse_undeclared_use(const SchemeChoice& choice, const Request& request) {
  refuse_equation(choice, request);
  refuse_domain(choice, request);
  refuse_adaptation(choice, request);
  refuse_foreign_keys(choice, request.parameters);
  refuse_time_settings(choice, request);
}

void refuse_undeclared_terms(const SchemeChoice& choice, const Problem& problem) {
  const Family& family = choice.family;
  for (const TermUse& use : problem.terms) {
    const bool lacks_nodes = use.term == ProblemTerm::Reach && family.space == SpaceKind::Line;
    if (family.terms.count(use.term) > 0 && !lacks_nodes) continue;
    refuse(use.origin, fmt::format("{} takes no {}. Remove the key, or {}.", choice.scheme,
                                   use.name, general_scheme_advice()));
  }
}

}  // namespace hjsolve
