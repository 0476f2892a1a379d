// Fast marching at order 1, with a slowness at each node.
#pragma once

#include "hjsolve/schemes/marching/fast_march.h"

namespace hjsolve::marching {

/// The work of `fast_march` for a terrain that `is_plain`, apart from the fixed times.
travel::Arrivals first_order_march(const Terrain& terrain, const travel::Starts& starts,
                                   const travel::Watcher& watch,
                                   const std::function<Field()>& make_times);

}  // namespace hjsolve::marching
