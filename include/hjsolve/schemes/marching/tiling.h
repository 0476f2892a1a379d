// An order of a grid's nodes in which a front touches few pages of memory.
//
// In the grid's own order each row that a front crosses lies on another page, and finding the pages
// then takes longer than the arithmetic. Here the nodes lie in small tiles, and in Morton's order
// within each.
#pragma once

#include <vector>

#include "hjsolve/base/parallel.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve::marching {

class Tiling {
 public:
  /// An axis may be read this many places beyond each end. A periodic one goes round.
  static constexpr int margin = 2;

  /// A tile holds at most 2^`tile_bits` nodes.
  Tiling(const Grid& grid, int tile_bits);

  /// A node's index is the sum of these over the axes, each at the node's place.
  [[nodiscard]] const std::size_t* offsets(int axis) const {
    return offsets_[axis].data() + margin;
  }

  /// One more than the greatest index. The tiles at the upper sides are not full.
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Calls `visit(node, index)` for each node of the grid, from several threads.
  template <typename Visit>
  void for_nodes(const Visit& visit) const {
    const std::size_t* const along = offsets(0);
    const std::size_t row = grid_[0].nodes();
    const std::size_t layers = tile_side * grid_.stride(std::max(grid_.dimension() - 1, 1));
    for_chunks(grid_.nodes(), layers, [&, along, row](std::size_t begin, std::size_t end) {
      // A whole row would touch many pages at one offset, which the cache cannot hold together.
      for (std::size_t first = begin; first < end; first += tile_side * row) {
        const std::size_t rows = std::min(tile_side, (end - first) / row);
        std::array<std::size_t, tile_side> bases{};
        for (std::size_t j = 0; j < rows; ++j) {
          for (int k = 1; k < grid_.dimension(); ++k)
            bases[j] += offsets(k)[grid_.place(first + j * row, k)];
        }
        const Visit own = visit;
        for (std::size_t left = 0; left < row; left += tile_side) {
          const std::size_t right = std::min(left + tile_side, row);
          for (std::size_t j = 0; j < rows; ++j) {
            for (std::size_t i = left; i < right; ++i)
              own(first + j * row + i, bases[j] + along[i]);
          }
        }
      }
    });
  }

 private:
  /// The nodes along each side of a tile in the plane.
  static constexpr std::size_t tile_side = 16;

  const Grid& grid_;
  std::vector<std::vector<std::size_t>> offsets_;
  std::size_t size_ = 0;
};

/// How many bits hold each place along the axis.
int bits_of_places(const Axis& axis);

}  // namespace hjsolve::marching
