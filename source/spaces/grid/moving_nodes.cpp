#include "hjsolve/spaces/grid/moving_nodes.h"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/grid/partition.h"

namespace hjsolve {
namespace {

// One turn of a compiled loop, so that a run of whole segments leaves it no remainder.
constexpr std::size_t segment = 16;
// The bits of a mark. A segment that moves is read too.
constexpr std::uint8_t is_read = 1;
constexpr std::uint8_t moves = 2;
// Above this share of the nodes, the tiles with their long blocks are the faster.
constexpr double most_moving_share = 0.6;

}  // namespace

std::size_t MovingNodes::segments() const {
  return (stencil_.grid()[0].nodes() + segment - 1) / segment;
}

// Changes can come in there, from another rank or from prescribed values.
bool MovingNodes::is_driven(Side side) const {
  const Axis& axis = stencil_.grid()[side.axis];
  return stencil_.closure(side) == Closure::Dirichlet ||
         (axis.is_cut() && (axis.periodic || !axis.has_end(side.upper)));
}

// Marks the surroundings, along the row, of each node that differs from its next neighbour along
// some axis.
void MovingNodes::mark_row(const double* u, std::size_t row, int stages) {
  const Grid& grid = stencil_.grid();
  const auto length = static_cast<std::ptrdiff_t>(grid[0].nodes());
  const double* const values = u + row * length;
  std::uint8_t* const marks = &marks_[row * segments()];
  std::fill_n(marks, segments(), 0);
  const auto mark = [&](std::ptrdiff_t first, std::ptrdiff_t last) {
    for (const int reach : {stages, stages + max_radius}) {
      const std::uint8_t kind = reach == stages ? moves | is_read : is_read;
      for (const std::ptrdiff_t shift : {std::ptrdiff_t{0}, -length, length}) {
        const std::ptrdiff_t from = std::max<std::ptrdiff_t>(first - reach + shift, 0);
        const std::ptrdiff_t to = std::min(last + reach + shift, length - 1);
        for (std::size_t s = from / segment; from <= to && s <= to / segment; ++s) marks[s] |= kind;
        if (!grid[0].periodic) break;
      }
    }
  };
  const auto mark_differences = [&](const double* others, std::ptrdiff_t count) {
    if (std::memcmp(values, others, count * sizeof(double)) == 0) return;
    for (std::ptrdiff_t begin = 0; begin < count; begin += segment) {
      std::ptrdiff_t first = begin;
      std::ptrdiff_t last = std::min<std::ptrdiff_t>(begin + segment, count) - 1;
      if (std::memcmp(values + first, others + first, (last + 1 - first) * sizeof(double)) == 0)
        continue;
      while (first < last && values[first] == others[first]) ++first;
      while (first < last && values[last] == others[last]) --last;
      mark(first, last);
    }
  };
  for (int axis = 1; axis < grid.dimension(); ++axis) {
    const std::size_t place = grid.place(row * length, axis);
    const bool is_last = place + 1 == grid[axis].nodes();
    if ((place == 0 && is_driven({axis, false})) || (is_last && is_driven({axis, true})))
      return mark(0, length - 1);
    if (!is_last) {
      mark_differences(values + grid.stride(axis), length);
    } else if (grid[axis].periodic) {
      mark_differences(values - place * grid.stride(axis), length);
    }
  }
  mark_differences(values + 1, length - 1);
  if (is_driven({0, false})) mark(0, 0);
  if (is_driven({0, true}) || (grid[0].periodic && values[length - 1] != values[0]))
    mark(length - 1, length - 1);
}

void MovingNodes::widen(int axis, int stages) {
  const Grid& grid = stencil_.grid();
  const std::size_t run = grid.stride(axis) / grid[0].nodes() * segments();
  const auto nodes = static_cast<std::ptrdiff_t>(grid[axis].nodes());
  const std::size_t period = run * nodes;
  scratch_ = marks_;
  const auto spread = [](const std::uint8_t* from, std::size_t count, std::uint8_t kept,
                         std::uint8_t* to) {
    for (std::size_t i = 0; i < count; ++i) to[i] |= from[i] & kept;
  };
  for (std::size_t start = 0; start < marks_.size(); start += period) {
    const std::uint8_t* const from = &scratch_[start];
    std::uint8_t* const to = &marks_[start];
    for (int distance = 1; distance <= stages + max_radius && distance < nodes; ++distance) {
      const std::uint8_t kept = distance <= stages ? moves | is_read : is_read;
      const std::size_t shift = distance * run;
      spread(from + shift, period - shift, kept, to);
      spread(from, period - shift, kept, to + shift);
      if (!grid[axis].periodic) continue;
      spread(from, shift, kept, to + period - shift);
      spread(from + period - shift, shift, kept, to);
    }
  }
}

std::size_t MovingNodes::collect(std::uint8_t kind, std::vector<Run>& runs) const {
  const std::size_t length = stencil_.grid()[0].nodes();
  const std::size_t per_row = segments();
  const std::uint8_t* const begin = marks_.data();
  std::size_t total = 0;
  runs.clear();
  for (std::size_t s = 0; s < marks_.size();) {
    const void* const found = std::memchr(begin + s, kind, marks_.size() - s);
    if (found == nullptr) break;
    s = static_cast<const std::uint8_t*>(found) - begin;
    const std::size_t row = s / per_row;
    const std::size_t place = s % per_row * segment;
    const std::size_t end = std::min(s + block_size / segment, (row + 1) * per_row);
    std::size_t count = 0;
    for (; s < end && marks_[s] == kind; ++s) count += segment;
    total += runs.emplace_back(Run{row * length + place, std::min(count, length - place)}).count;
  }
  return total;
}

void MovingNodes::find(const Field& u, int stages) {
  const Grid& grid = stencil_.grid();
  const std::size_t length = grid[0].nodes();
  // The values beyond a Dirichlet side are made from `least_block` nodes, which must all be read.
  stages = std::max(stages, static_cast<int>(least_block) - 1 - max_radius);
  marks_.resize(grid.nodes() / length * segments());
  for_chunks(grid.nodes(), length,
             [&](std::size_t first, std::size_t) { mark_row(u.data(), first / length, stages); });
  for (int axis = 1; axis < grid.dimension(); ++axis) widen(axis, stages);
  size_ = collect(moves | is_read, moving_);
  has_all_ = static_cast<double>(size_) > most_moving_share * static_cast<double>(grid.nodes());
  if (!has_all_) collect(is_read, margin_);
}

double share_at_rest(const Stencil& stencil, const Field& u) {
  const Grid& grid = stencil.grid();
  stencil.exchange(u.data(), 1);
  std::atomic<std::size_t> total = 0;
  Tiles(grid).for_blocks([&](std::size_t /*tile*/, std::size_t first, std::size_t count) {
    std::array<Block, 2 * max_radius + 1> scratch;
    std::array<const double*, 2 * max_radius + 1> rows{};
    Block rises{};
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      stencil.gather(u.data(), first, count, axis, 1, scratch, rows.data());
      for (std::size_t i = 0; i < count; ++i)
        rises[i] += std::abs(rows[max_radius + 1][i] - rows[max_radius][i]);
    }
    total += std::count(rises.begin(), rises.begin() + static_cast<std::ptrdiff_t>(count), 0.0);
  });
  return sum_over_ranks(static_cast<double>(total)) / static_cast<double>(grid.whole().nodes());
}

}  // namespace hjsolve
