#include "hjsolve/base/rank_lattice.h"

#include "hjsolve/base/mpi.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {

RankLattice::RankLattice(const std::vector<int>& counts, const std::vector<int>& periodic)
    : counts_(counts) {
  meet_ranks();
  communicator_ = mpi().lattice(counts, periodic);
}

void RankLattice::exchange(int axis, const std::vector<Transfer>& sent,
                           const std::vector<Transfer>& received) const {
  meet_ranks();
  communicator_->exchange(axis, sent, received);
}

}  // namespace hjsolve
