// The stages of grid schemes on one thread, beside the most arithmetic that the processor can do.
// Usage: grid_limits PARAMETER_FILES [Google Benchmark's options], with the folder of the examples.
#include <benchmark/benchmark.h>

#include <iostream>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/stopwatch.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/session.h"
#include "hjsolve/schemes/central_upwind/scheme.h"
#include "hjsolve/time/fused_runge_kutta.h"
#include "peak_loop.h"

namespace hjsolve::central_upwind {
namespace {

struct Kernel {
  std::string example;
  std::vector<std::string> settings;
  Options options;
};

// The two take turns, so that a busy machine slows both alike.
void measure(benchmark::State& state, const std::filesystem::path& folder, const Kernel& kernel) {
  const Session session(Case(Parameters(all_keys(), folder / kernel.example, kernel.settings)));
  const Grid& grid = std::get<GridView>(session.space().view()).box;
  Scheme scheme(grid, session.problem(), kernel.options);
  Field u = session.u();
  FusedRungeKutta stepper(scheme, u, SspMethod::of_half_steps());
  const auto step = [&] { stepper.advance(u, 0, stepper.limits(u, 0).accurate, true); };
  step();
  double least = infinity;
  double peak = 0;
  while (state.KeepRunning()) {
    const Stopwatch clock;
    step();
    least = std::min(least, clock.seconds());
    peak = std::max(peak, peak_operations_per_second());
  }
  state.counters["updates/s"] = 4 * static_cast<double>(grid.nodes()) / least;
  state.counters["operations"] = static_cast<double>(scheme.operations());
  state.counters["peak/s"] = (kernel.options.is_single ? 2 : 1) * peak;
}

void run_all(const std::filesystem::path& folder) {
  set_thread_count(1);
  Options options{Reconstruction::Filtered, Flux::Upwind, Speeds::Global};
  options.is_limited = options.has_long_steps = options.limits_rate = true;
  for (const bool is_single : {false, true}) {
    options.is_single = is_single;
    const auto add = [&](const std::string& name, const Kernel& kernel) {
      const std::string title = name + (is_single ? ", single" : "");
      benchmark::RegisterBenchmark(title.c_str(), measure, folder, kernel)->Iterations(10);
    };
    options.reconstruction = Reconstruction::Filtered;
    add("air3d, 101^3", {"reach/air3d.prm", {"Domain/Cells=100, 100, 100"}, options});
    options.reconstruction = Reconstruction::Weno5;
    add("carts-6d, 13^6", {"reach/carts-6d.prm", {"Domain/Cells=12, 12, 12, 12, 12, 12"}, options});
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace hjsolve::central_upwind

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc != 2) throw std::invalid_argument("usage: grid_limits PARAMETER_FILES");
    hjsolve::central_upwind::run_all(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
