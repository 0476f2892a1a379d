#include "hjsolve/schemes/p1/fits/cubic_fits.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "hjsolve/base/lists.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/schemes/p1/fits/fit_kernels.h"
#include "hjsolve/schemes/p1/fits/normal_equations.h"

namespace hjsolve::p1 {
namespace {

// What a run holds per node with its fits, on triangles and on tetrahedra.
constexpr std::array<double, 2> bytes_with_fits{2400, 9000};

std::size_t whole_slices(std::size_t rows) {
  return (rows + Rows::slice - 1) / Rows::slice * Rows::slice;
}

// Where an entry of a centre's matrix stands, if each centre has that many.
std::size_t place_in_slices(std::size_t centre, int entries, int entry) {
  return (centre - centre % Rows::slice) * entries + entry * Rows::slice + centre % Rows::slice;
}

class FitAssembler {
 public:
  FitAssembler(const SimplexSpace& space, FitTables& tables, std::vector<std::uint8_t>& degrees)
      : space_(space), stencils_(space), tables_(tables), degrees_(degrees) {
    tables.dimension = space.cell_dimension();
    tables.axes = space.dimension();
    list_centres();
    const std::size_t count = tables.centres.size();
    degrees.resize(count);
    charts_.resize(count);
    rings_.resize(count);
    normals_.resize(count);
    tables.factors.resize(count * triangle_size(tables.dimension));
    tables.to_gradient.resize(count * tables.axes * tables.dimension);
    std::vector<Index> sizes(count);
    for_each_centre(
        [&](std::size_t c) { sizes[c] = tables.dimension == 2 ? factor<2>(c) : factor<3>(c); });
    list_stencils(std::move(sizes));
    list_edges();
  }

 private:
  // The centres that only fill up a slice have empty rows, and are left out.
  template <typename Body>
  void for_each_centre(const Body& body) const {
    for_each_index(tables_.centres.size(), [&](std::size_t c) {
      if (centre_of_[tables_.centres[c]] == static_cast<Index>(c)) body(c);
    });
  }

  void list_centres() {
    std::vector<Index> remote;
    for (const Index node : space_.neighbours.columns) {
      if (static_cast<std::size_t>(node) >= space_.nodes()) remote.push_back(node);
    }
    sort_unique(remote);
    std::vector<Index>& centres = tables_.centres;
    centre_of_.assign(space_.mesh.held_nodes(), -1);
    const auto add = [&](Index node) {
      centre_of_[node] = static_cast<Index>(centres.size());
      centres.push_back(node);
    };
    for (std::size_t i = 0; i < space_.nodes(); ++i) add(static_cast<Index>(i));
    centres.resize(whole_slices(centres.size()));
    std::for_each(remote.begin(), remote.end(), add);
    centres.resize(whole_slices(centres.size()));
  }

  // Returns the size of the stencil.
  template <int dim>
  Index factor(std::size_t c) {
    const Index node = tables_.centres[c];
    if (stencils_.is_on_crease(node)) return 0;
    thread_local std::vector<Offset> stencil;
    const Chart chart = charts_[c] = stencils_.chart(node);
    const auto on_rings = [&](int rings) {
      rings_[c] = rings;
      stencils_.collect(node, rings, stencil);
      return NormalEquations<dim>(stencil, chart);
    };
    // Two rings at a boundary may be only two layers deep, which is too few for a cubic.
    NormalEquations<dim> equations = on_rings(space_.on_boundary[node] ? 3 : 2);
    if (equations.degree() < 3 && rings_[c] < 3) equations = on_rings(3);
    degrees_[c] = equations.degree();
    if (degrees_[c] == 0) return 0;
    for (int j = 0; j < triangle_size(dim); ++j)
      tables_.factors[place_in_slices(c, triangle_size(dim), j)] = equations.factor()[j];

    // The gradients of the chart's coordinates. On a surface they are the dual basis of the
    // tangents.
    std::array<Point, 3> duals = chart.rows;
    if (space_.mesh.is_surface) {
      const std::array<Point, dim> tangents = equations.tangents(stencil, chart);
      const Point normal = cross(tangents[0], tangents[1]);
      duals[0] = (1 / dot(normal, normal)) * cross(tangents[1], normal);
      duals[1] = (1 / dot(normal, normal)) * cross(normal, tangents[0]);
      normals_[c] = (1 / norm(normal)) * normal;
    }
    for (int j = 0; j < tables_.axes * dim; ++j)
      tables_.to_gradient[place_in_slices(c, tables_.axes * dim, j)] = duals[j % dim][j / dim];
    return static_cast<Index>(stencil.size());
  }

  // Padding names the centre itself, so that it adds nothing.
  [[nodiscard]] Rows padded_rows(std::vector<Index> sizes) const {
    Rows rows(std::move(sizes), 0);
    for_each_index(tables_.centres.size(), [&](std::size_t c) {
      for (std::size_t e = rows[c][0]; e < rows.slice_end(c); e += Rows::slice)
        rows.columns[e] = tables_.centres[c];
    });
    return rows;
  }

