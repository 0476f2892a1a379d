// Small value types that every part shares.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace hjsolve {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double pi = 3.14159265358979323846;

/// The most space dimensions a problem can have.
inline constexpr int max_dimension = 6;

/// Points are handed to formulas and kernels in blocks of at most this many.
inline constexpr std::size_t block_size = 256;

/// A node, vertex or cell number. Signed 32-bit, as vector gathers want.
using Index = std::int32_t;

/// A position or direction on a mesh; z is 0 in the plane.
using Point = std::array<double, 3>;

/// A position in any number of dimensions.
using Position = std::vector<double>;

/// A number for each point of a block, aligned for the widest vectors.
struct alignas(64) Block : std::array<double, block_size> {};

/// Points stored axis by axis: `coordinates[axis][point]`.
using Coordinates = std::vector<std::vector<double>>;

struct Interval {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  [[nodiscard]] bool contains(const Interval& other) const {
    return lower <= other.lower && other.upper <= upper;
  }
};

/// One interval per axis; axes beyond the problem's dimension are [0, 0].
using Box = std::array<Interval, max_dimension>;

inline Point operator+(const Point& a, const Point& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double s, const Point& a) { return {s * a[0], s * a[1], s * a[2]}; }
inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double norm(const Point& a) { return std::sqrt(dot(a, a)); }

/// The first `dimension` coordinates of `points`, axis by axis.
Coordinates by_axis(const std::vector<Point>& points, int dimension);

/// At most `count` of the points, evenly spaced in their order.
std::vector<Point> spread_sample(const std::vector<Point>& points, std::size_t count);

Position to_position(const Point& point, int dimension);

/// Of at most three coordinates.
Point to_point(const Position& position);

/// "(x, y)" and so on, for messages.
std::string describe(const Position& position);
std::string describe(const Point& point, int dimension);

}  // namespace hjsolve
