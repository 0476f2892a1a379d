// The symmetric matrix A of the term tr(A D^2 u).
#pragma once

#include <string>
#include <vector>
#include "hjsolve/problem/formula.h"

namespace hjsolve {

class Diffusion {
 public:
  /// Selling's decomposition, and the slots of the second derivatives, reach this far.
  static constexpr std::size_t most_coupled_axes = 3;

  /// An entry on or above the diagonal that is not 0 everywhere.
  struct Entry {
    int row;
    int column;
    /// In x and t, and perhaps in the controls.
    formula::Expr value;
    /// The variable that stands for the second derivative along those two axes.
    int variable;
  };

  /// `typed` gives the text, the origin and the graph. `rows` is square, and is taken as it is
  /// above the diagonal. Throws InputError if it couples too many axes.
  Diffusion(Formula typed, const std::vector<std::vector<formula::Expr>>& rows);

  [[nodiscard]] const std::string& text() const { return typed_.text(); }
  [[nodiscard]] const std::string& origin() const { return typed_.origin(); }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::vector<formula::Expr> values() const;
  /// For each entry, what was given below the diagonal in its place.
  [[nodiscard]] const std::vector<formula::Expr>& mirrored() const { return mirrored_; }
  [[nodiscard]] formula::Expr along(int axis) const;

  /// The axes whose rows have an entry beside the diagonal, ascending.
  [[nodiscard]] const std::vector<int>& coupled_axes() const { return coupled_; }
  /// Whether A is a multiple of the identity, by the way it is written.
  [[nodiscard]] bool is_isotropic() const;
  [[nodiscard]] bool is_controlled() const;
  /// The sum of the sizes of the entries. It depends on what any of them does.
  [[nodiscard]] const Formula& sum() const { return typed_; }

  /// A lower bound on the eigenvalues, by Gershgorin's circles, if each entry lies in its range.
  [[nodiscard]] double least_eigenvalue(const Interval* ranges) const;

  /// tr(A D^2 u), in the variables of the entries.
  [[nodiscard]] formula::Expr term() const;

 private:
  Formula typed_;
  std::vector<Entry> entries_;
  std::vector<formula::Expr> mirrored_;
  std::vector<int> coupled_;
};

}  // namespace hjsolve
