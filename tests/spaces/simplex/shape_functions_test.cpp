#include "hjsolve/spaces/simplex/shape_functions.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_fe.h>
#include <gtest/gtest.h>

#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "hjsolve/spaces/simplex/triangulation.h"
#include "support/meshes.h"

namespace hjsolve::testing {
namespace {

template <int dim>
void expect_shapes_of_deal_ii(const SimplexMesh& mesh) {
  const ShapeFunctions shapes(mesh);
  dealii::Triangulation<dim> triangulation;
  fill_triangulation(mesh, 0, mesh.cells.size(), triangulation);
  const dealii::FE_SimplexP<dim> element(1);
  const dealii::MappingFE<dim> mapping(element);
  dealii::FEValues<dim> values(mapping, element, dealii::QGaussSimplex<dim>(1),
                               dealii::update_gradients | dealii::update_JxW_values);
  for (const auto& cell : triangulation.active_cell_iterators()) {
    values.reinit(cell);
    const std::size_t c = cell->active_cell_index();
    EXPECT_NEAR(shapes.weight[c], values.JxW(0) / (dim + 1), 1e-15);
    for (int k = 1; k <= dim; ++k) {
      for (int axis = 0; axis < dim; ++axis)
        EXPECT_NEAR(shapes.gradient(k, axis, c), values.shape_grad(k, 0)[axis], 1e-12);
    }
  }
}

TEST(ShapeFunctions, AreThoseOfDealII) {
  expect_shapes_of_deal_ii<2>(prepare_mesh(lattice(5, 4, 0, 0.25)));
  expect_shapes_of_deal_ii<3>(prepare_mesh(lattice(3, 4, 2, 0.15)));
}

}  // namespace
}  // namespace hjsolve::testing
