#include "hjsolve/io/elements/split.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "hjsolve/base/error.h"
#include "hjsolve/base/lists.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

using Triangle = std::array<Index, 3>;
// The nodes of a quadrilateral facet, in increasing order.
using Face = std::vector<Index>;

// The cone from a corner is kept while its least tetrahedron has this share of the volume of the
// least one in the cone from the centre. In a cube the share is 2, and in a flat one 0.
constexpr double least_volume_share = 0.2;

constexpr Index new_node = -1;

Face face_of(std::vector<Index> ring) {
  std::sort(ring.begin(), ring.end());
  return ring;
}

bool needs_cone(const Element& element) {
  return dimension_of(element.shape) == 3 && element.shape != Shape::Tetrahedron;
}

class Splitter {
 public:
  Splitter(ElementMesh& mesh, Diagonals diagonals)
      : mesh_(mesh),
        conforming_(diagonals == Diagonals::Conforming),
        plane_(mesh.dimension() < 3),
        curved_(is_curved_surface(mesh)) {}

  void operator()(const Element& element, std::vector<Element>& parts) {
    const int dimension = dimension_of(element.shape);
    if (element.shape == simplex_of(dimension)) return parts.push_back(element);
    element_ = &element;
    if (plane_ || dimension == 3) shapes_.insert(element.shape);
    if (dimension == 2) {
      std::vector<Triangle> triangles;
      cut({0, 1, 2, 3}, triangles);
      for (const auto& [a, b, c] : triangles)
        parts.push_back({Shape::Triangle, {a, b, c}, element.tag});
      return;
    }
    const std::vector<Triangle> triangles = surface();
    const Index apex = choose_apex(triangles);
    for (const auto& [a, b, c] : triangles) {
      if (a != apex && b != apex && c != apex)
        parts.push_back({Shape::Tetrahedron, {a, b, c, apex}, element.tag});
    }
  }

  // A cell that is thinner than it is warped, as in a boundary layer, can be split only if the
  // diagonals of its two large faces run alike. Turning one may oblige the neighbour to turn its
  // next. No diagonal is turned twice, so this ends.
  void turn_diagonals() {
    const std::vector<Element>& elements = mesh_.elements;
    std::vector<Index> pending;
    for (std::size_t e = 0; e < elements.size(); ++e) {
      element_ = &elements[e];
      if (needs_cone(*element_) && !can_split()) pending.push_back(static_cast<Index>(e));
    }
    if (pending.empty()) return;
    const Lists around(mesh_.nodes.size(), [&](const auto& add) {
      for (std::size_t e = 0; e < elements.size(); ++e) {
        if (!needs_cone(elements[e])) continue;
        for (int k = 0; k < corners_of(elements[e].shape); ++k) add(elements[e].corners[k], e);
      }
    });
    while (!pending.empty()) {
      element_ = &elements[pending.back()];
      pending.pop_back();
      for (const Face& face : turn_fewest())
        pending.insert(pending.end(), around[face[0]].begin(), around[face[0]].end());
    }
  }

  void add_notes() {
    if (shapes_.erase(Shape::Quadrilateral) > 0)
      mesh_.notes.emplace_back("Each quadrilateral was split into two triangles.");
    if (shapes_.empty()) return;
    std::vector<std::string> names;
    for (const Shape shape : shapes_) {
      names.emplace_back(shape == Shape::Pyramid ? "pyramids"
                         : shape == Shape::Prism ? "prisms"
                                                 : "hexahedra");
    }
    mesh_.notes.push_back(fmt::format(
        "The {} were split into tetrahedra{}.", join(names, " and "),
        centres_.empty() ? ""
                         : fmt::format("; {} warped ones got a node inside", centres_.size())));
  }

 private:
  [[nodiscard]] const Point& at(Index node) const { return mesh_.nodes[node]; }

  // The slope is irrational, so that corners of a regular mesh do not tie.
  [[nodiscard]] double height(Index node) const {
    const double z = plane_ && !curved_ ? 0 : at(node)[2];
    return at(node)[0] + std::sqrt(2.0) * at(node)[1] + std::sqrt(3.0) * z;
  }

