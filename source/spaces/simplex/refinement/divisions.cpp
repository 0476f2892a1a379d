#include "hjsolve/spaces/simplex/refinement/divisions.h"

#include <algorithm>
#include <numeric>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {
namespace {

using Ranks = std::array<int, 6>;

constexpr unsigned all_corners = 15;

int edge_between(int a, int b) {
  return std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b);
}
std::uint8_t middle_between(int a, int b) { return middle_point(edge_between(a, b)); }

// A bit for each corner of which the point is a mean.
unsigned support_of(int point) {
  if (point < 4) return 1U << point;
  return 1U << simplex_edges[point - 4][0] | 1U << simplex_edges[point - 4][1];
}

Division::Part oriented(Division::Part part) {
  Simplex reference{};
  for (int k = 0; k < 4; ++k) {
    for (int axis = 0; axis < 3; ++axis) {
      if ((support_of(part[k]) >> (axis + 1) & 1U) != 0) reference[k][axis] = part[k] < 4 ? 2 : 1;
    }
  }
  if (signed_volume(reference, 3) < 0) std::swap(part[0], part[1]);
  return part;
}

// Halves the edges one after another, in the order of their ranks.
Division bisected(const Division::Part& simplex, int corners, const Ranks& ranks) {
  Ranks order{};
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return ranks[a] > ranks[b]; });
  Division division;
  division.add(simplex);
  for (const int edge : order) {
    for (int p = 0, count = division.count; p < count && ranks[edge] > 0; ++p) {
      Division::Part& part = division.parts[p];
      const auto place = [&](int end) {
        return std::find(part.begin(), part.begin() + corners, simplex_edges[edge][end]) -
               part.begin();
      };
      const auto first = place(0);
      const auto second = place(1);
      if (first == corners || second == corners) continue;
      Division::Part other = part;
      part[first] = other[second] = middle_point(edge);
      division.add(other);
    }
  }
  return division;
}

bool is_regular(const Division::Part& face, const Ranks& ranks) {
  const auto [a, b, c, unused] = face;
  return std::min(
             {ranks[edge_between(a, b)], ranks[edge_between(b, c)], ranks[edge_between(c, a)]}) > 0;
}

Division divided_face(const Division::Part& face, const Ranks& ranks) {
  if (!is_regular(face, ranks)) return bisected(face, 3, ranks);
  const auto [a, b, c, unused] = face;
  const std::uint8_t ab = middle_between(a, b);
  const std::uint8_t bc = middle_between(b, c);
  const std::uint8_t ca = middle_between(c, a);
  return {{{{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}}}, 4};
}

Division::Part face_opposite(int corner) {
  Division::Part face{};
  for (int k = 0; k < 3; ++k) face[k] = k < corner ? k : k + 1;
  return face;
}

// Cuts off each corner whose three edges are halved. What is left is convex, and becomes a cone
// from the apex over its faces.
Division coned(const Ranks& ranks, std::uint8_t apex) {
  Division division;
  const auto add_cone = [&](const Division::Part& base) {
    const auto [a, b, c, unused] = base;
    const unsigned span = support_of(a) | support_of(b) | support_of(c) | support_of(apex);
    if (span == all_corners && a != apex && b != apex && c != apex)
      division.add(oriented({a, b, c, apex}));
  };
  std::array<bool, division_points> is_cut_off{};
  for (std::uint8_t corner = 0; corner < 4; ++corner) {
    Division::Part cut = face_opposite(corner);
    for (int k = 0; k < 3; ++k) cut[k] = middle_between(corner, cut[k]);
    is_cut_off[corner] = std::min({ranks[cut[0] - 4], ranks[cut[1] - 4], ranks[cut[2] - 4]}) > 0;
    if (!is_cut_off[corner]) continue;
    division.add(oriented({cut[0], cut[1], cut[2], corner}));
    add_cone(cut);
  }
  for (int corner = 0; corner < 4; ++corner) {
    for (const Division::Part& base : divided_face(face_opposite(corner), ranks)) {
      if (!is_cut_off[base[0]] && !is_cut_off[base[1]] && !is_cut_off[base[2]]) add_cone(base);
    }
  }
  return division;
}

// The apex for which the cone agrees with the faces that hold it, if the face opposite to this
// corner is divided regularly.
std::uint8_t apex_over(int corner, const Ranks& ranks) {
  Ranks rising{};
  for (const int other : face_opposite(corner)) {
    if (other != corner) rising[edge_between(corner, other)] = ranks[edge_between(corner, other)];
  }
  const auto highest =
      static_cast<int>(std::max_element(rising.begin(), rising.end()) - rising.begin());
  const auto halved =
      std::count_if(rising.begin(), rising.end(), [](int rank) { return rank > 0; });
  if (halved == 0) return corner;
  if (halved == 1) return middle_point(5 - highest);
  // One edge is whole. The apex is on the face that it shares with the highest edge of the corner.
  const auto whole = static_cast<int>(std::find(ranks.begin(), ranks.end(), 0) - ranks.begin());
  const int foot = simplex_edges[highest][0] + simplex_edges[highest][1] - corner;
  const int other = edge_between(foot, simplex_edges[whole][0] + simplex_edges[whole][1] - corner);
  return middle_point(ranks[other] > ranks[highest] ? other : highest);
}

}  // namespace

const Division& regular_division(int dimension, int diagonal) {
  static const Ranks all{1, 1, 1, 1, 1, 1};
  static const std::array divisions{coned(all, middle_point(0)), coned(all, middle_point(1)),
                                    coned(all, middle_point(2)), divided_face({0, 1, 2}, all)};
  return divisions[dimension == 2 ? 3 : diagonal];
}

Division closing_division(int dimension, const Ranks& ranks) {
  if (dimension == 2) return divided_face({0, 1, 2}, ranks);
  for (int corner = 0; corner < 4; ++corner) {
    if (is_regular(face_opposite(corner), ranks)) return coned(ranks, apex_over(corner, ranks));
  }
  return bisected({0, 1, 2, 3}, 4, ranks);
}

}  // namespace hjsolve
