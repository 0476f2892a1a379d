#include "hjsolve/base/messages.h"

#include <algorithm>
#include <cstring>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/mpi.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// Calls `move(address, count)` on parts that MPI can count.
template <typename Move>
void in_parts(std::string& bytes, const Move& move) {
  constexpr std::size_t most = std::size_t{1} << 30;
  for (std::size_t done = 0; done < bytes.size(); done += most)
    move(&bytes[done], static_cast<int>(std::min(most, bytes.size() - done)));
}

std::size_t size_on(int rank, const std::string& bytes) {
  return static_cast<std::size_t>(
      max_over_ranks(this_rank() == rank ? static_cast<double>(bytes.size()) : 0));
}

std::vector<double> to_values(const std::string& bytes) {
  std::vector<double> values(bytes.size() / sizeof(double));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

}  // namespace

std::string from_rank(int rank, std::string bytes) {
  if (!is_distributed()) return bytes;
  bytes.resize(size_on(rank, bytes));
  meet_ranks();
  in_parts(bytes, [&](char* part, int count) { mpi().broadcast(part, count, rank); });
  return bytes;
}

std::string best_of_ranks(double score, std::string text) {
  const double rank = best_of_ranks(score, std::vector<double>(1, this_rank())).front();
  return from_rank(static_cast<int>(rank), std::move(text));
}

std::string first_of_ranks(const std::string& text) {
  return best_of_ranks(text.empty() ? 0 : 1, text);
}

std::vector<double> gather_on_first(const std::vector<double>& values) {
  return is_distributed() ? mpi().gather_on_first(values) : values;
}

std::vector<double> gather_on_all(const std::vector<double>& values) {
  return to_values(from_rank(0, std::string(bytes_of(gather_on_first(values)))));
}

std::vector<std::vector<double>> exchange_with_all(std::vector<std::vector<double>> sent) {
  if (!is_distributed()) return sent;
  return mpi().exchange_with_all(std::move(sent));
}

std::string deal_out(const std::function<std::string(int)>& make) {
  std::string own = is_first_rank() ? make(0) : "";
  for (int rank = 1; rank < rank_count(); ++rank) {
    std::string bytes = is_first_rank() ? make(rank) : "";
    const std::size_t size = size_on(0, bytes);
    if (this_rank() == rank) own.resize(size);
    meet_ranks();
    in_parts(bytes, [&](char* part, int count) { mpi().send(part, count, rank); });
    if (this_rank() != rank) continue;
    in_parts(own, [](char* part, int count) { mpi().receive(part, count, 0); });
  }
  return own;
}

}  // namespace hjsolve
