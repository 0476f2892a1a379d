#include "peak_loop.h"

#include <array>
#include <cstddef>

#include "hjsolve/base/stopwatch.h"

namespace hjsolve {

double peak_operations_per_second() {
  // Enough independent chains to hide each operation's latency, and few enough for the registers.
  constexpr std::size_t chains = 12;
  constexpr std::size_t turns = 2'000'000;
#ifdef __AVX512F__
  constexpr std::size_t lanes = 8;
#else
  constexpr std::size_t lanes = 4;
#endif
  using Vector = double __attribute__((vector_size(lanes * sizeof(double))));
  static volatile double opaque = 1;
  const Vector factor = Vector{} + opaque;
  std::array<Vector, chains> values{};
  for (Vector& value : values) value += opaque;
  const Stopwatch clock;
  for (std::size_t turn = 0; turn < turns; ++turn) {
    for (std::size_t k = 0; k < chains; ++k)
      values[k] = k % 2 == 0 ? values[k] + factor : values[k] * factor;
  }
  Vector sum{};
  for (const Vector& value : values) sum += value;
  double total = 0;
  for (std::size_t lane = 0; lane < lanes; ++lane) total += sum[lane];
  opaque = total > 0 ? 1 : 2;
  return static_cast<double>(chains * turns * lanes) / clock.seconds();
}

}  // namespace hjsolve
