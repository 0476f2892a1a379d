#include "hjsolve/io/formats/vtk_encoding.h"

#include <fmt/core.h>
#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <boost/beast/core/detail/base64.hpp>
#include <climits>
#include <map>
#include <optional>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/io/formats/vtk_mesh.h"
#include "hjsolve/io/read_npy.h"

namespace hjsolve {
namespace {

// Each fills `out` from its start, and returns how far.
using Expanded = std::optional<std::size_t>;

Expanded from_zlib(std::string_view in, std::string& out) {
  uLongf size = out.size();
  const int status = uncompress(reinterpret_cast<Bytef*>(out.data()), &size,
                                reinterpret_cast<const Bytef*>(in.data()), in.size());
  return status == Z_OK ? Expanded(size) : std::nullopt;
}

Expanded from_lz4(std::string_view in, std::string& out) {
  if (std::max(in.size(), out.size()) > INT_MAX) return std::nullopt;
  const int size = LZ4_decompress_safe(in.data(), out.data(), static_cast<int>(in.size()),
                                       static_cast<int>(out.size()));
  return size >= 0 ? Expanded(size) : std::nullopt;
}

Expanded from_lzma(std::string_view in, std::string& out) {
  // The strongest preset has a dictionary of 64 MiB.
  std::uint64_t most_memory = 100 << 20;
  std::size_t read = 0;
  std::size_t size = 0;
  const lzma_ret status = lzma_stream_buffer_decode(
      &most_memory, 0, nullptr, reinterpret_cast<const std::uint8_t*>(in.data()), &read, in.size(),
      reinterpret_cast<std::uint8_t*>(out.data()), &size, out.size());
  return status == LZMA_OK ? Expanded(size) : std::nullopt;
}

struct Compressor {
  Expanded (*expand)(std::string_view, std::string&);
  // The method cannot compress by more.
  std::size_t greatest_ratio;
};

const Compressor& compressor_named(const std::string& name) {
  static const std::map<std::string, Compressor> known{
      {"vtkZLibDataCompressor", {from_zlib, 1100}},
      {"vtkLZ4DataCompressor", {from_lz4, 256}},
      {"vtkLZMADataCompressor", {from_lzma, 7500}}};
  if (known.count(name) == 0) {
    throw InputError(
        fmt::format("it is compressed with '{}'. Save it with ZLib, LZ4, LZMA or none.", name));
  }
  return known.at(name);
}

}  // namespace

std::string VtkEncoding::unpacked(std::string_view stored) const {
  const auto part = [&](std::size_t start, std::size_t size) {
    if (start + size > stored.size()) refuse_damaged_vtk("an array is truncated");
    return stored.substr(start, size);
  };
  const auto header = [&](std::size_t place) {
    const double count =
        decode_numbers(part(place * count_size, count_size), 'u', count_size, big_endian).front();
    return static_cast<std::size_t>(std::min(count, 1e15));
  };
  if (compressor.empty()) return std::string(part(count_size, header(0)));
  const Compressor& method = compressor_named(compressor);
  const std::size_t blocks = header(0);
  std::size_t at = part(0, (3 + blocks) * count_size).size();
  const std::size_t block_bytes = header(1);
  // The values are then held as doubles too.
  const double claimed = static_cast<double>(blocks) * static_cast<double>(block_bytes);
  require_memory(3 * std::min(claimed, static_cast<double>(method.greatest_ratio * stored.size())),
                 "one of its arrays", "Give a smaller file.");
  std::string result;
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::string_view packed = part(at, header(3 + block));
    std::string plain(std::min(block_bytes, method.greatest_ratio * packed.size()), '\0');
    const Expanded size = method.expand(packed, plain);
    if (!size) refuse_damaged_vtk("an array cannot be decompressed");
    result.append(plain, 0, *size);
    at += packed.size();
  }
  return result;
}

// A header and its data may be encoded one after the other, each with its padding.
std::string from_base64(std::string text) {
  namespace base64 = boost::beast::detail::base64;
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return c <= ' '; }), text.end());
  std::string bytes(text.size() + 3, '\0');
  std::size_t filled = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto [written, read] = base64::decode(&bytes[filled], &text[at], text.size() - at);
    if (read == 0) refuse_damaged_vtk("an array is not base64");
    filled += written;
    at = text.find_first_not_of('=', at + read);
  }
  bytes.resize(filled);
  return bytes;
}

}  // namespace hjsolve
