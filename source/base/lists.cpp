#include "hjsolve/base/lists.h"

namespace hjsolve {

void sort_unique(std::vector<Index>& values) {
  // Ticking values off is faster than sorting them if they fill at least this share of their range.
  constexpr std::int64_t sparsest = 32;
  if (values.empty()) return;
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  const std::int64_t first = *least;
  const std::int64_t range = *greatest - first + 1;
  if (values.size() < block_size || range > sparsest * static_cast<std::int64_t>(values.size())) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return;
  }
  std::vector<std::uint8_t> is_present(range);
  for (const Index value : values) is_present[value - first] = 1;
  values.clear();
  for (std::int64_t k = 0; k < range; ++k) {
    if (is_present[k] != 0) values.push_back(static_cast<Index>(first + k));
  }
}

}  // namespace hjsolve
