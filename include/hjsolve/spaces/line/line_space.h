// Functions on a line of cells, even or graded, by their average in each cell. A space with more
// unknowns in a cell derives from it.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/spaces/line/line.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

class LineSpace : public Space {
 public:
  explicit LineSpace(Line line) : LineSpace(std::move(line), 1) {}

  [[nodiscard]] const Line& line() const { return line_; }
  [[nodiscard]] std::size_t unknowns_per_cell() const { return unknowns_per_cell_; }
  /// The function `u` at a place in a cell, or continued beyond that cell.
  [[nodiscard]] virtual double value_in(const Field& u, const Line::Place& place) const {
    return u[place.cell];
  }

  [[nodiscard]] Field make_field() const override { return {line_.cells(), 0}; }
  /// The centre of the unknown's cell.
  [[nodiscard]] Position position(std::size_t unknown) const final {
    return {line_.centre(unknown / unknowns_per_cell_)};
  }
  [[nodiscard]] double weight(std::size_t unknown) const final {
    return line_.widths[unknown / unknowns_per_cell_];
  }
  [[nodiscard]] double value(const Field& u, std::size_t unknown) const final {
    return value_in(u, {unknown / unknowns_per_cell_, 0});
  }
  [[nodiscard]] Field sample(const Formula& formula, Warnings& warnings) const override;
  void require_finite(const Formula& formula, double time) const final;
  [[nodiscard]] DataSamples data_samples(const BoundaryConditions& boundary) const final;
  [[nodiscard]] std::vector<std::optional<double>> values_at(
      const Field& u, const std::vector<Position>& positions) const final;
  [[nodiscard]] double value_near(const Field& u, const Position& x) const final;
  void compare(const Field& u, const Formula& exact, double time,
               const Comparison& visit) const final;
  [[nodiscard]] View view() const final { return LineView{line_.faces}; }
  [[nodiscard]] std::vector<Column> profile(const Field& u, const std::optional<Formula>& exact,
                                            double time) const override;

 protected:
  LineSpace(Line line, std::size_t unknowns_per_cell);

  /// What the value at each cell's centre would be for this formula. Throws RunError.
  [[nodiscard]] virtual std::vector<double> cell_values(const Formula& formula, double time) const;

 private:
  Line line_;
  std::size_t unknowns_per_cell_;
};

}  // namespace hjsolve
