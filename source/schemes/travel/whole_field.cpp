#include "hjsolve/schemes/travel/whole_field.h"

#include <algorithm>
#include <variant>
#include "hjsolve/base/checksum.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve::travel {

Field whole_field(const Space& space, const Field& part) {
  Field whole(is_first_rank() ? space.numbering().total : 0, 0);
  double* to = whole.data();
  Funnel funnel(space.numbering().total, [&](const double* values, std::size_t count) {
    to = std::copy_n(values, count, to);
  });
  const double* from = part.data();
  for (const auto& [first, count] : space.numbering().runs) {
    funnel.put(first, from, count);
    from += count;
  }
  funnel.finish();
  return whole;
}

Field own_part(const Space& space, Field whole) {
  const Numbering& numbering = space.numbering();
  const bool has_ghosts = std::holds_alternative<MeshView>(space.view());
  if (!is_distributed() && !has_ghosts) return whole;

  // Each rank tells how many runs of numbers it has, and then those.
  std::vector<double> runs{static_cast<double>(numbering.runs.size())};
  for (const auto& [first, count] : numbering.runs)
    runs.insert(runs.end(), {static_cast<double>(first), static_cast<double>(count)});
  runs = gather_on_first(runs);
  auto next = runs.begin();
  const auto take = [&] { return static_cast<std::size_t>(*next++); };
  const std::string bytes = deal_out([&](int /*rank*/) {
    std::string own;
    for (std::size_t left = take(); left > 0; --left) {
      const std::size_t first = take();
      own += bytes_of(whole.data() + first, take());
    }
    return own;
  });
  Field part = space.make_field();
  bytes.copy(reinterpret_cast<char*>(part.data()), bytes.size());
  space.refresh(part);
  return part;
}

}  // namespace hjsolve::travel
