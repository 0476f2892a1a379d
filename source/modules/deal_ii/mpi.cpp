#include "hjsolve/base/mpi.h"

#include <deal.II/base/mpi.h>
#include <deal.II/base/partitioner.h>

#include <algorithm>
#include <numeric>
#include <thread>

#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

class PartitionerLink final : public GhostExchange::Link {
 public:
  PartitionerLink(const dealii::IndexSet& owned, const dealii::IndexSet& remote)
      : partitioner_(owned, remote, MPI_COMM_WORLD), sent_(partitioner_.n_import_indices()) {}

  void fetch(double* values, std::size_t owned, std::size_t remote) override {
    const dealii::ArrayView<double> ghosts(values + owned, remote);
    partitioner_.export_to_ghosted_array_start<double>(
        0, {values, owned}, {sent_.data(), sent_.size()}, ghosts, requests_);
    partitioner_.export_to_ghosted_array_finish(ghosts, requests_);
  }

 private:
  dealii::Utilities::MPI::Partitioner partitioner_;
  std::vector<double> sent_;
  std::vector<MPI_Request> requests_;
};

// MPI frees the handle at its end. Freeing is collective, and ranks that fail do not unwind in
// step.
class CartesianCommunicator final : public RankLattice::Communicator {
 public:
  CartesianCommunicator(const std::vector<int>& counts, const std::vector<int>& periodic) {
    const int dimension = static_cast<int>(counts.size());
    places.resize(dimension);
    MPI_Cart_create(MPI_COMM_WORLD, dimension, counts.data(), periodic.data(), 0, &handle_);
    MPI_Cart_coords(handle_, this_rank(), dimension, places.data());
  }

  void exchange(int axis, const std::vector<RankLattice::Transfer>& sent,
                const std::vector<RankLattice::Transfer>& received) override {
    const auto rank_at = [&](int place) {
      std::array<int, max_dimension> other{};
      std::copy(places.begin(), places.end(), other.begin());
      other[axis] = place;
      int rank = 0;
      MPI_Cart_rank(handle_, other.data(), &rank);
      return rank;
    };
    requests_.resize(sent.size() + received.size());
    MPI_Request* request = requests_.data();
    for (const auto& [place, tag, values, count] : received)
      MPI_Irecv(values, static_cast<int>(count), MPI_DOUBLE, rank_at(place), tag, handle_,
                request++);
    for (const auto& [place, tag, values, count] : sent)
      MPI_Isend(values, static_cast<int>(count), MPI_DOUBLE, rank_at(place), tag, handle_,
                request++);
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

 private:
  MPI_Comm handle_{};
  std::vector<MPI_Request> requests_;
};

// An operation of MPI has no state of its own.
Mpi::Reduction reduction{};

void merge_packets(void* from, void* into, int* count, MPI_Datatype* /*type*/) {
  for (std::size_t at = 0; at < *count * reduction.doubles; at += reduction.doubles)
    reduction.merge(static_cast<const double*>(from) + at, static_cast<double*>(into) + at);
}

class RunningMpi final : public Mpi {
 public:
  RunningMpi() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm machine{};
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks_on_machine);
    MPI_Comm_free(&machine);
    MPI_Type_contiguous(static_cast<int>(reduction.doubles), MPI_DOUBLE, &packet_);
    MPI_Type_commit(&packet_);
    MPI_Op_create(merge_packets, 1, &merge_);
  }

  void reduce(void* packet) const override {
    MPI_Allreduce(MPI_IN_PLACE, packet, 1, packet_, merge_, MPI_COMM_WORLD);
  }
  void broadcast(char* bytes, int count, int from) const override {
    MPI_Bcast(bytes, count, MPI_CHAR, from, MPI_COMM_WORLD);
  }
  void send(const char* bytes, int count, int to) const override {
    MPI_Send(bytes, count, MPI_CHAR, to, 0, MPI_COMM_WORLD);
  }
  void receive(char* bytes, int count, int from) const override {
    MPI_Recv(bytes, count, MPI_CHAR, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }

  [[nodiscard]] std::vector<double> gather_on_first(
      const std::vector<double>& values) const override {
    const int count = static_cast<int>(values.size());
    std::vector<int> counts(rank_count());
    meet_ranks();
    MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    std::vector<int> starts(counts.size() + 1);
    std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
    std::vector<double> all(starts.back());
    meet_ranks();
    MPI_Gatherv(values.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(),
                MPI_DOUBLE, 0, MPI_COMM_WORLD);
    return all;
  }

  [[nodiscard]] std::vector<std::vector<double>> exchange_with_all(
      std::vector<std::vector<double>> sent) const override {
    std::vector<double> outgoing;
    std::vector<int> counts;
    std::vector<int> starts;
    for (const std::vector<double>& values : sent) {
      counts.push_back(static_cast<int>(values.size()));
      starts.push_back(static_cast<int>(outgoing.size()));
      outgoing.insert(outgoing.end(), values.begin(), values.end());
    }
    std::vector<int> counts_in(sent.size());
    meet_ranks();
    MPI_Alltoall(counts.data(), 1, MPI_INT, counts_in.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::vector<int> starts_in(sent.size() + 1);
    std::partial_sum(counts_in.begin(), counts_in.end(), starts_in.begin() + 1);
    std::vector<double> incoming(starts_in.back());
    meet_ranks();
    MPI_Alltoallv(outgoing.data(), counts.data(), starts.data(), MPI_DOUBLE, incoming.data(),
                  counts_in.data(), starts_in.data(), MPI_DOUBLE, MPI_COMM_WORLD);
    for (std::size_t k = 0; k < sent.size(); ++k)
      sent[k].assign(incoming.begin() + starts_in[k], incoming.begin() + starts_in[k + 1]);
    return sent;
  }

  [[nodiscard]] std::unique_ptr<GhostExchange::Link> link(const std::vector<Index>& unknowns,
                                                          std::size_t owned,
                                                          std::size_t total) const override {
    dealii::IndexSet own(total);
    own.add_range(unknowns.front(), unknowns.front() + owned);
    dealii::IndexSet others(total);
    others.add_indices(unknowns.begin() + static_cast<std::ptrdiff_t>(owned), unknowns.end());
    return std::make_unique<PartitionerLink>(own, others);
  }

  [[nodiscard]] std::unique_ptr<RankLattice::Communicator> lattice(
      const std::vector<int>& counts, const std::vector<int>& periodic) const override {
    return std::make_unique<CartesianCommunicator>(counts, periodic);
  }

 private:
  std::string name_ = "hjsolve";
  std::array<char*, 2> words_{name_.data(), nullptr};
  int count_ = 1;
  char** arguments_ = words_.data();
  dealii::Utilities::MPI::MPI_InitFinalize library_{
      count_, arguments_, std::max(1U, std::thread::hardware_concurrency())};
  MPI_Datatype packet_{};
  MPI_Op merge_{};
};

std::unique_ptr<Mpi> start(Mpi::Reduction of_packets) {
  reduction = of_packets;
  return std::make_unique<RunningMpi>();
}

const decltype(start_mpi)::Provider mpi_provider(start_mpi, start);

}  // namespace
}  // namespace hjsolve
