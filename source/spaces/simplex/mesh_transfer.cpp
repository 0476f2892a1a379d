#include "hjsolve/spaces/simplex/mesh_transfer.h"

#include <type_traits>
#include <utility>

#include "hjsolve/base/large_pages.h"

namespace hjsolve {
namespace {

// One description serves both directions: `move(address, size)` copies bytes out or in.
template <typename Move, typename Value>
void visit(const Move& move, Value& value) {
  using Plain = std::remove_const_t<Value>;
  const auto members = [&move](auto&... each) { (visit(move, each), ...); };
  if constexpr (std::is_trivially_copyable_v<Plain>) {
    move(&value, sizeof value);
  } else if constexpr (std::is_same_v<Plain, SimplexMesh>) {
    members(value.dimension, value.vertices, value.vertex_values, value.cells, value.cell_tags,
            value.groups, value.notes, value.warnings, value.source, value.elevation, value.periods,
            value.boundary, value.ghosts, value.share, value.cell_values, value.missing_groups,
            value.is_surface, value.is_adapted);
  } else if constexpr (std::is_same_v<Plain, GhostExchange>) {
    std::vector<Index> sources = value.sources();
    if constexpr (std::is_const_v<Value>) {
      members(std::as_const(sources));
    } else {
      members(sources);
      value = GhostExchange(std::move(sources));
    }
  } else if constexpr (std::is_same_v<Plain, Warnings>) {
    std::vector<std::string> codes = value.codes();
    std::vector<std::string> texts = value.texts();
    if constexpr (std::is_const_v<Value>) {
      members(std::as_const(codes), std::as_const(texts));
    } else {
      members(codes, texts);
      for (std::size_t k = 0; k < codes.size(); ++k) value.add(codes[k], texts[k]);
    }
  } else if constexpr (std::is_same_v<Plain, Share>) {
    auto& whole = value.whole;
    members(whole.nodes, whole.cells, whole.bounding_box, whole.middle, whole.checksum,
            whole.sample, value.owned_nodes, value.node_numbers, value.unknowns, value.cell_numbers,
            value.cell_owners);
  } else if constexpr (std::is_same_v<Plain, Group>) {
    members(value.name, value.number, value.dimension, value.vertices, value.detached,
            value.whole.on_boundary, value.whole.sample, value.cells, value.pieces);
  } else {
    using Item = typename Plain::value_type;
    std::size_t size = value.size();
    members(size);
    if constexpr (!std::is_const_v<Value>) resize_large(value, size);
    if constexpr (std::is_trivially_copyable_v<Item>) {
      move(value.data(), size * sizeof(Item));
    } else {
      for (auto& item : value) visit(move, item);
    }
  }
}

}  // namespace

std::string pack(const SimplexMesh& mesh) {
  std::size_t total = 0;
  visit([&](const void*, std::size_t size) { total += size; }, mesh);
  std::string bytes;
  // The caller may add a byte without a copy.
  reserve_large(bytes, total + 1);
  const auto append = [&](const void* from, std::size_t size) {
    bytes.append(static_cast<const char*>(from), size);
  };
  visit(append, mesh);
  return bytes;
}

SimplexMesh unpack(std::string_view bytes) {
  SimplexMesh mesh;
  const auto take = [&](void* to, std::size_t size) {
    bytes.remove_prefix(bytes.copy(static_cast<char*>(to), size));
  };
  visit(take, mesh);
  return mesh;
}

}  // namespace hjsolve
