// The binary encodings of an array in a .vtu file: raw or base64, behind a header of sizes, and
// whole or in blocks that zlib, LZ4 or LZMA has compressed.
#pragma once

#include <string>
#include <string_view>

namespace hjsolve {

struct VtkEncoding {
  /// The array's bytes, from stored ones that begin with its header and may go on beyond its end.
  /// Throws InputError.
  [[nodiscard]] std::string unpacked(std::string_view stored) const;

  bool big_endian = false;
  /// The bytes of each number in a header.
  std::size_t count_size = 4;
  /// VTK's name for it, or empty.
  std::string compressor;
};

/// Throws InputError.
std::string from_base64(std::string text);

}  // namespace hjsolve
