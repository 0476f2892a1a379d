// The time from the parameters to the end of the first step of a front, beside that of a product
// with the mesh's stiffness matrix. Usage: p1_set_up MESH.msh [Google Benchmark's options].
#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/stopwatch.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/session.h"
#include "product.h"

namespace hjsolve {
namespace {

Case front_on(const std::string& mesh, int dimension) {
  const bool is_solid = dimension == 3;
  const std::vector<std::string> settings{
      is_solid ? "Problem/Hamiltonian=sqrt(px^2 + py^2 + pz^2)"
               : "Problem/Hamiltonian=sqrt(px^2 + py^2)",
      is_solid ? "Problem/Initial value=sd_ball(x - 0.5, y - 0.5, z - 0.5, 0.2)"
               : "Problem/Initial value=sd_ball(x - 0.5, y - 0.5, 0.2)",
      "Domain/Mesh file=" + mesh,
      "Time/End time=1e-6",
      "Output/Frames=0",
      "Output/Error estimate=off"};
  return Case(Parameters(all_keys(), std::nullopt, settings));
}

// The least times count, since a busy machine only adds to them.
void measure(benchmark::State& state, const std::string& mesh, const SimplexSpace& space) {
  constexpr int products_per_turn = 50;
  set_thread_count(static_cast<unsigned>(state.range(0)));
  Product product(space);
  const Field u = space.make_field();
  double reading = infinity;
  double setting_up = infinity;
  double multiplying = infinity;
  while (state.KeepRunning()) {
    const Stopwatch reading_clock;
    Case settings = front_on(mesh, space.dimension());
    reading = std::min(reading, reading_clock.seconds());
    const Stopwatch clock;
    Session session(std::move(settings));
    session.finish();
    setting_up = std::min(setting_up, clock.seconds());
    const Stopwatch product_clock;
    for (int n = 0; n < products_per_turn; ++n) product.apply(u);
    multiplying = std::min(multiplying, product_clock.seconds() / products_per_turn);
  }
  state.counters["nodes"] = static_cast<double>(space.nodes());
  state.counters["reading"] = reading;
  state.counters["set-up"] = setting_up;
  state.counters["product"] = multiplying;
}

void run_all(const std::string& mesh) {
  const SimplexSpace space(read_mesh(mesh));
  benchmark::RegisterBenchmark("threads",
                               [&](benchmark::State& state) { measure(state, mesh, space); })
      ->Arg(1)
      ->Arg(2)
      ->Iterations(5)
      ->Unit(benchmark::kSecond);
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace hjsolve

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc != 2) throw std::invalid_argument("usage: p1_set_up MESH.msh");
    hjsolve::run_all(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
