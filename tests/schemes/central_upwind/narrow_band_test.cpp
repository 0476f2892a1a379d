// Steps that leave out the flat parts of u, and the narrow band that makes such parts.
#include <gmock/gmock.h>

#include "hjsolve/schemes/central_upwind/scheme.h"
#include "hjsolve/time/fused_runge_kutta.h"
#include "hjsolve/time/runge_kutta.h"
#include "support/boxes.h"
#include "support/finished.h"

namespace hjsolve::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const Settings in_band{"Scheme/Narrow band=auto"};
const Settings growing_disc =
    with_solution("sqrt(px^2 + py^2)", "max(norm(x - 0.5, y - 0.5) - t, 0) - 0.1", "0.2") +
    cube(2, "0", "1", 120);

// The bumps start at sides and seams, and cross them.
TEST(FlatParts, AreSkippedWithoutChangingABit) {
  const std::string bumps =
      "max(0, 0.06 - norm(x - 0.97, y - 0.02), 0.05 - norm(x - 0.1, y - 0.6))";
  const Settings plane = cube(2, "0", "1", 150);
  for (const Settings& settings :
       {equation("px - abs(py)", bumps, "1") + plane + Settings{"Domain/Periodic=x, y"},
        equation("-sqrt(px^2 + py^2)", bumps, "1") + plane +
            Settings{"Boundary/Wall=xmax", "Boundary/Dirichlet=ymax: t"},
        equation("px + py - abs(pz)", bumps + "*(z < 0.1)", "1") + cube(3, "0", "1", 60) +
            Settings{"Domain/Periodic=z"}}) {
    const auto session = prepare(settings);
    const Grid& grid = grid_of(*session);
    for (const SspMethod& method : {SspMethod::of_order(1), SspMethod::of_order(2),
                                    SspMethod::of_order(4), SspMethod::of_half_steps()}) {
      central_upwind::Options options;
      options.is_limited = true;
      central_upwind::Scheme whole(grid, session->problem(), options);
      central_upwind::Scheme skipping(grid, session->problem(), options);
      skipping.skip_flat_parts();
      Field expected = session->u();
      Field found = expected;
      RungeKutta plain(whole, expected, method);
      FusedRungeKutta fused(skipping, found, method);
      const double step = 0.15 * grid[0].spacing();
      for (int n = 0; n < 40 / grid.dimension() / grid.dimension(); ++n) {
        plain.limits(expected, n * step);
        plain.advance(expected, n * step, step, true);
        fused.limits(found, n * step);
        fused.advance(found, n * step, step, true);
        if (n == 0) {
          EXPECT_LT(skipping.moving().size(), grid.nodes() / 2);
        }
      }
      EXPECT_TRUE(found.values() == expected.values()) << settings.front();
      EXPECT_GT(difference(found, session->u()).linf, 0);
    }
  }
}

// The jump enters at t = 5.31, so it is at x = 0.69 in the end.
TEST(FlatParts, DoNotDelayDataThatSwitchOnLater) {
  for (const char* band : {"Scheme/Narrow band=off", "Scheme/Narrow band=9"}) {
    const auto session =
        solved(equation("px", "0", "6") + cube(2, "0", "1", 200) +
               Settings{"Domain/Cells=200, 110", "Boundary/Dirichlet=xmin: t > 5.31", band});
    const double cell = 1.0 / 200;
    EXPECT_GT(session->values_at({{0.69 - 2 * cell, 0.5}}).front().value_or(0), 0.5) << band;
    EXPECT_LT(session->values_at({{0.69 + 2 * cell, 0.5}}).front().value_or(1), 0.5) << band;
  }
}

TEST(NarrowBand, KeepsTheFrontAndItsArrivalTimes) {
  const Finished run("", growing_disc + in_band + Settings{"Output/Fields=arrival time"});
  const Grid& grid = grid_of(*run.session);
  const double cell = grid[0].spacing();
  const Field& times = run.fields.at("arrival_time");
  for (std::size_t i = 0; i < grid.nodes(); ++i) {
    const Position x = grid.position(i);
    const double distance = std::hypot(x[0] - 0.5, x[1] - 0.5) - 0.1;
    if (std::abs(distance - 0.2) < 2 * cell) {
      EXPECT_NEAR(run.session->u()[i], distance - 0.2, 0.1 * cell);
    }
    if (distance > 0 && distance < 0.2 - cell) {
      EXPECT_NEAR(times[i], distance, 0.1 * cell);
    }
  }
  const Report report = run.session->report();
  EXPECT_THAT(report.warnings.codes(), IsEmpty());
  EXPECT_EQ(run.session->u()[0], report.figures.at("narrow_band"));
  EXPECT_NEAR(run.session->u()[0], 10 * cell, 0.1 * cell);
}

TEST(NarrowBand, KeepsTheSetOfATubeRoundAnObstacle) {
  const Settings tube = Settings{"Problem/Equation=control",
                                 "Problem/Dynamics=a + 0.3; b",
                                 "Problem/Controls=(a, b) in ball(1)",
                                 "Problem/Reach=at any time",
                                 "Problem/Initial value=sd_ball(x - 0.7, y - 0.5, 0.15)",
                                 "Problem/Obstacle=-sd_ball(x - 0.35, y - 0.5, 0.12)",
                                 "Time/End time=0.25"} +
                        cube(2, "0", "1", 100);
  const auto full = solved(tube);
  const auto narrow = solved(tube + in_band);
  for (std::size_t i = 0; i < full->u().size(); ++i) {
    if (std::abs(full->u()[i]) > 0.01) continue;
    EXPECT_NEAR(narrow->u()[i], full->u()[i], 0.1 * 0.01);
  }
}

// Where the speed falls to a tenth, the levels come ten times as close.
TEST(NarrowBand, WarnsIfTheLevelsCrowdAndItsRemedyHelps) {
  const Settings slowed =
      equation("(x < 0.6 ? 1 : 0.1)*abs(px)", "abs(x - 0.3) - 0.1", "1") + cube(1, "0", "1", 400);
  EXPECT_THAT(solved(slowed + in_band)->report().warnings.codes(), Contains("band-too-narrow"));
  const auto wide = solved(slowed + Settings{"Scheme/Narrow band=0.25"});
  EXPECT_THAT(wide->report().warnings.codes(), IsEmpty());
  EXPECT_NEAR(wide->values_at({{0.68}}).front().value_or(1), 0, 10.0 / 400);
}

TEST(NarrowBand, IsRefusedWhereOtherLevelsMatter) {
  for (const Settings& other : {Settings{"Problem/Hamiltonian=px^2 + py^2"},
                                {"Problem/Diffusion=0.1"},
                                {"Problem/Curvature=0.1"},
                                {"Problem/Discount=1"},
                                {"Problem/Initial value=1 + x"},
                                {"Scheme/Reconstruction=weno5"},
                                {"Scheme/Narrow band=-1"},
                                {"Time/Integrator=rkc"}})
    EXPECT_THAT(refusal_of(growing_disc + in_band + other), HasSubstr("Narrow band")) << other[0];
}

}  // namespace
}  // namespace hjsolve::testing
