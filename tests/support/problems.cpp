#include "support/problems.h"

#include "support/files.h"

namespace hjsolve::testing {
namespace {

const Settings unequal_box{"Domain/Lower corner=-1, -1.2", "Domain/Upper corner=1.1, 1",
                           "Domain/Cells=22, 25"};
const Settings periodic_box = unequal_box + Settings{"Domain/Periodic=x, y"};
const std::string wave = "sin(2*pi*(x + 1)/2.1) * cos(2*pi*(y + 0.1)/2.2) / 3";
const std::string unit_speed = "sqrt(px^2 + py^2)";
const std::string cone = "sqrt((x - 0.1)^2 + y^2) - 0.4";

Settings on_file(const std::string& name) {
  return {"Domain/Mesh file=" + project("tests/data/" + name).string()};
}

Settings steered(const std::string& dynamics, const std::string& controls,
                 const std::string& initial_value, const std::string& end_time) {
  return {"Problem/Equation=control", "Problem/Dynamics=" + dynamics,
          "Problem/Controls=" + controls, "Problem/Initial value=" + initial_value,
          "Time/End time=" + end_time};
}

Settings steady_from(const std::string& hamiltonian, const std::string& source) {
  return {"Problem/Hamiltonian=" + hamiltonian, "Boundary/Dirichlet=" + source + ": 0",
          "Time/End time=steady"};
}

std::map<std::string, Settings> whole_equations() {
  const Settings plate = on_file("plate.msh");
  const Settings slanted{"Problem/Diffusion=1 + x*x, 0.9; 0.9, 1 + t",
                         "Boundary/Dirichlet=xmin: y*t", "Boundary/Wall=ymax"};
  const Settings flame = equation(unit_speed, cone, "0.2") +
                         Settings{"Problem/Curvature=0.3", "Time/Reinitialise=0.03"};
  const Settings noise{"Problem/Noise=0.6 + a/3", "Output/Fields=feedback"};
  return {
      {"diffusion-grid", unequal_box + equation("u*px/4 + u", cone, "0.2") + slanted},
      {"diffusion-periodic", periodic_box + equation("(px^2 + py^2)/2", wave, "0.3") +
                                 Settings{"Problem/Diffusion=0.5, 0.4; 0.4, 0.35"}},
      {"diffusion-steady", unequal_box + steady_from("u + px/2 - 1", "xmin") +
                               Settings{"Problem/Diffusion=0.5", "Boundary/Wall=xmax"}},
      {"curvature-grid", unequal_box + flame},
      {"noise-grid", unequal_box + steered("a; x", "a in [-1, 1]", cone, "0.2") + noise},
      {"p1-diffusion", plate + equation("u*px/4 + u", cone, "0.2") +
                           Settings{"Problem/Diffusion=1 + t, 0.3; 0.3, 1", "Boundary/Open=left"}},
      {"implicit-steady-diffusion",
       plate + steady_from("u + px/2 - 1", "left") + Settings{"Problem/Diffusion=0.5"}},
      {"p1-curvature", plate + flame},
      {"p1-noise", plate + steered("a; x", "a in [-1, 1]", cone, "0.2") + noise}};
}

std::map<std::string, Settings> mesh_problems() {
  const Settings p1{"Scheme/Name=p1"};
  const Settings fourth{"Scheme/Name=p1-filtered", "Scheme/Order=4"};
  const Settings torus = periodic_box + p1 + equation("(px^2 + py^2)/2", wave, "0.3");
  const Settings plate = on_file("plate.msh") + Settings{"Output/Probes=0.1, 0.2; 2, 1"};
  const Settings front = plate + equation("(1 + x*y/2)*" + unit_speed, cone, "0.3");
  const Settings sphere{"Domain/Mesh file=" + project("meshes/sphere.geo").string(),
                        "Output/Probes=0.6, 0, 0.8; 0, -1, 0"};
  const std::string on_surface = "sqrt(px^2 + py^2 + pz^2)";
  return {
      {"p1-surface",
       sphere + equation(on_surface, "x + z^2", "0.2") + Settings{"Scheme/Name=p1-filtered"}},
      {"hopf-lax-surface", sphere + steady_from(on_surface + " + px/2 - 1", "north")},
      {"p1-euler", front + Settings{"Problem/Exact solution=x"}},
      {"p1-periodic", torus + Settings{"Time/Integrator=ssp-rk3"}},
      {"p1-in-time", plate + equation("(1 + sin(5*t)/2)*px + py^2/4", "x*y/3", "0.2") +
                         Settings{"Boundary/Dirichlet=left: t*y"}},
      {"p1-from-rest", unequal_box + p1 + equation("(px^2 + py^2)/2 - 9*x*x", "0", "0.3")},
      {"p1-isotropic", front + Settings{"Scheme/Viscosity=edge-isotropic"}},
      {"p1-nonstandard",
       front + Settings{"Time/Integrator=nonstandard", "Time/Step=0.01", "Scheme/Viscosity=0.2"}},
      {"p1-nonstandard-rk2", torus + Settings{"Time/Integrator=nonstandard-rk2"}},
      {"p1-tetrahedra", Settings{"Domain/Lower corner=0, 0, 0", "Domain/Upper corner=1, 2, 1.5",
                                 "Domain/Cells=5, 7, 6", "Domain/Periodic=y, z"} +
                            p1 + equation("sqrt(px^2 + py^2 + pz^2)", "x*sin(pi*y)", "0.2")},
      {"p1-filtered", front + Settings{"Scheme/Name=p1-filtered", "Boundary/Dirichlet=left: 2"}},
      {"p1-filtered-periodic",
       torus + Settings{"Scheme/Name=p1-filtered", "Problem/Hamiltonian=((px + 0.3)^2 + py^2)/2"}},
      {"p1-fourth", front + fourth + Settings{"Boundary/Dirichlet=left: 2"}},
      {"p1-fourth-periodic", torus + fourth},
      {"p1-fourth-surface", sphere + equation(on_surface, "x + z^2", "0.1") + fourth},
      {"p1-adapted-front",
       front + Settings{"Adaptation/Levels=3", "Output/Fields=arrival time", "Boundary/Open=left",
                        "Problem/Impassable=abs(x - 0.63) < 0.003 && y < 0.4"}},
      {"p1-adapted-error", unequal_box + fourth +
                               equation("px + py/3", "exp(-30*((x - 0.83)^2 + 2*y^2))", "0.9") +
                               Settings{"Domain/Periodic=x", "Adaptation/Levels=2"}},
      {"p1-adapted-tube",
       plate + steered("a; b", "(a, b) in ball(1)", "sd_ball(x - 0.3, y - 0.5, 0.25)", "0.6") +
           Settings{"Problem/Reach=at any time", "Output/Trajectories=0.9, 0.12",
                    "Adaptation/Levels=2"}},
      {"hopf-lax-adapted", plate + steady_from("(1 + x*y)*" + unit_speed + " - 1", "left") +
                               Settings{"Adaptation/Levels=2"}},
      {"p1-tube", plate +
                      steered("a; b", "(a, b) in ball(1)", "sd_ball(x - 0.3, y - 0.5, 0.25)", "1") +
                      Settings{"Problem/Reach=at any time", "Output/Trajectories=0.9, 0.12"}},
      {"implicit", front + Settings{"Time/Step=0.05", "Time/Integrator=nonstandard-iterated"}},
      {"implicit-periodic", torus + Settings{"Time/Step=0.1"}},
      {"implicit-later", unequal_box + p1 + equation("(px^2 + py^2)/2 - 4*x*x", "x/9", "0.3") +
                             Settings{"Time/Step=0.025"}},
      {"discounted-mesh",
       plate + steady_from("(px^2 + py^2)/2 - x*x", "left") + Settings{"Problem/Discount=0.1"}},

      {"implicit-steady",
       plate + steady_from("abs(px) + abs(py) - 1", "left") + Settings{"Scheme/Viscosity=edge"}},
      {"p1-layer", plate + equation("(px^2 + py^2)/2", "(x - 0.5)^2/4", "0.05") +
                       Settings{"Boundary/Dirichlet=left: 1"}},
      {"p1-open", unequal_box + p1 + equation("sin(4*t)*px + abs(py)", cone, "0.3") +
                      Settings{"Boundary/Open=xmin, xmax", "Boundary/Confined=ymin"}},
      {"p1-small-source", plate + equation(unit_speed, "sd_ball(x - 0.5, y - 0.5, 0.1)", "0.2")},
      {"hopf-lax-convex", plate + steady_from("abs(px)^3 + abs(px + py)^3 - 1", "left")},
      {"hopf-lax-point",
       Settings{"Domain/Mesh file=" + project("meshes/point-source.geo").string()} +
           steady_from("(2 + x)*sqrt(25*px^2 + py^2) - 1", "source")},
      {"hopf-lax-walls", plate + steady_from("sqrt(px^2 + (px + py)^2) - 1", "left") +
                             Settings{"Boundary/Wall=rest"}},
      {"hopf-lax", plate + steady_from("(x < 1.7)*sqrt(9*px^2 + py^2) - 1", "left")},
      {"hopf-lax-sources",
       plate + Settings{"Problem/Hamiltonian=(2 + x)*" + unit_speed + " + py/2 - 1",
                        "Boundary/Sources=0.2, 0.1; left: 0.1", "Time/End time=steady",
                        "Output/Trajectories=1.9, 0.9"}},
      {"hopf-lax-periodic", unequal_box + Settings{"Domain/Periodic=y", "Scheme/Name=p1"} +
                                steady_from("(2 + sin(9*y))*" + unit_speed + " - 1", "xmax")}};
}

std::map<std::string, Settings> grid_problems() {
  const Settings arrays{"Output/Arrays=last", "Output/Probes=0.03, -0.11; 1.1, 1"};
  const Settings torus = periodic_box + arrays;
  const Settings bent = torus + equation("-cos(px + py + 1)", "3*" + wave, "0.2");
  const Settings holes =
      arrays + steered("y + a; -x + b", "(a, b) in ball(0.5)", cone + " > 0", "0.3");
  return {
      {"weno5",
       torus + equation("(px + py + 1)^2/2", wave, "0.1") + Settings{"Problem/Exact solution=x"}},
      {"sides",
       unequal_box + arrays + equation("px + y*py", "sin(2*x + y)", "0.2") +
           Settings{"Boundary/Dirichlet=xmin: sin(y - 2 - 2*t); ymax: 3", "Boundary/Wall=ymin"}},
      {"discounted-grid", unequal_box + arrays +
                              equation("y*px/2 + (px^2 + py^2 - x^2 - y^2)/2", "0", "steady") +
                              Settings{"Problem/Discount=0.1", "Boundary/Wall=xmin, xmax"}},
      {"runaway", unequal_box + steered("y; 30*x + a", "a in [-9, 9]", "abs(x) - 0.3", "0.8") +
                      Settings{"Problem/Obstacle=abs(x) - 0.3", "Output/Probes=1, 0.9"}},
      {"marching", unequal_box + arrays + Settings{"Domain/Periodic=y"} +
                       steady_from("(2 + sin(9*y))*" + unit_speed + " - 1", "xmax")},
      {"marching-sources",
       unequal_box + arrays +
           Settings{"Problem/Hamiltonian=sqrt(px^2 + (2*px + py)^2) - 1",
                    "Boundary/Sources=-0.7, 0.1; 0.9, 0.5: 0.3",
                    "Problem/Impassable=-(" + cone + ")", "Time/End time=steady",
                    "Output/Fields=first source", "Output/Trajectories=1, -1"}},
      {"marching-front", torus + Settings{"Problem/Hamiltonian=" + unit_speed + " - 1",
                                          "Boundary/Front=" + wave, "Time/End time=steady"}},
      {"filtered", bent},
      {"adaptive", bent + Settings{"Scheme/Reconstruction=adaptive", "Scheme/Adaptive width=2"}},
      {"divided", bent + Settings{"Scheme/Reconstruction=first-order", "Time/Step=0.1"}},
      {"sampled", torus + equation("(px^2 + py^2)/(abs(px) + abs(py) + 1e-300)", wave, "0.1") +
                      Settings{"Scheme/Reconstruction=minmod"}},
      {"four-axes", Settings{"Domain/Lower corner=0, -1, -1, 0", "Domain/Upper corner=1, 1, 1, 1",
                             "Domain/Cells=22, 4, 5, 3", "Domain/Periodic=x1, x4",
                             "Output/Slices=x1=0.49, x4=0.2; x2=0.1, x3=0"} +
                        equation("abs(p1) + x2*p3 + abs(p2)", "sin(2*pi*x1) + x2*x3", "0.1")},
      {"game-in-single",
       Settings{"Domain/Lower corner=-1, -1, 0", "Domain/Upper corner=1, 1, 1",
                "Domain/Cells=22, 9, 7", "Domain/Periodic=z", "Scheme/Precision=single"} +
           equation("abs(y*px - pz) - abs(py) + px/3", "norm(x, y) + sin(2*pi*z)/9", "0.2")},
      {"narrow-band",
       arrays + equation("(1 + t)*" + unit_speed + " - px", "sd_ball(x, y + 0.2, 0.15)", "0.15") +
           Settings{"Domain/Lower corner=-1, -1", "Domain/Upper corner=3, 2",
                    "Domain/Cells=130, 70", "Scheme/Narrow band=0.12",
                    "Output/Fields=arrival time"}},
      {"tube", unequal_box + arrays + steered("y; a", "a in [-1, 1]", cone, "0.5") +
                   Settings{"Problem/Reach=at any time", "Output/Trajectories=-0.4, 0.5",
                            "Problem/Obstacle=-sd_ball(x - 0.8 + t, y + 0.8, 0.3)"}},
      {"settling", unequal_box + steered("a; b", "(a, b) in ball(1)", cone, "steady") +
                       Settings{"Problem/Reach=at any time", "Problem/Discount=3",
                                "Time/Tolerance=0.01", "Scheme/Reconstruction=first-order"}},
      {"ultra-bee", periodic_box + holes + Settings{"Scheme/Name=ultra-bee"}},
      {"n-bee", unequal_box + holes + Settings{"Boundary/Dirichlet=ymin: x > 0; xmax: 1"}},
      {"infinite", unequal_box + holes +
                       Settings{"Problem/Initial value=" + cone + " < 0 ? x : inf",
                                "Problem/Exact solution=x < 0 ? 0 : inf"}},
      {"semi-lagrangian", periodic_box + holes +
                              Settings{"Scheme/Name=semi-lagrangian", "Time/End time=2",
                                       "Time/Step=0.7", "Problem/Initial value=" + wave}}};
}

}  // namespace

std::map<std::string, Settings> problems_in_space() {
  std::map<std::string, Settings> all = mesh_problems();
  all.merge(grid_problems());
  all.merge(whole_equations());
  for (auto& [name, settings] : all) settings.emplace_back("Output/Frames=2");
  return all;
}

std::map<std::string, Settings> problems_on_a_line() {
  const Settings line = cube(1, "-1", "1", 30) + Settings{"Output/Frames=2"};
  const Settings burgers = line + law("u^2/2", "sin(3*x)", "0.4");
  return {{"inflow", burgers + Settings{"Boundary/Dirichlet=xmin: 1 + sin(9*t)"}},
          {"sources", burgers + Settings{"Problem/Flux=(2 + x)*u^2/2"}},
          {"speed-limit", line + law("(x < 0 ? 1 : 0.2 + t)*u*(1 - u)", "0.3 + x/9", "0.6")},
          {"dg-layer", line + equation("px^2/2", "x/9", "0.3") +
                           Settings{"Scheme/Name=dg-p1", "Boundary/Dirichlet=xmax: 1/9 + t"}},
          {"lagged", burgers + Settings{"Time/Integrator=nonstandard-implicit", "Time/Step=0.07"}},
          {"renormalised", burgers + Settings{"Time/Integrator=nonstandard"}},
          {"dg", line + equation("px^2/2", "cos(3*x)", "0.3") +
                     Settings{"Scheme/Name=dg-p1", "Scheme/Recovery=mean",
                              "Boundary/Dirichlet=xmin: cos(3) - t"}},
          {"hjb-ultra-bee", line + steered("a", "a in [-1, 0.5]", "abs(x) > 0.2", "0.5")}};
}

}  // namespace hjsolve::testing
