// Lists of indices, one for each of a range of keys, in one array.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "hjsolve/base/types.h"

namespace hjsolve {

class Lists {
 public:
  struct List {
    [[nodiscard]] const Index* begin() const { return first; }
    [[nodiscard]] const Index* end() const { return last; }
    [[nodiscard]] std::size_t size() const { return last - first; }
    [[nodiscard]] bool empty() const { return first == last; }

    const Index* first;
    const Index* last;
  };

  Lists() = default;

  /// `fill(add)` calls `add(key, item)` for each item, in its order. It is called twice.
  template <typename Fill>
  Lists(std::size_t keys, const Fill& fill) : start_(keys + 2) {
    fill([&](std::size_t key, std::size_t /*item*/) { ++start_[key + 2]; });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    items_.resize(start_.back());
    fill([&](std::size_t key, std::size_t item) {
      items_[start_[key + 1]++] = static_cast<Index>(item);
    });
  }

  List operator[](std::size_t key) const {
    return {items_.data() + start_[key], items_.data() + start_[key + 1]};
  }

 private:
  std::vector<std::size_t> start_;
  std::vector<Index> items_;
};

/// Sorts the values and drops repeats.
void sort_unique(std::vector<Index>& values);

}  // namespace hjsolve
