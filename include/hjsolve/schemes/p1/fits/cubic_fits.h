// At each node i, the cubic P_i through u_i that fits the nodes k around it by least squares:
//
//   sum_k ((P_i(X_k) - u_k) / |X_k - X_i|^2)^2 is least.
//
// The nodes are two rings of neighbours, or three where two do not determine a cubic well. Where
// three do not either, the degree is lower. The normal equations are factored once. Each fit then
// forms its right side anew, which takes less memory than a matrix for each coefficient would.
#pragma once

#include "hjsolve/spaces/simplex/simplex_space.h"

namespace hjsolve::p1 {

/// The layers of cells that a rank must hold around its own, to fit at its nodes' neighbours too.
inline constexpr int layers_for_fits = 4;

/// What the kernels read. A centre is a node with a fit: the owned ones, and from the next slice of
/// rows on, their neighbours of other ranks. Coordinates are those of the centre's `Chart`.
struct FitTables {
  int dimension = 2;
  int axes = 2;
  /// The node of each centre. Their number is a multiple of `Rows::slice`.
  std::vector<Index> centres;
  /// The nodes that each is fitted to, and their coordinates.
  Rows stencil;
  Coordinates stencil_points;
  /// Slice by slice and row by row, Cholesky's factor with the inverse on its diagonal. That is 0
  /// for a monomial that the fit leaves out.
  std::vector<double> factors;
  /// Slice by slice and axis by axis, the matrix that turns linear coefficients into the gradient.
  std::vector<double> to_gradient;
  /// The neighbours of each, and the coordinates of the edges' middles. The rows of the owned nodes
  /// are those of the space.
  Rows edges;
  Coordinates middles;
  /// For each edge of an owned node, its entry in the row of its other end.
  std::vector<Index> reverse;
};

class CubicFits {
 public:
  /// The space must outlive the fits.
  explicit CubicFits(const SimplexSpace& space);

  /// The degree of the fit at an owned node. It is 0 on a crease of a surface.
  [[nodiscard]] int degree(std::size_t node) const { return degrees_[node]; }

  /// Fits `u`, and writes the gradients at the owned nodes.
  void fit(const Field& u, Coordinates& gradients);

  /// Sums over the edges ik of a node.
  struct EdgeSums {
    /// Of d_ik / m_i times u_k - u_i, and times the jump P_k - P_i at the edge's middle.
    Block differences;
    Block jumps;
    /// Of the jump's size, and of the distance between P_i and the P1 function there.
    Block jump_sizes;
    Block bend_sizes;
  };

  /// For the latest fit of `u`, at the owned nodes begin, ..., end - 1. Those start a slice of rows
  /// and are at most a block. Safe to call from several threads.
  void sum_on_edges(const Field& u, const std::vector<double>& weights, std::size_t begin,
                    std::size_t end, EdgeSums& sums) const;

 private:
  const SimplexSpace& space_;
  FitTables tables_;
  std::vector<std::uint8_t> degrees_;
  /// The centres of degree 0, at which the P1 function stands for the fit.
  std::vector<Index> unfitted_;
  /// P_i - u_i at the middle of each edge.
  std::vector<double> rises_;
};

}  // namespace hjsolve::p1
