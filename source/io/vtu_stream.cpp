#include "hjsolve/io/vtu_stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/beast/core/detail/base64.hpp>
#include <boost/endian/conversion.hpp>

#include "hjsolve/base/parallel.h"

namespace hjsolve {
namespace {

// Multiples of base64's three bytes. A piece and its text stay in the cache of a core.
constexpr std::size_t piece_size = 3 << 14;
constexpr std::size_t batch_size = 16 * piece_size;

namespace base64 = boost::beast::detail::base64;

// Looks up two letters at a time, which is three times as fast as Boost's loop.
void to_base64(const char* bytes, std::size_t size, char* text) {
  static const auto pairs = [] {
    std::array<std::array<char, 2>, 1 << 12> table{};
    for (std::size_t bits = 0; bits < table.size(); ++bits)
      table[bits] = {base64::get_alphabet()[bits >> 6U], base64::get_alphabet()[bits & 63U]};
    return table;
  }();
  for (; size >= sizeof(std::uint64_t); size -= 6, bytes += 6, text += 8) {
    const std::uint64_t bits =
        boost::endian::load_big_u64(reinterpret_cast<const unsigned char*>(bytes));
    for (std::size_t k = 0; k < 4; ++k)
      std::memcpy(text + 2 * k, pairs[bits >> (52 - 12 * k) & 4095U].data(), 2);
  }
  base64::encode(text, bytes, size);
}

}  // namespace

VtuStream::VtuStream(const std::filesystem::path& path, std::size_t points, std::size_t cells)
    : file_(path), points_(points), cells_(cells) {
  file_.write(fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{}\" "
      "header_type=\"UInt64\">\n<UnstructuredGrid>\n"
      "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
      __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian", points, cells));
}

// The bytes start with their number. They are cut into pieces without regard to the items.
void VtuStream::write_array(const std::string& attributes, std::size_t items, std::size_t item_size,
                            const Fill& fill) {
  const std::uint64_t header = items * item_size;
  const std::size_t total = sizeof header + header;
  const auto encode = [&](std::size_t from, char* text) {
    const std::size_t to = std::min(total, from + piece_size);
    const std::size_t begin = from == 0 ? 0 : (from - sizeof header) / item_size;
    const std::size_t end = (to - sizeof header + item_size - 1) / item_size;
    thread_local std::string bytes;
    bytes.resize(sizeof header + piece_size + 2 * item_size);
    std::memcpy(bytes.data(), &header, sizeof header);
    fill(begin, end, &bytes[sizeof header]);
    to_base64(&bytes[from - begin * item_size], to - from, text);
  };

  file_.write("<DataArray " + attributes + " format=\"binary\">\n");
  std::string_view ready;
  for (std::size_t from = 0, turn = 0; from < total; from += batch_size, ++turn) {
    const std::size_t size = std::min(batch_size, total - from);
    std::string& text = batches_[turn % 2];
    text.resize(std::max(text.size(), base64::encoded_size(size)));
    for_each_task(1 + (size + piece_size - 1) / piece_size, [&](std::size_t task) {
      if (task == 0) return file_.write(ready);
      const std::size_t done = (task - 1) * piece_size;
      encode(from + done, &text[base64::encoded_size(done)]);
    });
    ready = std::string_view(text).substr(0, base64::encoded_size(size));
  }
  file_.write(ready);
  file_.write("\n</DataArray>\n");
}

void VtuStream::enter(const std::string& section, const std::string& first_field) {
  if (section == section_) return;
  if (!section_.empty()) file_.write(fmt::format("</{}>\n", section_));
  section_ = section;
  if (!section.empty()) file_.write(fmt::format("<{} Scalars=\"{}\">\n", section, first_field));
}

void VtuStream::finish() {
  enter("", "");
  file_.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  file_.commit();
}

}  // namespace hjsolve