  template <typename Nodes>
  [[nodiscard]] auto lowest(Nodes first, Nodes last) const {
    const auto rank = [&](Index node) {
      if (conforming_) return std::pair(height(node), node);
      const bool is_opposite = element_->shape == Shape::Hexahedron && node == element_->corners[6];
      return std::pair(node == element_->corners[0] ? 0.0 : is_opposite ? 1.0 : 2.0, node);
    };
    return std::min_element(first, last, [&](Index a, Index b) { return rank(a) < rank(b); });
  }

  // The Delaunay diagonal joins the two corners whose angles add up to more than pi. On a tie it
  // starts from the lowest corner.
  [[nodiscard]] bool prefers_other_diagonal(const std::vector<Index>& quadrilateral) const {
    const auto corner = [&](int k) { return at(quadrilateral[k % 4]); };
    const Point area = cross(corner(2) - corner(0), corner(3) - corner(1));
    const auto along_normal = [&](const Point& vector) {
      return curved_ ? dot(vector, area) / norm(area) : area[2] < 0 ? -vector[2] : vector[2];
    };
    const auto angle = [&](int k) {
      const Point next = corner(k + 1) - corner(k);
      const Point previous = corner(k + 3) - corner(k);
      return pi - std::atan2(along_normal(cross(next, previous)), -dot(next, previous));
    };
    const double excess = angle(1) + angle(3) - pi;
    if (std::abs(excess) > 1e-6) return excess > 0;
    return (lowest(quadrilateral.begin(), quadrilateral.end()) - quadrilateral.begin()) % 2 == 1;
  }

  // Some programs write a triangle as a quadrilateral with a repeated corner, and a prism as such a
  // hexahedron. Repeats are dropped here.
  [[nodiscard]] std::vector<Index> ring_of(const std::vector<int>& facet) const {
    std::vector<Index> ring;
    for (std::size_t k = 0; k < facet.size(); ++k) {
      const Index node = element_->corners[facet[k]];
      if (node != element_->corners[facet[(k + 1) % facet.size()]]) ring.push_back(node);
    }
    return ring;
  }

  void cut(const std::vector<int>& facet, std::vector<Triangle>& triangles) const {
    std::vector<Index> ring = ring_of(facet);
    if (ring.size() == 4) {
      const auto start = plane_ && conforming_
                             ? ring.begin() + (prefers_other_diagonal(ring) ? 1 : 0)
                             : lowest(ring.begin(), ring.end());
      std::rotate(ring.begin(), start, ring.end());
      if (!turned_.empty() && turned_.count(face_of(ring)) > 0)
        std::rotate(ring.begin(), ring.begin() + 1, ring.end());
    }
    for (std::size_t k = 2; k < ring.size(); ++k)
      triangles.push_back({ring[0], ring[k - 1], ring[k]});
  }

  [[nodiscard]] std::vector<Triangle> surface() const {
    std::vector<Triangle> triangles;
    for (const std::vector<int>& facet : facets_of(element_->shape)) cut(facet, triangles);
    return triangles;
  }

  // Six times the volume of the least tetrahedron in the cone from `apex`, over the triangles that
  // do not hold the node `skipped`. It is negative if the cone is folded.
  [[nodiscard]] double least_volume(const std::vector<Triangle>& triangles, const Point& apex,
                                    Index skipped) const {
    Interval volumes{infinity, -infinity};
    for (const auto& [a, b, c] : triangles) {
      if (a == skipped || b == skipped || c == skipped) continue;
      const double volume = dot(cross(at(b) - at(a), at(c) - at(a)), apex - at(a));
      volumes = {std::min(volumes.lower, volume), std::max(volumes.upper, volume)};
    }
    return std::max(volumes.lower, -volumes.upper);
  }

  [[nodiscard]] std::vector<Index> distinct_corners() const {
    std::vector<Index> corners(element_->corners.begin(),
                               element_->corners.begin() + corners_of(element_->shape));
    sort_unique(corners);
    return corners;
  }

  [[nodiscard]] Point centre_of(const std::vector<Index>& corners) const {
    Point centre{};
    for (const Index node : corners)
      centre = centre + (1 / static_cast<double>(corners.size())) * at(node);
    return centre;
  }

