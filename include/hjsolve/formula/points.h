// Points and lists of points, whose coordinates are formulas in constants.
#pragma once

#include <string>
#include <vector>

#include "hjsolve/base/types.h"
#include "hjsolve/formula/constants.h"

namespace hjsolve {

/// The texts of the coordinates in '1, 2', '(1, 2)' or '[1, 2]'.
std::vector<std::string> split_coordinates(const std::string& text);

/// The points of '0, 0; 1, 2', '(0, 0); (1, 2)' or '(0, 0), (1, 2)'. Throws InputError.
std::vector<Position> parse_points(const std::string& text, const Constants& constants,
                                   int dimension);

}  // namespace hjsolve
