// Arrays on large pages, where the system offers them. Such an array takes far fewer page faults to
// fill, and scattered reads of it are faster.
#pragma once

#include <cstddef>

namespace hjsolve {

/// Has an effect only on memory that has not been written to yet.
void ask_for_large_pages(void* first, std::size_t bytes);

/// `reserve` for a vector or a string.
template <typename Array>
void reserve_large(Array& array, std::size_t size) {
  array.reserve(size);
  ask_for_large_pages(array.data(), size * sizeof(typename Array::value_type));
}

/// `resize` for a vector or a string.
template <typename Array>
void resize_large(Array& array, std::size_t size) {
  reserve_large(array, size);
  array.resize(size);
}

}  // namespace hjsolve
