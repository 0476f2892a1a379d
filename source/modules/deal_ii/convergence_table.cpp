#include <deal.II/base/convergence_table.h>

#include <sstream>

#include "hjsolve/analysis/convergence.h"

namespace hjsolve {
namespace {

std::string tabulate(const std::vector<Level>& levels) {
  dealii::ConvergenceTable table;
  for (const Level& level : levels) {
    if (!level.errors) continue;
    table.add_value("unknowns", static_cast<std::uint64_t>(level.unknowns));
    table.add_value("steps", static_cast<std::uint64_t>(level.steps));
    table.add_value("l1", level.errors->l1);
    table.add_value("l2", level.errors->l2);
    table.add_value("linf", level.errors->linf);
  }
  for (const char* norm : {"l1", "l2", "linf"}) {
    table.set_scientific(norm, true);
    table.set_precision(norm, 3);
    table.evaluate_convergence_rates(norm, dealii::ConvergenceTable::reduction_rate_log2);
  }
  std::ostringstream text;
  table.write_text(text);
  return text.str();
}

const decltype(convergence_table)::Provider table_provider(convergence_table, tabulate);

}  // namespace
}  // namespace hjsolve
