// Conversion to single precision, with the vector instructions chosen at run time.
#pragma once

#include <cstddef>

namespace hjsolve {

void round_to_floats(const double* values, std::size_t count, float* result);

}  // namespace hjsolve
