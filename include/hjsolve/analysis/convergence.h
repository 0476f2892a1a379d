// A table of errors and observed orders on a sequence of meshes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hjsolve/analysis/errors.h"
#include "hjsolve/base/modules.h"

namespace hjsolve {

/// Each level has half the edge length of the one before.
struct Level {
  std::size_t unknowns = 0;
  std::size_t steps = 0;
  /// Empty on a level that is the reference for the others.
  std::optional<Errors> errors;
};

/// What a level without an exact solution keeps, to be compared with the finest.
class CoarseSolution {
 public:
  CoarseSolution(const Space& space, const Field& u);

  /// Its errors against the function `u` of a finer space. Throws RunError if that space does not
  /// cover it.
  [[nodiscard]] Errors errors_against(const Space& finest, const Field& u) const;

 private:
  std::vector<Position> positions_;
  std::vector<double> values_;
  std::vector<double> weights_;
};

extern ModuleFunction<std::string(const std::vector<Level>&)> convergence_table;

}  // namespace hjsolve
