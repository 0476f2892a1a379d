// The MPI ranks of a run, the numbers that they agree on, and how they fail together.
//
// Every function here that talks to other ranks must be called by all, in the same order. Without
// a launcher there is one rank, MPI is never started, and each returns its argument.
#pragma once

#include <functional>
#include <initializer_list>
#include <memory>

#include "hjsolve/base/types.h"

namespace hjsolve {

class Mpi;

/// Keeps MPI running, if mpirun or the like has started several processes. Throws InputError.
class RankSession {
 public:
  RankSession();
  ~RankSession();

 private:
  std::unique_ptr<Mpi> mpi_;
};

int this_rank();
int rank_count();
int ranks_on_this_machine();
inline bool is_distributed() { return rank_count() > 1; }
inline bool is_first_rank() { return this_rank() == 0; }

/// Runs `body`. If it throws on any rank, all throw the error of the first such rank, as an
/// InputError or a RunError. A handler that lets the run go on must stand outside this call.
void together(const std::function<void()>& body);

/// Runs `body` on the first rank alone, as if there were no others. All ranks throw its error.
void on_first_alone(const std::function<void()>& body);

/// Comes before any other use of MPI, so that no rank waits there for one that has failed.
void meet_ranks();

/// Replaces up to 12 numbers by their greatest values over the ranks, and up to 6 by their sums.
void combine_over_ranks(std::initializer_list<double*> greatest,
                        std::initializer_list<double*> sums = {});

double max_over_ranks(double value);
inline double min_over_ranks(double value) { return -max_over_ranks(-value); }
double sum_over_ranks(double value);
inline bool on_any_rank(bool holds) { return max_over_ranks(holds ? 1 : 0) > 0; }
inline bool on_all_ranks(bool holds) { return !on_any_rank(!holds); }
Interval hull_over_ranks(Interval range);
Box hull_over_ranks(Box box);

/// The values, of which there are up to 7, of the first rank with the greatest score.
std::vector<double> best_of_ranks(double score, std::vector<double> values);

}  // namespace hjsolve
