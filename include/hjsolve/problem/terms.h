// The parts that a problem may have beside u_t + H = 0 and its initial value.
//
// A family of schemes lists those that it handles, and the rest are refused for it. So a term that
// is added here is never dropped in silence.
#pragma once

#include <string>

namespace hjsolve {

enum class ProblemTerm {
  /// A tube, an obstacle or a discount.
  Reach,
  Dirichlet,
  Wall,
  Open,
  /// A state constraint.
  Confined,
  Impassable,
  /// Sources, or a front.
  Sources,
  /// An H that depends on u.
  Value,
  Diffusion,
  Curvature,
  Reinitialise
};

/// A term that a problem has, and where the user gave it.
struct TermUse {
  ProblemTerm term;
  /// Completes "the scheme takes no ...".
  std::string name;
  std::string origin;
};

}  // namespace hjsolve
