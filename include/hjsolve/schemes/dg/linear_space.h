// Discontinuous functions that are linear in each cell of a line:
//   u(x) = u_j + v_j (x - x_j) in the cell with the centre x_j.
// This is deal.II's FE_DGP(1), with its second shape function scaled to x - x_j.
#pragma once

#include "hjsolve/base/modules.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/spaces/line/line_space.h"

namespace hjsolve::dg {

/// A field has u_j and v_j of each cell in turn. Its one ghost value, the anchor, is u at the lower
/// end, as the numerical flux there has carried it.
class LinearSpace final : public LineSpace {
 public:
  explicit LinearSpace(Line cut);

  [[nodiscard]] std::size_t cells() const { return widths.size(); }
  /// Where a field has u_j, v_j and the anchor.
  static constexpr std::size_t mean(std::size_t cell) { return 2 * cell; }
  static constexpr std::size_t slope(std::size_t cell) { return 2 * cell + 1; }
  [[nodiscard]] std::size_t anchor() const { return 2 * cells(); }

  /// A formula's values at the faces at t = 0. Those at the ends of a periodic line are made equal,
  /// with a warning if they were not.
  [[nodiscard]] std::vector<double> sample_faces(const Formula& formula, Warnings& warnings) const;
  /// The continuous function with these values at the faces.
  [[nodiscard]] Field interpolate(const std::vector<double>& at_faces) const;
  /// Copies the v_j to `slopes`, which has one value per cell.
  void copy_slopes(const Field& u, Field& slopes) const;

  [[nodiscard]] double value_in(const Field& u, const Line::Place& place) const override {
    return u[mean(place.cell)] + place.offset * u[slope(place.cell)];
  }
  [[nodiscard]] Field make_field() const override { return {2 * cells(), 1}; }
  [[nodiscard]] Field sample(const Formula& formula, Warnings& warnings) const override {
    return interpolate(sample_faces(formula, warnings));
  }
  [[nodiscard]] Field project(const Function& function) const override;
  /// Shows u and u_x at both ends of each cell.
  void show(const Field& u, const FieldReader& read) const override;
  [[nodiscard]] std::vector<Column> profile(const Field& u, const std::optional<Formula>& exact,
                                            double time) const override;

  /// The cells' widths, which are the mass matrix of the slopes, and their centres x_j.
  std::vector<double> widths;
  std::vector<double> centres;

 private:
  [[nodiscard]] std::vector<double> cell_values(const Formula& formula, double time) const override;
};

/// Finds the widths and the centres of the cells from deal.II's element.
using AssembleCells = void(const Line& line, std::vector<double>& widths,
                           std::vector<double>& centres);
extern ModuleFunction<AssembleCells> assemble_cells;

}  // namespace hjsolve::dg
