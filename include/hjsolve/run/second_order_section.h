// The keys of the terms of second order: diffusion, noise and curvature.
#pragma once

#include "hjsolve/parameters/parameters.h"
#include "hjsolve/problem/problem.h"

namespace hjsolve {

Keys diffusion_keys();
Key curvature_key();

/// The number of rows of the matrix that is given, or 0.
int rows_of_diffusion(const Parameters& parameters);

/// Reads those terms, and sets the problem's two Hamiltonians from the one that was typed. The
/// graph of `scope` must be that of H. Throws InputError.
void read_second_order(const Parameters& parameters, Scope scope, Problem& problem);

}  // namespace hjsolve
