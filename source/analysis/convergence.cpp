#include "hjsolve/analysis/convergence.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"

namespace hjsolve {

CoarseSolution::CoarseSolution(const Space& space, const Field& u) {
  for (std::size_t i = 0; i < u.owned(); ++i) {
    positions_.push_back(space.position(i));
    values_.push_back(space.value(u, i));
    weights_.push_back(space.weight(i));
  }
}

Errors CoarseSolution::errors_against(const Space& finest, const Field& u) const {
  std::vector<double> reference;
  // Refinement keeps every node, so each is found.
  for (const std::optional<double>& value : finest.values_at(u, positions_)) {
    if (!value) {
      throw RunError(fmt::format(
          "{} gave different domains on two levels. Save it as .msh, or give an exact solution.",
          finest.description().name));
    }
    reference.push_back(*value);
  }
  return measure_errors(values_, reference, weights_);
}

ModuleFunction<std::string(const std::vector<Level>&)> convergence_table{
    Module::DealII, "the table without --json"};

}  // namespace hjsolve
