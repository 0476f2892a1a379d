// What the P1 scheme must do on any mesh and any data.
#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "hjsolve/base/parallel.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/schemes/common/counterexample.h"
#include "hjsolve/schemes/p1/scheme.h"
#include "hjsolve/spaces/simplex/periodic.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using Kind = p1::ViscosityChoice::Kind;

const std::vector<std::string> hamiltonians{
    "sqrt(px^2 + py^2)", "(px^2 + py^2)/2 + x",
    "cos(px + py + 1)",  "(y - 0.5)*px - (x + t)*py",
    "px*py - abs(px)",   "-(1 + x*y)*sqrt(1 + 3*px^2 + px*py + py^2)"};

double wave(const Point& x) { return std::sin(5 * x[0] + 1) * std::cos(3 * x[1]) + x[2] * x[0]; }

Field evolve(const SimplexSpace& space, const std::string& hamiltonian, Field u) {
  p1::Scheme scheme(space, make_problem(hamiltonian, space.dimension()), {});
  const auto stepper = integrator("ssp-rk2").make(scheme, u, {1});
  TimeLoop(*stepper, {}).advance_to(u, 0.03);
  return u;
}

Box gradients_of(const SimplexSpace& space, const Field& u) {
  return p1::CellIntegrals(space, make_problem("0", space.dimension()).hamiltonian).compute(u, 0);
}

void expect_order_kept(const SimplexSpace& space, const std::string& hamiltonian, Kind kind,
                       std::mt19937& random) {
  std::uniform_real_distribution<double> unit(0, 1);
  const double size = std::pow(10, -2 * unit(random));
  const Field v = sample(space, [&](const Point&) { return size * unit(random); });
  Field w = v;
  for (std::size_t i = 0; i < w.owned(); ++i)
    w[i] += random() % 8 == 0 ? size * unit(random) / 3 : 0;
  p1::Scheme scheme(space, make_problem(hamiltonian, space.dimension()), {kind});
  scheme.freeze(hull(gradients_of(space, v), gradients_of(space, w)));
  for (const char* name : {"euler", "nonstandard", "ssp-rk2", "ssp-rk3"}) {
    // Later stages may leave the frozen range of gradients.
    if (name[0] == 's' && !scheme.speeds().hold_everywhere()) continue;
    const auto stepper = integrator(name).make(scheme, v, {1});
    const double step = std::min(stepper->limits(v, 0).monotone, 1.0);
    EXPECT_THAT(difference_after_step(*stepper, v, w, 0, step),
                ::testing::Each(::testing::Ge(-1e-14)))
        << hamiltonian << ", " << name;
  }
}

TEST(P1Scheme, KeepsRandomDataOrderedOnRandomMeshes) {
  std::mt19937 random(11);
  for (unsigned seed = 0; seed < 12; ++seed) {
    SimplexMesh mesh = seed % 3 == 0 ? lattice(4, 5, 3, 0.15, seed) : lattice(13, 7, 0, 0.24, seed);
    if (seed % 2 == 0) make_periodic(mesh, {0});
    const SimplexSpace space(mesh);
    for (const std::string& h : hamiltonians) expect_order_kept(space, h, Kind::Edge, random);
    if (mesh.dimension == 3)
      expect_order_kept(space, "sqrt(px^2+py^2+pz^2) + pz", Kind::Edge, random);
  }
}

TEST(P1Scheme, KeepsRandomDataOrderedWithCotangentViscosities) {
  std::mt19937 random(12);
  const SimplexSpace space(read_mesh(script("square", "h", 0.1)));
  for (const Kind kind : {Kind::Uniform, Kind::Nodal}) {
    for (const std::string& h : hamiltonians) expect_order_kept(space, h, kind, random);
  }
}

