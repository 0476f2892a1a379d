#include "hjsolve/spaces/grid/padded_field.h"

#include <utility>
#include "hjsolve/base/parallel.h"

namespace hjsolve {

PaddedField::PaddedField(const Grid& block, Closures closures, const Patch::Margins& margins)
    : block_(block), closures_(std::move(closures)), margins_(margins) {
  for (int axis = 0; axis < block.dimension(); ++axis)
    strides_[axis + 1] = strides_[axis] * (block[axis].nodes() + 2 * margins[axis]);
  values_.resize(strides_[block.dimension()]);
}

void PaddedField::fill(const Field& u) {
  const Patch patch(block_, u, margins_);
  for (int axis = 0; axis < block_.dimension() && sources_[axis].empty(); ++axis) {
    const auto margin = static_cast<std::ptrdiff_t>(margins_[axis]);
    const auto nodes = static_cast<std::ptrdiff_t>(block_[axis].nodes());
    for (std::ptrdiff_t place = -margin; place < nodes + margin; ++place) {
      const std::optional<std::size_t> node = patch.beside(patch.from_block(0), axis, place);
      sources_[axis].push_back(node ? static_cast<std::ptrdiff_t>(patch.grid().place(*node, axis))
                                    : -1);
    }
  }
  copy(patch);
  for (int axis = 0; axis < block_.dimension(); ++axis) {
    for (const bool upper : {false, true}) continue_beyond({axis, upper});
  }
}

void PaddedField::copy(const Patch& patch) {
  const auto length = static_cast<std::size_t>(strides_[1]);
  const std::size_t rows_per_chunk = 1 + detail::items_per_task / length;
  for_chunks(values_.size(), rows_per_chunk * length, [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; row += length) {
      const double* from = patch.values().data();
      bool is_inside = true;
      for (int axis = 1; axis < block_.dimension() && is_inside; ++axis) {
        const std::ptrdiff_t source = sources_[axis][row % strides_[axis + 1] / strides_[axis]];
        is_inside = source >= 0;
        if (is_inside) from += source * patch.grid().stride(axis);
      }
      if (!is_inside) continue;
      double* const to = &values_[row];
      std::copy_n(from + sources_[0][margins_[0]], block_[0].nodes(), to + margins_[0]);
      for (std::size_t depth = 0; depth < margins_[0]; ++depth) {
        for (const std::size_t place : {depth, length - 1 - depth}) {
          if (sources_[0][place] >= 0) to[place] = from[sources_[0][place]];
        }
      }
    }
  });
}

void PaddedField::continue_beyond(Side side) {
  const std::vector<std::ptrdiff_t>& sources = sources_[side.axis];
  const std::ptrdiff_t depth =
      side.upper ? std::count(sources.end() - margins_[side.axis], sources.end(), -1)
                 : std::count(sources.begin(), sources.begin() + margins_[side.axis], -1);
  const Closure closure = closures_[side.axis][side.upper];
  const bool is_mirror = closure == Closure::Wall || closure == Closure::Confined;
  const std::ptrdiff_t stride = strides_[side.axis];
  const std::ptrdiff_t outward = side.upper ? stride : -stride;
  const std::ptrdiff_t place =
      side.upper ? static_cast<std::ptrdiff_t>(sources.size()) - 1 - depth : depth;
  for (std::size_t slab = 0; depth > 0 && slab < values_.size(); slab += strides_[side.axis + 1]) {
    double* const edge = &values_[slab + place * stride];
    for (std::ptrdiff_t away = outward, k = 0; k < depth; ++k, away += outward) {
      for (std::ptrdiff_t j = 0; j < stride; ++j)
        edge[j + away] = is_mirror ? edge[j - away] : edge[j] + (edge[j] - edge[j - away]);
    }
  }
}

}  // namespace hjsolve
