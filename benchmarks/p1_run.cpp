// The steps of whole runs at the defaults on one thread, beside products with the mesh's stiffness
// matrix in compressed rows. Usage: p1_run MESH.msh DIMENSION [Google Benchmark's options].
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <iostream>
#include <numeric>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/stopwatch.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/run/session.h"
#include "product.h"

namespace hjsolve {
namespace {

// A front that grows from the radius 0.2 to about the walls of the unit square or cube.
Case front_on(const std::string& mesh, const std::string& hamiltonian, bool is_solid) {
  const std::vector<std::string> settings{
      "Problem/Hamiltonian=" +
          fmt::format(hamiltonian, is_solid ? "px^2 + py^2 + pz^2" : "px^2 + py^2"),
      fmt::format("Problem/Initial value=sd_ball(x - 0.5, y - 0.5, {}0.2)",
                  is_solid ? "z - 0.5, " : ""),
      "Domain/Mesh file=" + mesh,
      "Time/End time=0.25",
      "Output/Frames=0",
      "Output/Error estimate=off"};
  return Case(Parameters(all_keys(), std::nullopt, settings));
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

// The products come between the steps, so that a busy machine slows both alike. The first of each
// turn only fills the cache.
void measure(benchmark::State& state, const std::string& mesh, const std::string& hamiltonian,
             bool is_solid) {
  constexpr std::size_t steps_per_turn = 20;
  constexpr int products_per_turn = 4;
  while (state.KeepRunning()) {
    Session session(front_on(mesh, hamiltonian, is_solid));
    const SimplexSpace space(std::get<MeshView>(session.space().view()).mesh);
    Product product(space);
    std::vector<double> steps;
    std::vector<double> products;
    Stopwatch clock;
    const auto after_step = [&] {
      steps.push_back(clock.seconds());
      if (steps.size() % steps_per_turn == 1) {
        product.apply(session.u());
        const Stopwatch product_clock;
        for (int n = 0; n < products_per_turn; ++n) product.apply(session.u());
        products.push_back(product_clock.seconds() / products_per_turn);
      }
      clock = {};
    };
    session.run({after_step, [] {}});
    state.counters["nodes"] = static_cast<double>(space.nodes());
    state.counters["bytes"] = bytes_of_step(space) * static_cast<double>(space.nodes());
    state.counters["steps"] = static_cast<double>(steps.size());
    state.counters["product"] = median(products);
    state.counters["median"] = median(steps);
    // The first step belongs to the set-up.
    state.counters["mean"] = std::accumulate(steps.begin() + 1, steps.end(), 0.0) /
                             static_cast<double>(steps.size() - 1);
  }
}

void run_all(const std::string& mesh, bool is_solid) {
  set_thread_count(1);
  const std::vector<std::pair<const char*, std::string>> cases{
      {"constant", "sqrt({})"},
      {"in p", "({})/2"},
      {"in x and t", "(1 + 0.5*sin(6*x)*cos(4*y)*cos(8*t))*sqrt({})"},
      {"a travelling wave", "(1 + 0.5*sin(6*x + 4*y - 8*t))*sqrt({})"}};
  for (const auto& [name, hamiltonian] : cases) {
    benchmark::RegisterBenchmark(name, measure, mesh, hamiltonian, is_solid)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace hjsolve

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc != 3) throw std::invalid_argument("usage: p1_run MESH.msh DIMENSION");
    hjsolve::run_all(argv[1], std::string(argv[2]) == "3");
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
