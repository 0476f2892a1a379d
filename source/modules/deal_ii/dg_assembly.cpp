#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/tria.h>

#include "hjsolve/schemes/dg/linear_space.h"

namespace hjsolve::dg {
namespace {

// No cell is coupled to another here, so a few at a time keep deal.II's memory small.
constexpr std::size_t cells_at_once = 4096;

void fill(const Line& line, std::size_t begin, std::size_t end,
          dealii::Triangulation<1>& triangulation) {
  std::vector<dealii::Point<1>> points{dealii::Point<1>(line.faces[begin])};
  std::vector<dealii::CellData<1>> cells(end - begin);
  for (unsigned c = 0; c < cells.size(); ++c) {
    points.emplace_back(line.faces[begin + c + 1]);
    cells[c].vertices = {c, c + 1};
  }
  triangulation.create_triangulation(points, cells, dealii::SubCellData());
}

void assemble(const Line& line, std::vector<double>& widths, std::vector<double>& centres) {
  const dealii::FE_DGP<1> element(1);
  dealii::FEValues<1> shapes(
      element, dealii::QGauss<1>(2),
      dealii::update_values | dealii::update_quadrature_points | dealii::update_JxW_values);
  for (std::size_t begin = 0; begin < line.cells(); begin += cells_at_once) {
    dealii::Triangulation<1> triangulation;
    fill(line, begin, std::min(line.cells(), begin + cells_at_once), triangulation);
    for (const auto& cell : triangulation.active_cell_iterators()) {
      shapes.reinit(cell);
      double mass = 0;
      double moment = 0;
      for (const unsigned q : shapes.quadrature_point_indices()) {
        const double share = shapes.shape_value(0, q) * shapes.JxW(q);
        mass += share;
        moment += share * shapes.quadrature_point(q)[0];
      }
      widths.push_back(mass);
      centres.push_back(moment / mass);
    }
  }
}

const decltype(assemble_cells)::Provider assembly_provider(assemble_cells, assemble);

}  // namespace
}  // namespace hjsolve::dg
