#include "hjsolve/base/ranks.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/launcher.h"
#include "hjsolve/base/mpi.h"

namespace hjsolve {
namespace {

// Every meeting is one reduction of this shape, so that a rank that has failed can join whichever
// meeting the others come to next.
struct Packet {
  // The rest of this is combined by its maximum, and so the least of a number is negated.
  double minus_failed_rank = -infinity;
  // The nesting of `together` that a rank is leaving; infinite if it is still at work.
  double depth = infinity;
  double minus_depth = -infinity;
  std::array<double, 2 * max_dimension> greatest{};
  std::array<double, max_dimension> sums{};
  // Of two, that with the greater score stays, or else that of the lower rank.
  struct Best {
    double score = -infinity;
    double minus_rank = -infinity;
    double count = 0;
    std::array<double, max_dimension + 1> values{};
  } best{};
};

struct World {
  int rank = 0;
  int count = 1;
  int on_machine = 1;
  int depth = 0;
} world;

const Mpi* running_mpi = nullptr;

// Unwinds a rank to the `together` in which another has failed.
struct PeerFailed {};

void merge_packets(const void* from, void* into) {
  const Packet& a = *static_cast<const Packet*>(from);
  Packet& b = *static_cast<Packet*>(into);
  b.minus_failed_rank = std::max(a.minus_failed_rank, b.minus_failed_rank);
  b.depth = std::max(a.depth, b.depth);
  b.minus_depth = std::max(a.minus_depth, b.minus_depth);
  for (std::size_t k = 0; k < a.greatest.size(); ++k)
    b.greatest[k] = std::max(a.greatest[k], b.greatest[k]);
  for (std::size_t k = 0; k < a.sums.size(); ++k) b.sums[k] += a.sums[k];
  if (std::pair(a.best.score, a.best.minus_rank) > std::pair(b.best.score, b.best.minus_rank))
    b.best = a.best;
}

void merge_over_ranks(Packet& packet) { mpi().reduce(&packet); }

void meet(Packet& packet) {
  merge_over_ranks(packet);
  if (packet.minus_failed_rank > -infinity) throw PeerFailed();
}

constexpr char bad_input = 'I';
constexpr char failed_run = 'R';

// Its kind and its message.
std::optional<std::string> failure_of(const std::function<void()>& body) {
  try {
    body();
  } catch (const PeerFailed&) {
    return std::nullopt;
  } catch (const InputError& error) {
    return bad_input + std::string(error.what());
  } catch (const std::bad_alloc&) {
    return failed_run + std::string(out_of_memory);
  } catch (const std::exception& error) {
    return failed_run + std::string(error.what());
  }
  return std::nullopt;
}

[[noreturn]] void throw_from(int rank, std::string failure) {
  int size = static_cast<int>(failure.size());
  mpi().broadcast(reinterpret_cast<char*>(&size), sizeof size, rank);
  failure.resize(size);
  mpi().broadcast(failure.data(), size, rank);
  if (failure.front() == bad_input) throw InputError(failure.substr(1));
  throw RunError(failure.substr(1));
}

}  // namespace

ModuleFunction<std::unique_ptr<Mpi>(Mpi::Reduction)> start_mpi{Module::DealII,
                                                               "a run on several ranks"};

const Mpi& mpi() { return *running_mpi; }

RankSession::RankSession() {
  if (!find_launch().joins) return;
  mpi_ = start_mpi(Mpi::Reduction{sizeof(Packet) / sizeof(double), merge_packets});
  running_mpi = mpi_.get();
  world = {mpi_->rank, mpi_->ranks, mpi_->ranks_on_machine};
}

RankSession::~RankSession() { world = {}; }

int this_rank() { return world.rank; }
int rank_count() { return world.count; }
int ranks_on_this_machine() { return world.on_machine; }

void together(const std::function<void()>& body) {
  if (!is_distributed()) return body();
  const double depth = ++world.depth;
  const std::optional<std::string> failure = failure_of(body);
  --world.depth;
  for (;;) {
    Packet packet{failure ? -world.rank : -infinity, depth, -depth};
    merge_over_ranks(packet);
    if (-packet.minus_depth < depth) throw PeerFailed();
    if (packet.depth > depth) continue;
    if (packet.minus_failed_rank == -infinity) return;
    throw_from(static_cast<int>(-packet.minus_failed_rank), failure.value_or(""));
  }
}

void on_first_alone(const std::function<void()>& body) {
  together([&] {
    if (!is_first_rank()) return;
    const World whole = std::exchange(world, {});
    try {
      body();
    } catch (...) {
      world = whole;
      throw;
    }
    world = whole;
  });
}

void meet_ranks() { combine_over_ranks({}); }

void combine_over_ranks(std::initializer_list<double*> greatest,
                        std::initializer_list<double*> sums) {
  if (!is_distributed()) return;
  Packet packet;
  for (std::size_t k = 0; k < greatest.size(); ++k) packet.greatest.at(k) = *greatest.begin()[k];
  for (std::size_t k = 0; k < sums.size(); ++k) packet.sums.at(k) = *sums.begin()[k];
  meet(packet);
  for (std::size_t k = 0; k < greatest.size(); ++k) *greatest.begin()[k] = packet.greatest[k];
  for (std::size_t k = 0; k < sums.size(); ++k) *sums.begin()[k] = packet.sums[k];
}

double max_over_ranks(double value) {
  combine_over_ranks({&value});
  return value;
}

double sum_over_ranks(double value) {
  combine_over_ranks({}, {&value});
  return value;
}

std::vector<double> best_of_ranks(double score, std::vector<double> values) {
  if (!is_distributed()) return values;
  Packet packet;
  packet.best = {std::isnan(score) ? -infinity : score, static_cast<double>(-world.rank),
                 static_cast<double>(values.size())};
  for (std::size_t k = 0; k < values.size(); ++k) packet.best.values.at(k) = values[k];
  meet(packet);
  values.assign(packet.best.values.begin(),
                packet.best.values.begin() + static_cast<int>(packet.best.count));
  return values;
}

Interval hull_over_ranks(Interval range) { return hull_over_ranks(Box{range}).front(); }

Box hull_over_ranks(Box box) {
  if (!is_distributed()) return box;
  Packet packet;
  for (std::size_t k = 0; k < box.size(); ++k) {
    packet.greatest[2 * k] = -box[k].lower;
    packet.greatest[2 * k + 1] = box[k].upper;
  }
  meet(packet);
  for (std::size_t k = 0; k < box.size(); ++k)
    box[k] = {-packet.greatest[2 * k], packet.greatest[2 * k + 1]};
  return box;
}

}  // namespace hjsolve
