#include "hjsolve/io/elements/split.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

using Triangle = std::array<Index, 3>;

// The cone from a corner is kept while its least tetrahedron has this share of the volume of the
// least one in the cone from the centre. In a cube the share is 2, and in a flat one 0.
constexpr double least_volume_share = 0.2;

class Splitter {
 public:
  Splitter(ElementMesh& mesh, Diagonals diagonals)
      : mesh_(mesh),
        conforming_(diagonals == Diagonals::Conforming),
        plane_(mesh.dimension() < 3) {}

  void operator()(const Element& element, std::vector<Element>& parts) {
    const int dimension = dimension_of(element.shape);
    if (element.shape == simplex_of(dimension)) return parts.push_back(element);
    element_ = &element;
    if (plane_ || dimension == 3) shapes_.insert(element.shape);
    std::vector<Triangle> triangles;
    if (dimension == 2) {
      cut({0, 1, 2, 3}, triangles);
      for (const auto& [a, b, c] : triangles)
        parts.push_back({Shape::Triangle, {a, b, c}, element.tag});
      return;
    }
    for (const std::vector<int>& facet : facets_of(element.shape)) cut(facet, triangles);
    const Index apex = choose_apex(triangles);
    for (const auto& [a, b, c] : triangles) {
      if (a != apex && b != apex && c != apex)
        parts.push_back({Shape::Tetrahedron, {a, b, c, apex}, element.tag});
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
    const double z = plane_ ? 0 : at(node)[2];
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
    const double turn = cross(corner(2) - corner(0), corner(3) - corner(1))[2] < 0 ? -1 : 1;
    const auto angle = [&](int k) {
      const Point next = corner(k + 1) - corner(k);
      const Point previous = corner(k + 3) - corner(k);
      return pi - std::atan2(turn * cross(next, previous)[2], -dot(next, previous));
    };
    const double excess = angle(1) + angle(3) - pi;
    if (std::abs(excess) > 1e-6) return excess > 0;
    return (lowest(quadrilateral.begin(), quadrilateral.end()) - quadrilateral.begin()) % 2 == 1;
  }

  // Some programs write a triangle as a quadrilateral with a repeated corner, and a prism as such a
  // hexahedron. Repeats are dropped here.
  void cut(const std::vector<int>& facet, std::vector<Triangle>& triangles) const {
    std::vector<Index> ring;
    for (std::size_t k = 0; k < facet.size(); ++k) {
      const Index node = element_->corners[facet[k]];
      if (node != element_->corners[facet[(k + 1) % facet.size()]]) ring.push_back(node);
    }
    if (ring.size() == 4) {
      const auto start = plane_ && conforming_
                             ? ring.begin() + (prefers_other_diagonal(ring) ? 1 : 0)
                             : lowest(ring.begin(), ring.end());
      std::rotate(ring.begin(), start, ring.end());
    }
    for (std::size_t k = 2; k < ring.size(); ++k)
      triangles.push_back({ring[0], ring[k - 1], ring[k]});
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

  Index choose_apex(const std::vector<Triangle>& triangles) {
    std::vector<Index> corners(element_->corners.begin(),
                               element_->corners.begin() + corners_of(element_->shape));
    const Index corner = *lowest(corners.begin(), corners.end());
    if (!conforming_) return corner;
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    const double share = 1 / static_cast<double>(corners.size());
    Point centre{};
    for (const Index node : corners) centre = centre + share * at(node);
    const double from_corner = least_volume(triangles, at(corner), corner);
    const double from_centre = least_volume(triangles, centre, -1);
    if (from_corner > least_volume_share * std::max(from_centre, 0.0)) return corner;
    if (!(from_centre > 0)) {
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
        double mean = 0;
        for (const Index node : corners) mean += share * mesh_.node_values[node];
        mesh_.node_values.push_back(mean);
      }
    }
    return entry->second;
  }

  ElementMesh& mesh_;
  bool conforming_;
  bool plane_;
  const Element* element_ = nullptr;
  std::set<Shape> shapes_;
  std::map<std::vector<Index>, Index> centres_;
};

}  // namespace

void split_into_simplices(ElementMesh& mesh, Diagonals diagonals) {
  Splitter splitter(mesh, diagonals);
  divide_elements(
      mesh, [&](const Element& element, std::vector<Element>& parts) { splitter(element, parts); });
  if (!mesh.has_values()) splitter.add_notes();
}

}  // namespace hjsolve
