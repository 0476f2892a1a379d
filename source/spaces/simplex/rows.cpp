#include "hjsolve/spaces/simplex/rows.h"

#include <algorithm>
#include <utility>

#include "hjsolve/base/large_pages.h"

namespace hjsolve {

Rows::Rows(std::vector<Index> lengths, Index padding) : lengths_(std::move(lengths)), start_{0} {
  for (std::size_t first = 0; first < lengths_.size(); first += slice) {
    const Index* const row = &lengths_[first];
    const Index longest = *std::max_element(row, row + std::min(slice, lengths_.size() - first));
    start_.push_back(start_.back() + slice * longest);
  }
  reserve_large(columns, start_.back());
  columns.assign(start_.back(), padding);
}

}  // namespace hjsolve
