// Conversion to single precision, with the vector instructions chosen at run time.
#pragma once

#include <cstddef>

namespace hjsolve {

void round_to_floats(const double* values, std::size_t count, float* result);

/// The same values as doubles. `result` may be `values`.
void round_to_floats(const double* values, std::size_t count, double* result);

}  // namespace hjsolve
