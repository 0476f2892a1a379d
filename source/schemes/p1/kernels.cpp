#include "hjsolve/schemes/p1/kernels.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/p1/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "hjsolve/base/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace hjsolve::p1::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using lanes::HWY_NAMESPACE::fetch_ahead;
using lanes::HWY_NAMESPACE::for_lanes;
using lanes::HWY_NAMESPACE::gather;

// Differences from corner 0 make the result blind to a constant added to u.
template <int dim, int axes>
void gradients_in(const SimplexSpace& space, const double* u, std::size_t begin, std::size_t end,
                  VectorBlock& gradients) {
  constexpr std::size_t group = ShapeFunctions::group;
  constexpr std::size_t per_group = group * dim * axes;
  std::array<const Index*, dim + 1> nodes{};
  for (int k = 0; k <= dim; ++k) nodes[k] = &space.cell_nodes[k][begin];
  const double* const all_shapes = &space.shapes.gradient(1, 0, begin);
  const double* const weights = &space.shapes.weight[begin];
  for_lanes(0, end - begin, [&](auto d, std::size_t c) HWY_ATTR {
    const double* const shapes = all_shapes + c / group * per_group + c % group;
    fetch_ahead(weights + c);
    for (const Index* corner : nodes) fetch_ahead(corner + c);
    for (std::size_t line = 0; line < per_group; line += group) fetch_ahead(shapes + line, 4);
    fetch_ahead(u + nodes[0][c]);
    const auto origin = gather(d, u, nodes[0] + c);
    const auto first = hn::Sub(gather(d, u, nodes[1] + c), origin);
    const auto second = hn::Sub(gather(d, u, nodes[2] + c), origin);
    const auto last = dim == 3 ? hn::Sub(gather(d, u, nodes[dim] + c), origin) : second;
    for (int axis = 0; axis < axes; ++axis) {
      const auto shape = [&](int k)
                             HWY_ATTR { return hn::LoadU(d, shapes + (k * axes + axis) * group); };
      auto sum = hn::Add(hn::Mul(first, shape(0)), hn::Mul(second, shape(1)));
      if (dim == 3) sum = hn::Add(sum, hn::Mul(last, shape(dim - 1)));
      hn::StoreU(sum, d, &gradients.axes[axis][c]);
    }
  });
}

void gradients_of(const SimplexSpace& space, const double* u, std::size_t begin, std::size_t end,
                  VectorBlock& gradients) {
  const auto kernel = space.mesh.is_surface    ? gradients_in<2, 3>
                      : space.dimension() == 2 ? gradients_in<2, 2>
                                               : gradients_in<3, 3>;
  kernel(space, u, begin, end, gradients);
}

void scale_by(double* values, const double* factors, std::size_t count) {
  for_lanes(0, count, [=](auto d, std::size_t i) HWY_ATTR {
    fetch_ahead(values + i);
    hn::StoreU(hn::Mul(hn::LoadU(d, values + i), hn::LoadU(d, factors + i)), d, values + i);
  });
}

// The compiler vectorises these two loops, for each instruction set.
void sizes_of(const VectorBlock& gradients, int dimension, std::size_t count, float* sizes) {
  const double* const x = gradients.axes[0].data();
  const double* const y = gradients.axes[1].data();
  const double* const last = gradients.axes[dimension - 1].data();
  for (std::size_t i = 0; i < count; ++i)
    sizes[i] =
        static_cast<float>(std::max(std::max(std::abs(x[i]), std::abs(y[i])), std::abs(last[i])));
}

void levels_of(float largest, const float* sizes, std::size_t count, int most,
               std::uint8_t* HWY_RESTRICT levels) {
  constexpr int mantissa_bits = std::numeric_limits<float>::digits - 1;
  constexpr int exponent_of_half = std::numeric_limits<float>::max_exponent - 2;
  const float inverse = 1 / largest;
  for (std::size_t i = 0; i < count; ++i) {
    const float square = (sizes[i] * inverse) * (sizes[i] * inverse);
    std::int32_t bits = 0;
    std::memcpy(&bits, &square, sizeof bits);
    const int level = exponent_of_half - (bits >> mantissa_bits);
    levels[i] = static_cast<std::uint8_t>(std::min(std::max(level, 0), most));
  }
}

template <typename Tag>
HWY_INLINE hn::Vec<Tag> sum_over_cells(Tag d, const Rows& cells, const double* values,
                                       std::size_t i) {
  auto sum = hn::Zero(d);
  for (auto e = cells[i][0], last = cells.slice_end(i); e < last; e += Rows::slice) {
    fetch_ahead(&cells.columns[e]);
    sum = hn::Add(sum, gather(d, values, &cells.columns[e]));
  }
  return sum;
}

void means_of(const SimplexSpace& space, const double* cell_values, std::size_t begin,
              std::size_t end, double* means) {
  for_lanes(begin, end, [&](auto d, std::size_t i) HWY_ATTR {
    const auto sum = sum_over_cells(d, space.node_cells, cell_values, i);
    hn::StoreU(hn::Div(sum, hn::LoadU(d, &space.lumped_mass[i])), d, means + (i - begin));
  });
}

void ranges_of(const SimplexSpace& space, const double* u, const Coordinates& edges,
               const Point& tilt, std::size_t begin, std::size_t end, double* least,
               double* greatest) {
  const Rows& rows = space.neighbours;
  const int tilted_axes = tilt == Point{} ? 0 : space.dimension();
  for_lanes(begin, end, [&](auto d, std::size_t i) HWY_ATTR {
    const auto own = hn::LoadU(d, u + i);
    auto lower = own;
    auto upper = own;
    for (auto e = rows[i][0], last = rows.slice_end(i); e < last; e += Rows::slice) {
      auto value = gather(d, u, &rows.columns[e]);
      for (int axis = 0; axis < tilted_axes; ++axis) {
        value = hn::Sub(value, hn::Mul(hn::Set(d, tilt[axis]), hn::LoadU(d, &edges[axis][e])));
      }
      lower = hn::Min(lower, value);
      upper = hn::Max(upper, value);
    }
    hn::StoreU(hn::Sub(lower, own), d, least + (i - begin));
    hn::StoreU(hn::Sub(upper, own), d, greatest + (i - begin));
  });
}

