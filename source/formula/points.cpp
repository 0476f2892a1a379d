#include "hjsolve/formula/points.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

// Whether the first bracket is closed by the last character, which in (1 + 2)/(3) it is not.
bool is_bracketed(const std::string& text) {
  if (text.size() < 2 ||
      !((text.front() == '(' && text.back() == ')') || (text.front() == '[' && text.back() == ']')))
    return false;
  int depth = 0;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '(' || text[i] == '[') ++depth;
    if ((text[i] == ')' || text[i] == ']') && --depth == 0) return false;
  }
  return depth == 1;
}

Position parse_point(const std::string& text, const Constants& constants, int dimension) {
  const std::vector<std::string> parts = split_coordinates(text);
  if (static_cast<int>(parts.size()) != dimension) {
    throw InputError(
        fmt::format("'{}' has {} coordinate(s), and the domain has {}. Separate coordinates by "
                    "commas and points by semicolons, and write decimals with a point.",
                    text, parts.size(), dimension));
  }
  Position position(dimension);
  for (int axis = 0; axis < dimension; ++axis)
    position[axis] = constant_value(parts[axis], constants);
  return position;
}

// A formula has no comma within plain brackets, so (1, 2) is a point. (1) is a coordinate, and so
// is a point only on a line.
std::vector<std::string> split_points(const std::string& text, int dimension) {
  const std::vector<std::string> parts = split_coordinates(text);
  const auto is_point = [&](const std::string& part) {
    return is_bracketed(part) && (dimension == 1 || split_coordinates(part).size() > 1);
  };
  const bool is_list = !parts.empty() && std::all_of(parts.begin(), parts.end(), is_point);
  return is_list ? parts : std::vector{text};
}

}  // namespace

std::vector<std::string> split_coordinates(const std::string& text) {
  return split(is_bracketed(text) ? text.substr(1, text.size() - 2) : text, ',');
}

std::vector<Position> parse_points(const std::string& text, const Constants& constants,
                                   int dimension) {
  std::vector<Position> points;
  for (const std::string& entry : split(text, ';')) {
    if (entry.empty()) continue;
    for (const std::string& point : split_points(entry, dimension))
      points.push_back(parse_point(point, constants, dimension));
  }
  return points;
}

}  // namespace hjsolve
