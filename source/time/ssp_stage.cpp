// The combination that forms a stage, with the vector instructions chosen at run time.
#include "hjsolve/time/ssp_method.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "time/ssp_stage.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "hjsolve/base/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace hjsolve::HWY_NAMESPACE {

using lanes::HWY_NAMESPACE::fetch_ahead;
using lanes::HWY_NAMESPACE::for_lanes;
namespace hn = hwy::HWY_NAMESPACE;

void combine_stage(const SspStage& stage, const SspStage::Values& values, double step,
                   std::size_t count, double* result) {
  const double* const start = values.start;
  const double* const previous = values.previous;
  const double* const rate = values.rate;
  const double* const second = values.second;
  const double share = stage.euler_share;
  const double extra = stage.second_share;
  const double length = stage.fraction * step;
  for_lanes(0, count, [=](auto d, std::size_t i) HWY_ATTR {
    fetch_ahead(start + i);
    fetch_ahead(previous + i);
    fetch_ahead(result + i);
    const auto from = hn::LoadU(d, start + i);
    auto change = hn::Mul(hn::Set(d, length), hn::LoadU(d, rate + i));
    if (previous != start) {
      change = hn::Add(hn::Sub(hn::LoadU(d, previous + i), from), change);
      change = hn::Mul(hn::Set(d, share), change);
    }
    if (extra != 0)
      change = hn::Add(change, hn::Mul(hn::Set(d, extra), hn::Sub(hn::LoadU(d, second + i), from)));
    hn::StoreU(hn::Add(from, change), d, result + i);
  });
}

}  // namespace hjsolve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve {

HWY_EXPORT(combine_stage);

void SspStage::combine(const Values& values, double step, std::size_t count, double* result) const {
  HWY_DYNAMIC_DISPATCH(combine_stage)(*this, values, step, count, result);
}

}  // namespace hjsolve
#endif