void gradient_terms(const SimplexSpace& space, const double* viscosity, const Coordinates& edges,
                    const Coordinates& gradients, std::size_t begin, std::size_t end,
                    double* terms) {
  const Rows& rows = space.neighbours;
  for_lanes(begin, end, [&](auto d, std::size_t i) HWY_ATTR {
    auto sum = hn::Zero(d);
    for (int axis = 0; axis < space.dimension(); ++axis) {
      const double* const g = gradients[axis].data();
      const double* const edge = edges[axis].data();
      const auto own = hn::LoadU(d, g + i);
      for (auto e = rows[i][0], last = rows.slice_end(i); e < last; e += Rows::slice) {
        const auto weight = hn::Mul(hn::LoadU(d, viscosity + e), hn::LoadU(d, edge + e));
        sum = hn::Add(sum, hn::Mul(weight, hn::Add(own, gather(d, g, &rows.columns[e]))));
      }
    }
    const auto mass = hn::LoadU(d, &space.lumped_mass[i]);
    hn::StoreU(hn::Div(sum, hn::Add(mass, mass)), d, terms + (i - begin));
  });
}

void rates_of(const SimplexSpace& space, const RateTerms& terms, const double* u, std::size_t begin,
              std::size_t end, double* rates) {
  const Rows& neighbours = space.neighbours;
  const std::size_t cells_per_node = space.cells() / space.nodes() + 1;
  for_lanes(begin, end, [&](auto d, std::size_t i) HWY_ATTR {
    fetch_ahead(u + i);
    fetch_ahead(terms.inverse_mass + i);
    fetch_ahead(rates + i);
    // The cells are in the order of their first nodes, so a node's last cell leads to those to
    // come.
    const Rows::Entries cells = space.node_cells[i];
    const double* const last =
        terms.cell_integrals +
        space.node_cells.columns[cells[std::max<std::size_t>(cells.size(), 1) - 1]];
    for (std::size_t line = 0; line < cells_per_node; ++line)
      fetch_ahead(last, 2, line * Rows::slice);
    const auto own = hn::LoadU(d, u + i);
    auto viscous = hn::Zero(d);
    for (auto e = neighbours[i][0], stop = neighbours.slice_end(i); e < stop; e += Rows::slice) {
      fetch_ahead(&neighbours.columns[e]);
      fetch_ahead(terms.viscosity + e);
      const auto difference = hn::Sub(gather(d, u, &neighbours.columns[e]), own);
      viscous = hn::Add(viscous, hn::Mul(hn::LoadU(d, terms.viscosity + e), difference));
    }
    const auto integral = sum_over_cells(d, space.node_cells, terms.cell_integrals, i);
    hn::StoreU(hn::Mul(hn::Sub(viscous, integral), hn::LoadU(d, terms.inverse_mass + i)), d,
               rates + i);
  });
}

}  // namespace hjsolve::p1::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve::p1 {

HWY_EXPORT(gradients_of);
HWY_EXPORT(scale_by);
HWY_EXPORT(sizes_of);
HWY_EXPORT(levels_of);
HWY_EXPORT(rates_of);
HWY_EXPORT(means_of);
HWY_EXPORT(ranges_of);
HWY_EXPORT(gradient_terms);

void cell_gradients(const SimplexSpace& space, const double* u, std::size_t begin, std::size_t end,
                    VectorBlock& gradients) {
  HWY_DYNAMIC_DISPATCH(gradients_of)(space, u, begin, end, gradients);
}

void scale(double* values, const double* factors, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(scale_by)(values, factors, count);
}

void largest_components(const VectorBlock& gradients, int dimension, std::size_t count,
                        float* sizes) {
  HWY_DYNAMIC_DISPATCH(sizes_of)(gradients, dimension, count, sizes);
}

void half_octaves_below(float largest, const float* sizes, std::size_t count, int most,
                        std::uint8_t* levels) {
  HWY_DYNAMIC_DISPATCH(levels_of)(largest, sizes, count, most, levels);
}

void node_rates(const SimplexSpace& space, const RateTerms& terms, const double* u,
                std::size_t begin, std::size_t end, double* rates) {
  HWY_DYNAMIC_DISPATCH(rates_of)(space, terms, u, begin, end, rates);
}

void mean_over_cells(const SimplexSpace& space, const double* cell_values, std::size_t begin,
                     std::size_t end, double* means) {
  HWY_DYNAMIC_DISPATCH(means_of)(space, cell_values, begin, end, means);
}

void neighbour_range(const SimplexSpace& space, const double* u, const Coordinates& edges,
                     const Point& tilt, std::size_t begin, std::size_t end, double* least,
                     double* greatest) {
  HWY_DYNAMIC_DISPATCH(ranges_of)(space, u, edges, tilt, begin, end, least, greatest);
}

void viscosity_of_gradients(const SimplexSpace& space, const double* viscosity,
                            const Coordinates& edges, const Coordinates& gradients,
                            std::size_t begin, std::size_t end, double* terms) {
  HWY_DYNAMIC_DISPATCH(gradient_terms)(space, viscosity, edges, gradients, begin, end, terms);
}

}  // namespace hjsolve::p1
#endif
