#include "hjsolve/spaces/grid/stencil.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include "hjsolve/spaces/grid/partition.h"

namespace hjsolve {
namespace {

using Offset = std::ptrdiff_t;

constexpr int degree = 4;
// Two more nodes than the polynomial needs show whether u is smooth.
constexpr int extrapolated_from = degree + 3;

static_assert(extrapolated_from <= least_block);

double minmod(double a, double b, double c) {
  return std::max(std::min({a, b, c}), 0.0) + std::min(std::max({a, b, c}), 0.0);
}

template <typename Value>
double straight_on(const Value* edge, Offset inward, int distance) {
  return *edge + distance * (*edge - edge[inward]);
}

template <typename Value>
double extrapolated(const Value* edge, Offset inward, int distance) {
  using Row = std::array<double, extrapolated_from>;
  std::array<Row, degree + 1> differences{};
  for (int j = 0; j < extrapolated_from; ++j) differences[0][j] = edge[j * inward];
  std::array<double, degree + 1> largest{};
  for (int order = 1; order <= degree; ++order) {
    for (int j = 0; j + order < extrapolated_from; ++j) {
      differences[order][j] = differences[order - 1][j] - differences[order - 1][j + 1];
      largest[order] = std::max(largest[order], std::abs(differences[order][j]));
    }
  }
  // At a kink or a jump, differences grow with their order. A limited slope then takes the place of
  // the polynomial.
  if (largest[4] > largest[2] / 3) {
    return *edge +
           distance * minmod(differences[1][0], 2 * differences[1][1], 2 * differences[1][2]);
  }
  double value = *edge;
  double binomial = 1;
  for (int order = 1; order <= degree; ++order) {
    binomial = binomial * (distance + order - 1) / order;
    value += binomial * differences[order][0];
  }
  return value;
}

}  // namespace

std::vector<Side> Stencil::open_sides() const {
  std::vector<Side> found;
  for (int axis = 0; axis < grid_.dimension(); ++axis) {
    for (const bool upper : {false, true}) {
      const Closure kind = closure({axis, upper});
      if (kind == Closure::Open || kind == Closure::AwayFromZero) found.push_back({axis, upper});
    }
  }
  return found;
}

bool Stencil::is_cut(Side side) const {
  const Axis& axis = grid_[side.axis];
  return axis.is_cut() && (axis.periodic || !axis.has_end(side.upper));
}

void Stencil::exchange(const double* u, int radius, int axis) const {
  if (!grid_[axis].is_cut()) return;
  auto& [outgoing, incoming] = transfers_;
  outgoing.clear();
  incoming.clear();
  for (const bool upper : {false, true}) {
    if (!is_cut({axis, upper})) continue;
    std::vector<double>& out = sent_[upper];
    out.clear();
    for (int depth = 0; depth < radius; ++depth) {
      for_layer(grid_, axis, upper ? grid_[axis].nodes() - 1 - depth : depth,
                [&](std::size_t node, std::size_t run) {
                  out.insert(out.end(), u + node, u + node + run);
                });
    }
    std::vector<double>& in = received_[axis][upper];
    in.resize(std::max(in.size(), out.size()));
    const int other = grid_.lattice().place(axis) + (upper ? 1 : -1);
    outgoing.push_back({other, upper ? 1 : 0, out.data(), out.size()});
    incoming.push_back({other, upper ? 0 : 1, in.data(), out.size()});
  }
  grid_.lattice().exchange(axis, outgoing, incoming);
}

void Stencil::exchange(const double* u, int radius) const {
  for (int axis = 0; axis < grid_.dimension(); ++axis) exchange(u, radius, axis);
}

std::size_t Stencil::halo() const {
  std::size_t count = 0;
  for (const auto& [lower, upper] : received_) count += lower.size() + upper.size();
  return count;
}

template <typename Value>
void Stencil::gather(const Value* u, std::size_t first, std::size_t count, int axis, int radius,
                     std::array<BlockOf<Value>, 2 * max_radius + 1>& scratch,
                     const Value** rows) const {
  const std::size_t stride = grid_.stride(axis);
  const std::size_t period = grid_.stride(axis + 1);
  const std::size_t phase = first % period;
  const bool wraps = grid_[axis].periodic && !grid_[axis].is_cut();
  rows[max_radius] = u + first;
  for (int distance = 1; distance <= radius; ++distance) {
    const std::size_t reach = distance * stride;
    const std::size_t below = max_radius - distance;
    if (phase >= reach && phase + count <= period) {
      rows[below] = u + first - reach;
    } else if (wraps && phase + count <= reach) {
      rows[below] = u + (first + period - reach);
    } else {
      Value* const row = scratch[below].data();
      const std::size_t missing = std::min(count, reach - std::min(reach, first));
      if (missing < count)
        std::copy_n(u + (first + missing - reach), count - missing, row + missing);
      fill_beyond(u, first, count, first - phase, axis, -distance, row);
      rows[below] = row;
    }
    const std::size_t above = max_radius + distance;
    if (phase + count + reach <= period) {
      rows[above] = u + first + reach;
    } else if (wraps && phase + reach >= period && phase + count <= period) {
      rows[above] = u + (first + reach - period);
    } else {
      Value* const row = scratch[above].data();
      if (first + reach < grid_.nodes()) {
        std::copy_n(u + first + reach, std::min(count, grid_.nodes() - first - reach), row);
      }
      fill_beyond(u, first, count, first - phase, axis, distance, row);
      rows[above] = row;
    }
  }
}

// `origin` is the last node up to `first` at which this axis and the faster ones all start.
template <typename Value>
void Stencil::fill_beyond(const Value* u, std::size_t first, std::size_t count, std::size_t origin,
                          int axis, int offset, Value* row) const {
  const bool upper = offset > 0;
  const int reach = std::abs(offset);
  const std::size_t stride = grid_.stride(axis);
  const std::size_t period = grid_.stride(axis + 1);
  const std::size_t nodes = grid_[axis].nodes();
  const Offset inward = upper ? -Offset(stride) : Offset(stride);

  // `ghost(edge, distance, face)` is the value that far beyond `edge`, which is node `face` of its
  // face.
  const std::size_t first_face = origin / nodes;
  const auto fill = [&](const auto& ghost) {
    for (int depth = 0; depth < reach; ++depth) {
      const std::size_t place = upper ? nodes - 1 - depth : depth;
      if (stride == 1) {
        const std::size_t skipped = origin + place < first ? 1 : 0;
        for (std::size_t node = origin + place + skipped * period, face = first_face + skipped;
             node < first + count; node += period, ++face)
          row[node - first] =
              static_cast<Value>(ghost(u + node - depth * inward, reach - depth, face));
        continue;
      }
      for (std::size_t run = origin + place * stride, face = first_face; run < first + count;
           run += period, face += stride) {
        const std::size_t end = std::min(run + stride, first + count);
        for (std::size_t node = std::max(run, first); node < end; ++node) {
          row[node - first] = static_cast<Value>(
              ghost(u + node - depth * inward, reach - depth, face + (node - run)));
        }
      }
    }
  };
  const auto continue_with = [&](const auto& ghost) {
    fill([=](const Value* edge, int distance, std::size_t /*face*/) {
      return ghost(edge, distance);
    });
  };
  const auto copy_layers = [&](const double* layers, std::size_t size) {
    fill([=](const Value* /*edge*/, int distance, std::size_t face) {
      return layers[(distance - 1) * size + face];
    });
  };
  const Closure kind = closure({axis, upper});
  if (is_cut({axis, upper})) {
    copy_layers(received_[axis][upper].data(), grid_.nodes() / nodes);
  } else if (kind == Closure::Periodic) {
    continue_with(
        [=](const Value* edge, int distance) { return edge[Offset(nodes - distance) * inward]; });
  } else if (given_ != nullptr && kind == Closure::Dirichlet) {
    copy_layers((*given_)[axis][upper].data(), 0);
  } else if (given_ != nullptr) {
    continue_with([](const Value* edge, int /*distance*/) { return *edge; });
  } else if (kind == Closure::Wall) {
    continue_with([=](const Value* edge, int distance) { return edge[distance * inward]; });
  } else if (kind == Closure::AwayFromZero) {
    continue_with([=](const Value* edge, int distance) {
      return *edge + distance * std::copysign(*edge - edge[inward], *edge);
    });
  } else if (kind != Closure::Dirichlet || nodes < extrapolated_from) {
    continue_with(
        [=](const Value* edge, int distance) { return straight_on(edge, inward, distance); });
  } else {
    continue_with(
        [=](const Value* edge, int distance) { return extrapolated(edge, inward, distance); });
  }
}

template void Stencil::gather(const double*, std::size_t, std::size_t, int, int,
                              std::array<Block, 2 * max_radius + 1>&, const double**) const;
template void Stencil::gather(const float*, std::size_t, std::size_t, int, int,
                              std::array<SingleBlock, 2 * max_radius + 1>&, const float**) const;

}  // namespace hjsolve
