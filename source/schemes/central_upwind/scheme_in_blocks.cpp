// The scheme of scheme.h as a Blockwise one, whose steps touch the moving nodes alone.
#include "hjsolve/schemes/central_upwind/scheme.h"

#include <algorithm>

#include "hjsolve/schemes/central_upwind/narrow_band.h"

namespace hjsolve::central_upwind {

void Scheme::start_step(const Field& u, double time, int stages, Field& rates) {
  options_.skips_flat ? moving_.find(u, stages) : moving_.take_all();
  write_rates(u, time, rates, Adaptation::Follow);
}

void Scheme::read_rates(const Field& stage, double time, const RateReader& read) {
  find_rates(stage, time, read, false, Adaptation::Follow);
}

void Scheme::for_moving(const RunReader& read) const {
  moving_.for_blocks(
      [&](std::size_t, std::size_t first, std::size_t count) { read(first, count); });
}

void Scheme::for_margin(const RunReader& read) const {
  moving_.for_margin(
      [&](std::size_t, std::size_t first, std::size_t count) { read(first, count); });
}

void Scheme::end_step(const Field& result, double time, Field& u) {
  moving_.for_blocks([&](std::size_t /*task*/, std::size_t first, std::size_t count) {
    if (options_.band < infinity) {
      copy_into_band(result.data() + first, count, options_.band, u.data() + first);
    } else {
      std::copy_n(result.data() + first, count, u.data() + first);
    }
  });
  constrain(u, time);
}

}  // namespace hjsolve::central_upwind
