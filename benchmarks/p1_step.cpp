// Node updates per second of the P1 scheme on one thread, beside a plain deal.II loop that takes
// the same steps, and beside a product with the stiffness matrix in compressed rows.
// Usage: p1_step MESH.msh [Google Benchmark's options].
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "hjsolve/base/instruction_set.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/stopwatch.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/problem/sampler.h"
#include "hjsolve/schemes/p1/scheme.h"
#include "hjsolve/time/runge_kutta.h"
#include "plain_loop.h"
#include "product.h"

namespace hjsolve {
namespace {

struct Case {
  std::string factor;
  std::string of_gradient;

  [[nodiscard]] std::string hamiltonian() const {
    return factor.empty() ? of_gradient : factor + '*' + of_gradient;
  }
};

// The three take turns, so that a busy machine slows all alike. Only the first step is compared.
void compare(benchmark::State& state, const SimplexSpace& space, const Case& chosen) {
  constexpr int steps_per_turn = 20;
  const double epsilon = 1 / space.resolution();
  const double dt = epsilon / 20;
  const Problem problem{Formula(chosen.hamiltonian(), {2, {}, true}),
                        Formula("cos(2*pi*y) - cos(2*pi*x)", {2, {}, false}),
                        {},
                        {},
                        1};
  Field u = space.make_field();
  Sampler initial(problem.initial_value, space.mesh.vertices);
  std::copy_n(initial.at(0).begin(), u.size(), u.data());

  PlainLoop plain(space.mesh, chosen.factor, chosen.of_gradient, u);
  p1::Scheme scheme(space, problem, {p1::ViscosityChoice::Kind::Fixed, epsilon});
  RungeKutta euler(scheme, u, 1);
  const auto step = [&] {
    euler.limits(u, 0);
    euler.advance(u, 0, dt, true);
  };
  step();
  plain.step(epsilon, dt);
  for (std::size_t i = 0; i < u.size(); ++i) {
    if (std::abs(u[i] - plain.value(i)) > 1e-11) return state.SkipWithError("the steps differ");
  }

  // By now H has been compiled.
  for (int n = 0; n < steps_per_turn; ++n) step();
  Product product(space);
  double products = 0;
  double ours = 0;
  double theirs = 0;
  while (state.KeepRunning()) {
    const Stopwatch plain_clock;
    plain.step(epsilon, dt);
    theirs += plain_clock.seconds();
    const Stopwatch clock;
    for (int n = 0; n < steps_per_turn; ++n) step();
    ours += clock.seconds() / steps_per_turn;
    const Stopwatch product_clock;
    for (int n = 0; n < steps_per_turn; ++n) product.apply(u);
    products += product_clock.seconds() / steps_per_turn;
  }
  const auto updates = static_cast<double>(state.iterations() * space.nodes());
  state.counters["hjsolve/s"] = updates / ours;
  state.counters["plain/s"] = updates / theirs;
  state.counters["product/s"] = updates / products;
  state.counters["bytes"] = bytes_of_step(space);
}

void run_all(const std::string& mesh) {
  const SimplexSpace space(read_mesh(mesh));
  set_thread_count(1);
  fmt::print("{} nodes, one thread, {}\n", space.nodes(), current_instruction_set());
  for (const Case& chosen :
       {Case{"", "-sqrt(1+px^2+py^2)"}, Case{"(1+0.5*sin(6*x)*cos(4*y))", "sqrt(px^2+py^2)"},
        Case{"", "(px^2+py^2)/2"}, Case{"", "cos(px+py+1)"}}) {
    benchmark::RegisterBenchmark(
        chosen.hamiltonian().c_str(),
        [&space, chosen](benchmark::State& state) { compare(state, space, chosen); })
        ->Iterations(5)
        ->Unit(benchmark::kSecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace hjsolve

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc != 2) throw std::invalid_argument("usage: p1_step MESH.msh");
    hjsolve::run_all(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