  void list_stencils(std::vector<Index> sizes) {
    Rows& rows = tables_.stencil = padded_rows(std::move(sizes));
    for (int k = 0; k < tables_.dimension; ++k)
      tables_.stencil_points.emplace_back(rows.columns.size(), 1);
    for_each_centre([&](std::size_t c) {
      if (degrees_[c] == 0) return;
      thread_local std::vector<Offset> stencil;
      stencils_.collect(tables_.centres[c], rings_[c], stencil);
      for (std::size_t j = 0; j < stencil.size(); ++j) {
        rows.columns[rows[c][j]] = stencil[j].node;
        const Point x = charts_[c](stencil[j].vector);
        for (int k = 0; k < tables_.dimension; ++k) tables_.stencil_points[k][rows[c][j]] = x[k];
      }
    });
  }

  // On a surface, that of the cubic curve which is tangential at both ends. Each end would project
  // the middle of the chord onto another point of the surface.
  [[nodiscard]] Point middle_of(std::size_t from, std::size_t to, const Point& edge) const {
    const Point& here = normals_[from];
    const Point& there = normals_[to];
    return 0.5 * edge + 0.125 * (dot(there, edge) * there - dot(here, edge) * here);
  }

  void list_edges() {
    std::vector<Index> sizes(tables_.centres.size());
    for_each_centre([&](std::size_t c) {
      sizes[c] = static_cast<Index>(stencils_.neighbours(tables_.centres[c]).size());
    });
    Rows& rows = tables_.edges = padded_rows(std::move(sizes));
    for (int k = 0; k < tables_.dimension; ++k) tables_.middles.emplace_back(rows.columns.size());
    for_each_centre([&](std::size_t c) {
      std::size_t j = 0;
      for (const auto& [other, edge] : stencils_.neighbours(tables_.centres[c])) {
        const std::size_t e = rows[c][j++];
        rows.columns[e] = other;
        if (centre_of_[other] < 0) continue;
        const Point x = charts_[c](middle_of(c, centre_of_[other], edge));
        for (int k = 0; k < tables_.dimension; ++k) tables_.middles[k][e] = x[k];
      }
    });
    tables_.reverse.resize(space_.neighbours.columns.size());
    std::iota(tables_.reverse.begin(), tables_.reverse.end(), 0);
    for_each_index(space_.nodes(), [&](std::size_t i) {
      for (const std::size_t e : rows[i])
        tables_.reverse[e] =
            static_cast<Index>(rows.find(centre_of_[rows.columns[e]], static_cast<Index>(i)));
    });
  }

  const SimplexSpace& space_;
  Stencils stencils_;
  FitTables& tables_;
  std::vector<std::uint8_t>& degrees_;
  // For each node that the rank holds, or -1.
  std::vector<Index> centre_of_;
  std::vector<Chart> charts_;
  std::vector<int> rings_;
  // Those of the fitted surface, and else 0.
  std::vector<Point> normals_;
};

}  // namespace

CubicFits::CubicFits(const SimplexSpace& space) : space_(space) {
  require_memory(static_cast<double>(space.whole.nodes) * share_of_machine() *
                     bytes_with_fits.at(space.cell_dimension() - 2),
                 fmt::format("order 4 on {} nodes", space.whole.nodes),
                 "Use larger cells, or set Scheme/Order = 2.");
  const FitAssembler assembler(space, tables_, degrees_);
  rises_.resize(tables_.edges.columns.size());
  for (std::size_t c = 0; c < degrees_.size(); ++c) {
    if (degrees_[c] == 0 && tables_.edges[c].size() > 0) unfitted_.push_back(static_cast<Index>(c));
  }
}

void CubicFits::fit(const Field& u, Coordinates& gradients) {
  for_chunks(tables_.centres.size(), block_size, [&](std::size_t begin, std::size_t end) {
    VectorBlock block;
    fit_centres(tables_, u.data(), begin, end, block, rises_.data());
    for (int axis = 0; axis < tables_.axes && begin < space_.nodes(); ++axis)
      std::copy_n(block.axes[axis].begin(), std::min(end, space_.nodes()) - begin,
                  &gradients[axis][begin]);
  });
  for (const Index c : unfitted_) {
    for (const std::size_t e : tables_.edges[c])
      rises_[e] = (u[tables_.edges.columns[e]] - u[tables_.centres[c]]) / 2;
  }
}

void CubicFits::sum_on_edges(const Field& u, const std::vector<double>& weights, std::size_t begin,
                             std::size_t end, EdgeSums& sums) const {
  sum_fits_on_edges(tables_, u.data(), rises_.data(), weights.data(), begin, end, sums);
  for (Block* sum : {&sums.differences, &sums.jumps}) {
    for (std::size_t i = begin; i < end; ++i) (*sum)[i - begin] /= space_.lumped_mass[i];
  }
}

}  // namespace hjsolve::p1
