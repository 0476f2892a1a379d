#include "hjsolve/io/gmsh/msh_text.h"

#include <fmt/core.h>

#include <cstdint>
#include <cstring>
#include <sstream>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

// Far faster than std::string::find in a binary file, in which the first byte often occurs.
std::size_t find_in(const std::string& bytes, const std::string& text) {
  const void* const found = memmem(bytes.data(), bytes.size(), text.data(), text.size());
  return found == nullptr ? std::string::npos : static_cast<const char*>(found) - bytes.data();
}

// Refuses a section if one of its first `counts` numbers claims more items than the file has bytes:
// each item takes at least one.
void check_counts(const std::string& bytes, const std::string& section, int counts, bool binary) {
  const std::size_t found = find_in(bytes, '\n' + section + '\n');
  if (found == std::string::npos) return;
  std::istringstream header(bytes.substr(found + section.size() + 2, 200));
  for (int k = 0; k < counts; ++k) {
    double count = 0;
    if (std::uint64_t raw = 0; binary && header.read(reinterpret_cast<char*>(&raw), sizeof raw)) {
      // A file may be of either byte order.
      count = static_cast<double>(std::min(raw, __builtin_bswap64(raw)));
    } else if (!binary) {
      header >> count;
    }
    if (count >= 0 && count <= static_cast<double>(bytes.size())) continue;
    throw InputError(
        fmt::format("its {} section claims {:g} items, and the file has {} bytes. It is damaged "
                    "or truncated: save the mesh again.",
                    section, count, bytes.size()));
  }
}

bool lists_names(const std::string& bytes) {
  const std::string section = "\n$PhysicalNames";
  const std::size_t found = find_in(bytes, section);
  int count = 0;
  if (found != std::string::npos)
    std::istringstream(bytes.substr(found + section.size(), 40)) >> count;
  return count > 0;
}

}  // namespace

bool opens_like_msh(const std::string& bytes) {
  constexpr std::size_t opening_bytes = 1 << 16;
  const std::string opening = trim(decode_unicode(bytes.substr(0, opening_bytes)));
  return starts_with(opening, "$MeshFormat") || starts_with(opening, "$Comments");
}

MshText checked_msh(std::string bytes) {
  bytes = decode_unicode(std::move(bytes));
  bytes.erase(0, bytes.find_first_not_of(" \t\r\n"));
  if (starts_with(bytes, "$Comments")) {
    const std::size_t start = bytes.find("\n$MeshFormat");
    bytes.erase(0, start == std::string::npos ? start : start + 1);
  }
  std::istringstream header(bytes.substr(0, 200));
  std::string section;
  std::string version;
  int binary = 0;
  std::size_t count_size = 0;
  header >> section >> version >> binary >> count_size;
  if (section != "$MeshFormat") {
    throw InputError(
        "this is not a Gmsh mesh: it does not begin with $MeshFormat. Save the mesh from Gmsh as "
        ".msh, version 2.2 or 4.1; a geometry script must have a name that ends in .geo.");
  }
  if (binary != 0 && to_number(version) == 4) {
    throw InputError(
        "it is a binary file of version 4.0, which Gmsh itself no longer reads. Have the program "
        "that wrote it save version 4.1 or 2.2, or version 4.0 as text; 'meshio convert' reads it "
        "too.");
  }
  if (binary == 0) bytes = plain_line_ends(std::move(bytes));
  for (const char* end : {"Nodes", "$EndElements"}) {
    if (find_in(bytes, end) == std::string::npos) {
      throw InputError(
          "the file is truncated or holds no mesh: its nodes and elements do not end with "
          "$EndElements. Mesh the geometry and save it again.");
    }
  }
  const bool is_version_2 = starts_with(version, "2");
  const bool has_binary_counts = binary != 0 && !is_version_2;
  check_counts(bytes, "$PhysicalNames", 1, false);
  if (!has_binary_counts || count_size == sizeof(std::uint64_t)) {
    check_counts(bytes, "$Entities", 4, has_binary_counts);
    for (const char* name : {"$Nodes", "$Elements"})
      check_counts(bytes, name, is_version_2 ? 1 : 2, has_binary_counts);
  }
  const bool has_names = lists_names(bytes);
  return {std::move(bytes), is_version_2, has_names};
}

}  // namespace hjsolve
