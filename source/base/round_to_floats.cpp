#include "hjsolve/base/round_to_floats.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/round_to_floats.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace hjsolve::HWY_NAMESPACE {

// The compiler vectorises these loops, for each instruction set.
void floats_of(const double* values, std::size_t count, float* result) {
  for (std::size_t i = 0; i < count; ++i) result[i] = static_cast<float>(values[i]);
}

void rounded_doubles_of(const double* values, std::size_t count, double* result) {
  for (std::size_t i = 0; i < count; ++i) result[i] = static_cast<float>(values[i]);
}

}  // namespace hjsolve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve {

HWY_EXPORT(floats_of);
HWY_EXPORT(rounded_doubles_of);

void round_to_floats(const double* values, std::size_t count, float* result) {
  HWY_DYNAMIC_DISPATCH(floats_of)(values, count, result);
}

void round_to_floats(const double* values, std::size_t count, double* result) {
  HWY_DYNAMIC_DISPATCH(rounded_doubles_of)(values, count, result);
}

}  // namespace hjsolve
#endif
