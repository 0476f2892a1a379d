// Reads NumPy's .npy files.
#pragma once

#include <string>
#include <vector>

namespace hjsolve {

struct Array {
  std::vector<std::size_t> shape;
  /// With the first index running fastest.
  std::vector<double> values;
};

inline constexpr bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;

/// How a file stores its values. By default they are bare doubles, as in memory.
struct NpyHeader {
  std::vector<std::size_t> shape;
  bool first_is_fastest = true;
  /// As for `decode_numbers`.
  char kind = 'f';
  std::size_t size = sizeof(double);
  bool big_endian = is_big_endian;
  /// Where the values begin.
  std::size_t start = 0;
};

/// From the first bytes of a file, and its size. Throws InputError unless the values fit that size.
NpyHeader parse_npy_header(const std::string& opening, std::size_t file_size);

/// From the bytes of a file of real numbers, integers or truth values. Throws InputError.
Array parse_npy(const std::string& bytes);

/// Numbers of NumPy's kind 'f', 'i', 'u' or 'b', of `size` bytes each. Throws InputError.
std::vector<double> decode_numbers(std::string_view bytes, char kind, std::size_t size,
                                   bool big_endian);

}  // namespace hjsolve