TEST(P1Scheme, IsExactOnPlanesAtInnerNodes) {
  for (const SimplexMesh& mesh : {lattice(9, 7, 0, 0.24), lattice(4, 5, 6, 0.15)}) {
    const SimplexSpace space(mesh);
    const Field u = sample(space, [](const Point& x) { return 3 * x[0] - 4 * x[1]; });
    p1::Scheme scheme(space, make_problem("sqrt(px^2 + py^2) + 2*px", mesh.dimension), {});
    scheme.freeze(all_gradients(mesh.dimension));
    Field rate = u;
    scheme.rate(u, 0, rate, Adaptation::Follow);
    for (const Index vertex : mesh.boundary_vertices()) rate[vertex] = -11;
    EXPECT_THAT(rate.values(), ::testing::Each(::testing::DoubleNear(-11, 1e-7)));
  }
}

// (5.2.9) cell by cell, in scalars.
Field naive_rate(const SimplexSpace& space, const Field& u, double epsilon) {
  Field rate = space.make_field();
  for (std::size_t c = 0; c < space.cells(); ++c) {
    const Point p = space.gradient(u, c);
    const double volume =
        signed_volume(simplex(space.mesh, space.mesh.cells[c]), space.dimension());
    const double h = space.mesh.centroid(c)[1] * std::cos(p[0]) + p[1] * p[1];
    for (int k = 0; k < space.mesh.corners(); ++k) {
      const Index i = space.cell_nodes[k][c];
      rate[i] -= (h / space.mesh.corners() + epsilon * dot(p, space.shape_gradients(c)[k])) *
                 volume / space.lumped_mass[i];
    }
  }
  return rate;
}

TEST(P1Scheme, VectorKernelsAgreeWithANaiveLoop) {
  for (const SimplexMesh& mesh : {lattice(22, 18, 0, 0.2), lattice(6, 4, 8, 0.15)}) {
    const SimplexSpace space(mesh);
    const Field u = sample(space, wave);
    const Field expected = naive_rate(space, u, 0.02);
    for_each_instruction_set([&] {
      p1::Scheme scheme(space, make_problem("y*cos(px) + py^2", mesh.dimension),
                        {Kind::Fixed, 0.02});
      Field rate = space.make_field();
      scheme.rate(u, 0, rate, Adaptation::Follow);
      EXPECT_THAT(rate.values(),
                  ::testing::Pointwise(::testing::DoubleNear(1e-11), expected.values()));
    });
  }
}

TEST(P1Scheme, CommutesWithAddingAConstant) {
  const SimplexSpace space(lattice(17, 12, 0, 0.22));
  for (const std::string& h : hamiltonians) {
    const Field u = evolve(space, h, sample(space, wave));
    const Field raised =
        evolve(space, h, sample(space, [](const Point& x) { return wave(x) + 100; }));
    for (std::size_t i = 0; i < u.size(); ++i) ASSERT_NEAR(raised[i] - 100, u[i], 1e-11) << h;
  }
}

TEST(P1Scheme, DoesNotDependOnTheNumbering) {
  std::mt19937 random(13);
  for (const SimplexMesh& mesh :
       {lattice(17, 12, 0, 0.22), lattice(9, 12), lattice(4, 5, 6, 0.1)}) {
    std::vector<Index> order(mesh.vertices.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    SimplexMesh shuffled = mesh;
    const std::vector<Index> number = renumber_vertices(shuffled, order);
    std::shuffle(shuffled.cells.begin(), shuffled.cells.end(), random);
    const SimplexSpace space(mesh);
    const SimplexSpace renumbered(shuffled);
    const SimplexSpace reread(read_mesh(as_file(shuffled)));
    for (const std::string& h : hamiltonians) {
      const Field u = evolve(space, h, sample(space, wave));
      const Field other = evolve(renumbered, h, sample(renumbered, wave));
      for (std::size_t i = 0; i < u.size(); ++i) ASSERT_NEAR(other[number[i]], u[i], 1e-9) << h;
      EXPECT_EQ(evolve(reread, h, sample(reread, wave)).values(), u.values()) << h;
    }
  }
}

TEST(P1Scheme, ThreadsChangeNoBit) {
  const auto result = [](unsigned threads) {
    set_thread_count(threads);
    const SimplexSpace space(lattice(130, 110, 0, 0.2));
    return evolve(space, "(px^2 + py^2)/8 + sin(x*t)", sample(space, wave)).values();
  };
  EXPECT_TRUE(result(1) == result(3));
  set_thread_count(0);
}

}  // namespace
}  // namespace hjsolve::testing
