#include "hjsolve/base/ghost_exchange.h"

#include "hjsolve/base/mpi.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {

void GhostExchange::connect(const std::vector<Index>& unknowns, std::size_t owned,
                            std::size_t total) {
  remote_ = unknowns.size() - owned;
  meet_ranks();
  link_ = mpi().link(unknowns, owned, total);
}

void GhostExchange::update(double* values, std::size_t owned) const {
  if (link_) {
    meet_ranks();
    link_->fetch(values, owned, remote_);
  }
  double* const copies = values + owned + remote_;
  for (std::size_t k = 0; k < sources_.size(); ++k) copies[k] = values[sources_[k]];
}

}  // namespace hjsolve
