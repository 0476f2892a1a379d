// The calls of MPI that hjsolve makes. The module of deal.II has them, so a serial run loads no
// MPI.
//
// Only the files of this folder use them. All ranks must make each call but `send` and `receive`.
#pragma once

#include <memory>
#include <vector>

#include "hjsolve/base/ghost_exchange.h"
#include "hjsolve/base/modules.h"
#include "hjsolve/base/rank_lattice.h"

namespace hjsolve {

/// MPI runs while it lives.
class Mpi {
 public:
  /// What the ranks reduce: so many doubles, and how one such packet is merged into another.
  struct Reduction {
    std::size_t doubles;
    void (*merge)(const void* from, void* into);
  };

  virtual ~Mpi() = default;

  virtual void reduce(void* packet) const = 0;
  virtual void broadcast(char* bytes, int count, int from) const = 0;
  virtual void send(const char* bytes, int count, int to) const = 0;
  virtual void receive(char* bytes, int count, int from) const = 0;

  // These four are the work of messages.h, ghost_exchange.h and rank_lattice.h on several ranks.
  [[nodiscard]] virtual std::vector<double> gather_on_first(
      const std::vector<double>& values) const = 0;
  [[nodiscard]] virtual std::vector<std::vector<double>> exchange_with_all(
      std::vector<std::vector<double>> sent) const = 0;
  [[nodiscard]] virtual std::unique_ptr<GhostExchange::Link> link(
      const std::vector<Index>& unknowns, std::size_t owned, std::size_t total) const = 0;
  [[nodiscard]] virtual std::unique_ptr<RankLattice::Communicator> lattice(
      const std::vector<int>& counts, const std::vector<int>& periodic) const = 0;

  int rank = 0;
  int ranks = 1;
  int ranks_on_machine = 1;
};

extern ModuleFunction<std::unique_ptr<Mpi>(Mpi::Reduction)> start_mpi;

/// That of the RankSession, which must have started one.
const Mpi& mpi();

}  // namespace hjsolve
