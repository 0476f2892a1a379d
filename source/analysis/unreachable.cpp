#include "hjsolve/analysis/unreachable.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {

void report_unreachable(const Space& space, const Field& u, Report& report) {
  const auto is_infinite = [](double value) { return std::isinf(value); };
  const double* const end = u.data() + u.owned();
  const double count =
      sum_over_ranks(static_cast<double>(std::count_if(u.data(), end, is_infinite)));
  report.figures["unreachable"] = count;
  if (count == 0) return;
  const double* const first = std::find_if(u.data(), end, is_infinite);
  const std::string example =
      first_of_ranks(first == end ? "" : describe(space.position(first - u.data())));
  report.warnings.add(
      "unreachable",
      fmt::format("{} of {} nodes, such as {}, are unreachable from the Dirichlet values, and have "
                  "no steady state. There u is infinite and the field 'reachable' is 0.",
                  count, space.numbering().total, example));
}

Field reachable(const Field& u) {
  Field result = u;
  for (std::size_t i = 0; i < u.size(); ++i) result[i] = std::isinf(u[i]) ? 0 : 1;
  return result;
}

}  // namespace hjsolve
