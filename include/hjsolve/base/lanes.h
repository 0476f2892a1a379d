// Vector helpers for kernels. A kernel's source includes this once per instruction set, after
// hwy/highway.h, which is why the guard toggles.
#if defined(HJSOLVE_BASE_LANES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HJSOLVE_BASE_LANES_H
#undef HJSOLVE_BASE_LANES_H
#else
#define HJSOLVE_BASE_LANES_H
#endif

#include <hwy/highway.h>

#include "hjsolve/base/types.h"

HWY_BEFORE_NAMESPACE();
namespace hjsolve::lanes::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<double, 8>;
using Single = hn::CappedTag<double, 1>;

/// Calls `body(tag, i)` on whole vectors from `begin`, then on single lanes up to `end`.
template <typename Body>
HWY_INLINE void for_lanes(std::size_t begin, std::size_t end, const Body& body) {
  std::size_t i = begin;
  for (; i + hn::Lanes(Wide()) <= end; i += hn::Lanes(Wide())) body(Wide(), i);
  for (; i < end; ++i) body(Single(), i);
}

/// Prefetches the value that is some blocks and `more` values ahead, for loops that read more
/// arrays, in shorter runs, than a processor follows by itself.
template <typename Value>
HWY_INLINE void fetch_ahead(const Value* now, std::size_t blocks = 1, std::size_t more = 0) {
  const std::uintptr_t distance = (blocks * block_size + more) * sizeof(Value);
  // The target may lie beyond the array, which is allowed of an address but not of a pointer.
  const std::uintptr_t ahead = reinterpret_cast<std::uintptr_t>(now) + distance;
  __builtin_prefetch(reinterpret_cast<const void*>(ahead));  // NOLINT(performance-no-int-to-ptr)
}

/// One load per lane, which is faster than the gather instruction on many processors.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> gather(Tag d, const double* values, const Index* indices) {
  alignas(64) std::array<double, hn::MaxLanes(Tag())> loaded;
  for (std::size_t lane = 0; lane < loaded.size(); ++lane) loaded[lane] = values[indices[lane]];
  return hn::Load(d, loaded.data());
}

}  // namespace hjsolve::lanes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
