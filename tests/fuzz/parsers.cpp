// libFuzzer's entry to the parsers. An input's first byte picks one, which must return or throw
// InputError, quickly and in little memory.
#include <cstdint>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/temporary_directory.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/checkpoint_file.h"
#include "hjsolve/io/formats/vtk_xml.h"
#include "hjsolve/io/gmsh/msh_text.h"
#include "hjsolve/io/read_npy.h"
#include "hjsolve/parameters/prm_reader.h"
#include "hjsolve/problem/control_set.h"
#include "hjsolve/run/all_keys.h"

namespace hjsolve {
namespace {

std::filesystem::path saved(const std::vector<std::string_view>& pieces) {
  static const TemporaryDirectory folder;
  write_file(folder.path() / "input", pieces);
  return folder.path() / "input";
}

void parse_as(char kind, const std::string& bytes) {
  static const Keys keys = all_keys();
  std::vector<std::string> controls;
  const std::uint32_t sum = checksum(bytes);
  VtkMesh mesh(FieldChoice{});
  switch (kind) {
    case 'f': static_cast<void>(Formula(bytes, {max_dimension, {{"c", 2}}, true})); break;
    case 'k': parse_constants(bytes); break;
    case 'a': parse_control_sets(bytes, {}, controls); break;
    case 'p': read_prm(saved({bytes}), keys); break;
    case 's': read_override(bytes, keys); break;
    case 'm': checked_msh(bytes); break;
    case 'n': parse_npy(bytes); break;
    case 'v': parse_vtu(bytes, mesh); break;
    // With the right checksum, so that the rest is read.
    case 'c': verify_checkpoint(saved({bytes, bytes_of(&sum, 1)})); break;
    default: break;
  }
}

}  // namespace
}  // namespace hjsolve

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  try {
    hjsolve::parse_as(static_cast<char>(data[0]), {data + 1, data + size});
  } catch (const hjsolve::InputError&) {
    return 0;
  }
  return 0;
}
