#include "hjsolve/problem/data_field.h"

#include "hjsolve/problem/formula.h"

namespace hjsolve {

const formula::Table* lattice_of_position(formula::Expr expression) {
  if (expression.op() != formula::Op::Lookup) return nullptr;
  const formula::Table& table = expression.graph->table_of((*expression.graph)[expression.id]);
  for (int k = 0; k < static_cast<int>(table.lattice.size()); ++k) {
    const formula::Expr operand = expression.operand(k);
    if (operand.op() != formula::Op::Variable || operand.variable() != variable::position + k)
      return nullptr;
  }
  return table.lattice.empty() ? nullptr : &table;
}

}  // namespace hjsolve
