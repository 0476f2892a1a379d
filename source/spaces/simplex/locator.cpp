#include "hjsolve/spaces/simplex/locator.h"

#include <algorithm>

#include "hjsolve/spaces/simplex/point_tree.h"
#include "hjsolve/spaces/simplex/triangle.h"
#include "hjsolve/spaces/simplex/triangle_tree.h"

namespace hjsolve {
namespace {

// No point lies exactly on a surface, and one on a rough scan is picked by eye. So it gets this
// many times the slack of a point beside a boundary.
constexpr double slack_off_surface = 5;

// Adds every periodic image of each point that the mesh could hold.
void add_images(const SimplexMesh& mesh, std::vector<Point>& points,
                std::vector<std::size_t>& owners) {
  const auto [lower, upper] = bounding_box(mesh);
  for (int axis = 0; axis < mesh.axes(); ++axis) {
    const double period = mesh.periods[axis];
    const std::size_t count = period > 0 ? points.size() : 0;
    for (std::size_t p = 0; p < count; ++p) {
      Point image = points[p];
      image[axis] -= period * std::floor((image[axis] - lower[axis]) / period);
      points[p] = image;
      for (int n = 1; points[p][axis] + n * period <= upper[axis]; ++n) {
        image[axis] = points[p][axis] + n * period;
        points.push_back(image);
        owners.push_back(std::size_t{owners[p]});
      }
    }
  }
}

// Which bins of a coarse lattice hold points. Most cells are far from all, and this tells so far
// sooner than a tree does.
class Occupancy {
 public:
  explicit Occupancy(const std::vector<Point>& points)
      : box_(bounding_box(points)), is_taken_(bins * bins) {
    for (const Point& point : points)
      is_taken_[bin(point, 2) * bins + bin(point, 1)] |= std::uint64_t{1} << bin(point, 0);
  }

  [[nodiscard]] bool may_have_point(const Point& lower, const Point& upper) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (upper[axis] < box_[0][axis] || lower[axis] > box_[1][axis]) return false;
    }
    constexpr std::uint64_t all = ~std::uint64_t{0};
    const std::uint64_t along_x = all << bin(lower, 0) & all >> (bins - 1 - bin(upper, 0));
    for (std::size_t z = bin(lower, 2), last_z = bin(upper, 2); z <= last_z; ++z) {
      for (std::size_t y = bin(lower, 1), last_y = bin(upper, 1); y <= last_y; ++y) {
        if ((is_taken_[z * bins + y] & along_x) != 0) return true;
      }
    }
    return false;
  }

 private:
  // Those along x are the bits of a word.
  static constexpr std::size_t bins = 64;

  [[nodiscard]] std::size_t bin(const Point& point, int axis) const {
    const double place = (point[axis] - box_[0][axis]) / (box_[1][axis] - box_[0][axis]) * bins;
    return place > 0 ? static_cast<std::size_t>(std::min(place, bins - 1.0)) : 0;
  }

  std::array<Point, 2> box_;
  std::vector<std::uint64_t> is_taken_;
};

// The nearest cell is found first, so that a larger cell of another sheet cannot take the point.
void locate_on_surface(const SimplexMesh& mesh, const std::vector<Point>& images,
                       const std::vector<std::size_t>& owners, double slack,
                       std::vector<Location>& result) {
  const TriangleTree tree(mesh);
  for (std::size_t p = 0; p < images.size(); ++p) {
    const Index cell = tree.nearest(images[p]);
    if (cell < 0) continue;
    const Location here = place_in(mesh, cell, images[p]);
    const double reach =
        slack_off_surface * slack * longest_edge(simplex(mesh, mesh.cells[cell]), 2);
    Location& best = result[owners[p]];
    if (here.distance <= reach && here.depth > best.depth) best = here;
  }
}

}  // namespace

Location place_in(const SimplexMesh& mesh, std::size_t cell, const Point& point) {
  const Simplex corners = simplex(mesh, mesh.cells[cell]);
  if (mesh.is_surface) {
    const auto [barycentric, distance] = foot_on_triangle(corners, point);
    return {static_cast<Index>(cell), barycentric,
            1 / std::max(distance, std::numeric_limits<double>::min()), distance};
  }
  const double volume = signed_volume(corners, mesh.dimension);
  Location location{static_cast<Index>(cell), {}, infinity};
  for (int k = 0; k < mesh.corners(); ++k) {
    Simplex part = corners;
    part[k] = point;
    location.barycentric[k] = signed_volume(part, mesh.dimension) / volume;
    location.depth = std::min(location.depth, location.barycentric[k]);
  }
  return location;
}

std::vector<Location> locate(const SimplexMesh& mesh, const std::vector<Point>& points,
                             double slack) {
  std::vector<Location> result(points.size());
  if (points.empty()) return result;
  std::vector<Point> images = points;
  std::vector<std::size_t> owners(points.size());
  for (std::size_t p = 0; p < owners.size(); ++p) owners[p] = p;
  add_images(mesh, images, owners);
  if (mesh.is_surface) {
    locate_on_surface(mesh, images, owners, slack, result);
    return result;
  }

  const PointTree tree(images);
  const Occupancy occupancy(images);
  std::vector<Index> found;
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    const Simplex corners = simplex(mesh, mesh.cells[c]);
    Point lower = corners[0];
    Point upper = corners[0];
    for (int k = 1; k < mesh.corners(); ++k) {
      for (int axis = 0; axis < mesh.dimension; ++axis) {
        lower[axis] = std::min(lower[axis], corners[k][axis]);
        upper[axis] = std::max(upper[axis], corners[k][axis]);
      }
    }
    const Point reach = (mesh.dimension * slack) * (upper - lower);
    if (!occupancy.may_have_point(lower - reach, upper + reach)) continue;
    tree.within(lower - reach, upper + reach, found);
    for (const Index image : found) {
      const Location here = place_in(mesh, c, images[image]);
      Location& best = result[owners[image]];
      if (here.depth >= -slack && here.depth > best.depth) best = here;
    }
  }
  return result;
}

double interpolate(const SimplexMesh& mesh, const Field& u, const Location& location) {
  double sum = 0;
  double total = 0;
  for (int k = 0; k < mesh.corners(); ++k) {
    const double weight = std::max(location.barycentric[k], 0.0);
    // A corner without weight is skipped, because its value may be infinite.
    if (weight < 1e-12) continue;
    sum += weight * u[mesh.node_of(mesh.cells[location.cell][k])];
    total += weight;
  }
  return sum / total;
}

}  // namespace hjsolve
