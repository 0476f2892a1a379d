// A copy of a rank's block with a margin on all sides, corners included, so that every neighbour of
// a node lies at a fixed distance in memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>
#include "hjsolve/spaces/grid/patch.h"
#include "hjsolve/spaces/grid/stencil.h"

namespace hjsolve {

class PaddedField {
 public:
  /// Beyond a wall or a confined side the values are mirrored. Beyond the others they are reflected
  /// through the value on the side, which continues a plane. No margin may exceed the cells of its
  /// axis, and `block` must outlive this object.
  PaddedField(const Grid& block, Closures closures, const Patch::Margins& margins);

  /// All ranks must call it.
  void fill(const Field& u);

  [[nodiscard]] std::ptrdiff_t stride(int axis) const { return strides_[axis]; }

  /// Calls `body(done, count, values)` for each stretch of the nodes `first`, ... that lies in one
  /// row. `done` nodes come before the stretch, and `values` points at its first value.
  template <typename Body>
  void for_rows(std::size_t first, std::size_t count, const Body& body) const {
    for (std::size_t done = 0; done < count;) {
      const double* values = values_.data();
      for (int axis = 0; axis < block_.dimension(); ++axis)
        values += (block_.place(first + done, axis) + margins_[axis]) * strides_[axis];
      const std::size_t run =
          std::min(count - done, block_[0].nodes() - block_.place(first + done, 0));
      body(done, run, values);
      done += run;
    }
  }

 private:
  void copy(const Patch& patch);
  void continue_beyond(Side side);

  const Grid& block_;
  Closures closures_;
  Patch::Margins margins_;
  std::array<std::ptrdiff_t, max_dimension + 1> strides_{1};
  std::vector<double> values_;
  /// For each padded place along each axis, its place in the patch, or -1 beyond a side.
  std::array<std::vector<std::ptrdiff_t>, max_dimension> sources_;
};

}  // namespace hjsolve