  // Whether the diagonal of each facet that holds the corner starts there.
  [[nodiscard]] bool starts_diagonals(Index corner) const {
    for (const std::vector<int>& facet : facets_of(element_->shape)) {
      std::vector<Triangle> halves;
      cut(facet, halves);
      const auto holds = [&](const Triangle& half) {
        return std::count(half.begin(), half.end(), corner);
      };
      if (halves.size() == 2 && holds(halves[0]) != holds(halves[1])) return false;
    }
    return true;
  }

  // The apex of a cone that fills the cell: a corner, or else `new_node` for the centre.
  [[nodiscard]] std::optional<Index> find_apex(const std::vector<Triangle>& triangles) const {
    std::vector<Index> corners = distinct_corners();
    std::iter_swap(corners.begin(), lowest(corners.begin(), corners.end()));
    if (!conforming_) return corners.front();
    const double from_centre = least_volume(triangles, centre_of(corners), new_node);
    for (const Index corner : corners) {
      if (least_volume(triangles, at(corner), corner) >
              least_volume_share * std::max(from_centre, 0.0) &&
          ((turned_.empty() && corner == corners.front()) || starts_diagonals(corner)))
        return corner;
    }
    return from_centre > 0 ? std::optional(new_node) : std::nullopt;
  }

  [[nodiscard]] bool can_split() const { return find_apex(surface()).has_value(); }

  // Turns the fewest diagonals that let the cell be split, if any do, and returns their faces.
  std::vector<Face> turn_fewest() {
    std::vector<Face> free;
    for (const std::vector<int>& facet : facets_of(element_->shape)) {
      Face face = face_of(ring_of(facet));
      if (face.size() == 4 && turned_.count(face) == 0) free.push_back(std::move(face));
    }
    for (std::size_t count = 0; count <= free.size(); ++count) {
      std::vector<int> is_chosen(free.size());
      std::fill_n(is_chosen.begin(), count, 1);
      do {
        std::vector<Face> chosen;
        for (std::size_t k = 0; k < free.size(); ++k) {
          if (is_chosen[k] == 1) chosen.push_back(free[k]);
        }
        turned_.insert(chosen.begin(), chosen.end());
        if (can_split()) return chosen;
        for (const Face& face : chosen) turned_.erase(face);
      } while (std::prev_permutation(is_chosen.begin(), is_chosen.end()));
    }
    return {};
  }

  Index choose_apex(const std::vector<Triangle>& triangles) {
    const std::optional<Index> apex = find_apex(triangles);
    if (apex && *apex != new_node) return *apex;
    const std::vector<Index> corners = distinct_corners();
    const Point centre = centre_of(corners);
    if (!apex) {
      throw InputError(
          fmt::format("element {}, at {}, is flat, folded or too warped to be split into "
                      "tetrahedra. Mesh that place more finely, or with tetrahedra.",
                      element_->tag, describe(centre, 3)));
    }
    // A cell that the file lists twice gets one centre.
    const auto [entry, is_new] = centres_.emplace(corners, static_cast<Index>(mesh_.nodes.size()));
    if (is_new) {
      mesh_.nodes.push_back(centre);
      if (!mesh_.node_values.empty()) {
        double sum = 0;
        for (const Index node : corners) sum += mesh_.node_values[node];
        mesh_.node_values.push_back(sum / static_cast<double>(corners.size()));
      }
    }
    return entry->second;
  }

  ElementMesh& mesh_;
  bool conforming_;
  bool plane_;
  bool curved_;
  const Element* element_ = nullptr;
  std::set<Shape> shapes_;
  // Their diagonals do not start at the lowest corner.
  std::set<Face> turned_;
  std::map<std::vector<Index>, Index> centres_;
};

}  // namespace

void split_into_simplices(ElementMesh& mesh, Diagonals diagonals) {
  const auto is_simplex = [](const Element& e) {
    return e.shape == simplex_of(dimension_of(e.shape));
  };
  if (std::all_of(mesh.elements.begin(), mesh.elements.end(), is_simplex)) return;
  Splitter splitter(mesh, diagonals);
  if (diagonals == Diagonals::Conforming) splitter.turn_diagonals();
  divide_elements(
      mesh, [&](const Element& element, std::vector<Element>& parts) { splitter(element, parts); });
  if (!mesh.has_values()) splitter.add_notes();
}

}  // namespace hjsolve
