// The keys of central-upwind and lax-friedrichs, and what `auto` means for each.
#pragma once

#include <optional>

#include "hjsolve/parameters/parameters.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/schemes/central_upwind/options.h"
#include "hjsolve/schemes/family.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve::central_upwind {

/// The options as the user gave them. What is empty is left to the program.
struct Choices {
  std::optional<Reconstruction> reconstruction;
  std::optional<Flux> flux;
  std::string flux_origin;
  std::optional<Speeds> speeds;
  std::optional<int> adaptive_width;
  /// Empty for off, and 0 for auto.
  std::optional<double> band;
  std::string band_origin;
  /// The options that depend on neither the problem nor the grid.
  Options fixed;

  /// Throws InputError if the flux does not suit the problem.
  [[nodiscard]] Options resolve(const Problem& problem, const Grid& grid) const;
};

/// Whether `auto` tunes the scheme for kinks, and takes long steps.
bool takes_long_steps(const Request& request);

/// Whether H is piecewise linear in p, and all its kinks bend the same way.
bool has_kinks_one_way(const Problem& problem);

/// Whether H is provably so in p, on the whole grid.
bool is_convex_or_concave(const Problem& problem, const Grid& grid);

Keys upwind_keys();
const Key& band_key();

/// Whether the user has named a reconstruction, a flux, the speeds or the smoothness.
bool has_chosen_numerics(const Parameters& parameters);

/// Throws InputError.
Choices read_choices(const Request& request, bool lax_friedrichs);

/// The options that matter to this scheme, by their names in summary.json.
std::vector<std::pair<std::string, std::string>> describe_options(const Options& options);

}  // namespace hjsolve::central_upwind
