// Sets up and solves problems in tests.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "hjsolve/run/session.h"
#include "hjsolve/spaces/simplex/simplex_space.h"
#include "support/settings.h"

namespace hjsolve::testing {

using Function = std::function<double(const Point&)>;

/// A file of parameter_files/, named without its ending.
std::filesystem::path example(const std::string& name);

std::unique_ptr<Session> set_up(const std::filesystem::path& mesh, const Settings& settings);
std::unique_ptr<Session> solve(const std::filesystem::path& mesh, const Settings& settings);
std::unique_ptr<Session> solve_example(const std::string& name, const Settings& settings = {});

/// The mesh and the grid of a run that has one.
const SimplexMesh& mesh_of(const Session& session);
const Grid& grid_of(const Session& session);

/// The plain mean over the nodes at which `exact` is a number.
double mean_error(const Session& session, const Function& exact);
/// These two are against the problem's own exact solution.
double mean_error(const Session& session);
Errors errors_of(const Session& session);

/// Of the l1 error, in terms of the number of nodes, since Gmsh keeps only roughly to a mesh size.
double observed_order(const Session& coarse, const Session& fine);

/// Puts a figure of docs/verification/exact-solutions.md in the test report, and returns it.
double record(const std::string& name, double value);

/// The integrator that the registry has under this name.
const Integrator& integrator(const std::string& name);

Problem make_problem(const std::string& hamiltonian, int dimension);
Field sample(const SimplexSpace& space, const Function& function);

/// Runs `body` once with each vector instruction set that this machine has.
void for_each_instruction_set(const std::function<void()>& body);

}  // namespace hjsolve::testing
