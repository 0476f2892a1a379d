// The step of ArrivalTime, with the vector instructions chosen at run time.
#include "hjsolve/actions/arrival_time.h"

#include "hjsolve/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "actions/arrival_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "hjsolve/base/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace hjsolve::HWY_NAMESPACE {

using lanes::HWY_NAMESPACE::for_lanes;
namespace hn = hwy::HWY_NAMESPACE;

// Where nothing changes nothing is stored, which spares the memory outside a narrow band.
void arrivals_in(const double* u, std::size_t count, Interval times, double* states) {
  for_lanes(0, count, [=](auto d, std::size_t i) HWY_ATTR {
    const auto state = hn::LoadU(d, states + i);
    const auto now = hn::LoadU(d, u + i);
    const auto waits = hn::And(hn::Lt(state, hn::Zero(d)), hn::Gt(state, hn::Set(d, -infinity)));
    if (hn::AllFalse(d, hn::AndNot(hn::Eq(state, hn::Neg(now)), waits))) return;
    const auto elapsed = hn::Div(hn::Mul(hn::Set(d, times.width()), state), hn::Add(state, now));
    const auto next = hn::IfThenElse(hn::Gt(now, hn::Zero(d)), hn::Neg(now),
                                     hn::Add(hn::Set(d, times.lower), elapsed));
    hn::StoreU(hn::IfThenElse(waits, next, state), d, states + i);
  });
}

}  // namespace hjsolve::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hjsolve {

HWY_EXPORT(arrivals_in);

Change ArrivalTime::after_step(Field& u, double time) {
  for_chunks(u.size(), 16 * block_size, [&](std::size_t begin, std::size_t end) {
    HWY_DYNAMIC_DISPATCH(arrivals_in)
    (u.data() + begin, end - begin, {time_, time}, state_.data() + begin);
  });
  time_ = time;
  return {};
}

}  // namespace hjsolve
#endif
