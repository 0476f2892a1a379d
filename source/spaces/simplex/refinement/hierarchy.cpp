#include "hjsolve/spaces/simplex/refinement/hierarchy.h"

#include <fmt/core.h>

#include <numeric>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"

namespace hjsolve {
namespace {

// Each level has a bit for each of its nodes, in words that a double holds exactly.
constexpr Index bits_per_word = 48;
// What a run holds for each cell while it has two meshes. Fewer than these many always fit.
constexpr double bytes_per_adapted_cell = 900;
constexpr std::size_t unnoticed_cells = 500000;

// An edge as it lies before any shift that both ends have, with the later end last.
std::array<PeriodicImage, 2> unshifted_edge(PeriodicImage a, PeriodicImage b) {
  const unsigned common = a.shifts() & b.shifts();
  a = {a.node(), a.shifts() ^ common};
  b = {b.node(), b.shifts() ^ common};
  return {std::min(a, b), std::max(a, b)};
}

Hierarchy::Marker marker_of(const std::vector<double>& marks) {
  return [&marks, first = std::size_t{0}](const Hierarchy& built, int,
                                          std::vector<std::uint8_t>& is_wanted) mutable {
    for (Index node = 0; node < built.nodes(); ++node) {
      const std::size_t place = first + node / bits_per_word;
      const double word = place < marks.size() ? marks[place] : 0;
      if (word > 0 && word < std::ldexp(1, bits_per_word))
        is_wanted[node] = static_cast<std::uint64_t>(word) >> (node % bits_per_word) & 1U;
    }
    first += (built.nodes() + bits_per_word - 1) / bits_per_word;
  };
}

}  // namespace

Hierarchy::Hierarchy(std::shared_ptr<const RootMesh> root, int levels, const Marker& mark)
    : root_(std::move(root)),
      cells_(1),
      positions_(root_->nodes),
      parents_(positions_.size()),
      levels_(positions_.size()),
      depths_(positions_.size()),
      first_middle_(positions_.size(), -1),
      next_middle_(first_middle_) {
  constexpr std::uint16_t own_corners = 0x8421;
  for (const Cell& cell : root_->mesh.cells) {
    TreeCell& added = cells_[0].emplace_back(TreeCell{{}, own_corners, -1});
    for (int k = 0; k < root_->mesh.corners(); ++k) added.corners[k] = root_->images[cell[k]];
  }
  std::vector<std::uint8_t> is_wanted;
  for (int level = 0; level < levels; ++level) {
    is_wanted.assign(nodes(), 0);
    mark(*this, level, is_wanted);
    if (!set_marks(level, is_wanted)) break;
    divide(level);
  }
}

Hierarchy::Hierarchy(std::shared_ptr<const RootMesh> root, int levels,
                     const std::vector<double>& marks)
    : Hierarchy(std::move(root), levels, marker_of(marks)) {}

bool Hierarchy::set_marks(int level, const std::vector<std::uint8_t>& is_wanted) {
  std::vector<std::uint64_t> words((nodes() + bits_per_word - 1) / bits_per_word);
  bool has_marks = false;
  for (Index node = 0; node < nodes(); ++node) {
    if (is_wanted[node] == 0 || depths_[node] != level) continue;
    ++depths_[node];
    words[node / bits_per_word] |= std::uint64_t{1} << (node % bits_per_word);
    has_marks = true;
  }
  if (has_marks) marks_.insert(marks_.end(), words.begin(), words.end());
  return has_marks;
}

void Hierarchy::divide(int level) {
  const int dimension = root_->mesh.dimension;
  std::size_t count = 0;
  for (TreeCell& cell : cells_[level]) {
    if (std::none_of(cell.corners.begin(), cell.corners.begin() + dimension + 1,
                     [&](PeriodicImage corner) { return is_marked(corner.node(), level); }))
      continue;
    cell.parts = static_cast<Index>(count);
    count += std::size_t{1} << dimension;
  }
  if (count > unnoticed_cells) {
    const std::string what = fmt::format("the {} cells of level {}", count, level + 1);
    const std::string remedy = "Lower Adaptation/Levels, or raise Adaptation/Tolerance.";
    require_memory(static_cast<double>(count) * bytes_per_adapted_cell, what, remedy);
    if (count + nodes() > PeriodicImage::most_nodes)
      throw InputError(what + " are too many. " + remedy);
  }
  std::vector<TreeCell> parts;
  parts.reserve(count);
  for (const TreeCell& cell : cells_[level]) {
    if (cell.parts < 0) continue;
    std::array<PeriodicImage, division_points> points;
    std::copy(cell.corners.begin(), cell.corners.end(), points.begin());
    for (int e = 0; e < edge_count(dimension); ++e)
      points[middle_point(e)] =
          add_middle(points[simplex_edges[e][0]], points[simplex_edges[e][1]], level + 1);
    const std::array<unsigned, division_points> supports = supports_of(cell);
    for (const auto [a, b, c, d] : regular_division_of(cell)) {
      const unsigned all = supports[a] | supports[b] << 4 | supports[c] << 8 | supports[d] << 12;
      parts.push_back(
          {{points[a], points[b], points[c], points[d]}, static_cast<std::uint16_t>(all), -1});
    }
  }
  cells_.push_back(std::move(parts));
}

std::array<unsigned, division_points> Hierarchy::supports_of(const TreeCell& cell) {
  std::array<unsigned, division_points> supports{};
  for (int k = 0; k < 4; ++k) supports[k] = cell.supports >> (4 * k) & 15U;
  for (int e = 0; e < edge_count(3); ++e)
    supports[middle_point(e)] = supports[simplex_edges[e][0]] | supports[simplex_edges[e][1]];
  return supports;
}

const Division& Hierarchy::regular_division_of(const TreeCell& cell) const {
  if (root_->mesh.dimension == 2) return regular_division(2, 0);
  Simplex corners;
  for (int k = 0; k < 4; ++k) corners[k] = position(cell.corners[k]);
  std::array<double, 3> squares{};
  for (int e = 0; e < 3; ++e) {
    const auto [a, b] = simplex_edges[e];
    const auto [c, d] = simplex_edges[5 - e];
    const Point diagonal = (corners[a] - corners[c]) + (corners[b] - corners[d]);
    squares[e] = dot(diagonal, diagonal);
  }
  return regular_division(
      3, static_cast<int>(std::min_element(squares.begin(), squares.end()) - squares.begin()));
}

Point Hierarchy::position(PeriodicImage vertex) const {
  Point point = positions_[vertex.node()];
  for (int axis = 0; vertex.shifts() >> axis != 0; ++axis) {
    if ((vertex.shifts() >> axis & 1U) != 0) point[axis] += root_->periods[axis];
  }
  return point;
}

std::optional<PeriodicImage> Hierarchy::middle(PeriodicImage a, PeriodicImage b) const {
  const auto [earlier, later] = unshifted_edge(a, b);
  for (Index node = first_middle_[later.node()]; node >= 0; node = next_middle_[node]) {
    if (parents_[node][0] == earlier && parents_[node][1] == later)
      return PeriodicImage(node, a.shifts() & b.shifts());
  }
  return std::nullopt;
}

PeriodicImage Hierarchy::add_middle(PeriodicImage a, PeriodicImage b, int level) {
  if (const std::optional<PeriodicImage> known = middle(a, b)) return *known;
  const Index node = nodes();
  const auto [earlier, later] = parents_.emplace_back(unshifted_edge(a, b));
  positions_.push_back(0.5 * (position(earlier) + position(later)));
  levels_.push_back(level);
  const bool may_be_marked = is_marked(a.node(), level - 1) && is_marked(b.node(), level - 1);
  depths_.push_back(static_cast<std::int8_t>(may_be_marked ? level : -1));
  next_middle_.push_back(first_middle_[later.node()]);
  first_middle_[later.node()] = node;
  first_middle_.push_back(-1);
  return {node, a.shifts() & b.shifts()};
}

void Hierarchy::trace_in(const Hierarchy& other, std::vector<Index>& origins) const {
  if (origins.empty()) {
    origins.resize(root_nodes());
    std::iota(origins.begin(), origins.end(), 0);
  }
  for (auto node = static_cast<Index>(origins.size()); node < nodes(); ++node) {
    const auto [a, b] = parents_[node];
    const Index from = origins[a.node()];
    const Index to = origins[b.node()];
    const std::optional<PeriodicImage> found =
        from < 0 || to < 0 ? std::nullopt : other.middle({from, a.shifts()}, {to, b.shifts()});
    origins.push_back(found ? found->node() : -1);
  }
}

}  // namespace hjsolve
