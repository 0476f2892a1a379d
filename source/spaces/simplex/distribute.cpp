#include "hjsolve/spaces/simplex/distribute.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "hjsolve/base/error.h"
#include "hjsolve/base/lists.h"
#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/mesh_transfer.h"

namespace hjsolve {
namespace {

class Partition {
 public:
  Partition(SimplexMesh whole, int parts)
      : mesh_(std::move(whole)),
        overview_(overview(mesh_)),
        cells_at_(mesh_.nodes(),
                  [&](const auto& add) {
                    for (std::size_t c = 0; c < mesh_.cells.size(); ++c)
                      for_nodes(c, [&](Index node) { add(node, c); });
                  }),
        images_of_(mesh_.nodes(),
                   [&](const auto& add) {
                     for (std::size_t v = mesh_.nodes(); v < mesh_.vertices.size(); ++v)
                       add(mesh_.node_of(static_cast<Index>(v)), v);
                   }),
        facets_from_(mesh_.vertices.size(),
                     [&](const auto& add) {
                       for (std::size_t f = 0; f < mesh_.boundary.size(); ++f)
                         add(mesh_.boundary[f][0], f);
                     }),
        local_(mesh_.vertices.size(), -1) {
    assign_owners(parts);
    unknown_.resize(mesh_.nodes());
    Index next = 0;
    for (int part = 0; part < parts; ++part) {
      if (nodes_of_[part].empty()) refuse(parts);
      for (const Index node : nodes_of_[part]) unknown_[node] = next++;
    }
    for (Group& group : mesh_.groups)
      group.whole = {is_on_boundary(mesh_, group), sample_of(mesh_, group)};
  }

  SimplexMesh part(int rank, int layers) {
    SimplexMesh part;
    part.source = mesh_.source;
    part.dimension = mesh_.dimension;
    part.is_surface = mesh_.is_surface;
    part.is_adapted = mesh_.is_adapted;
    part.elevation = mesh_.elevation;
    part.periods = mesh_.periods;
    part.notes = mesh_.notes;
    part.missing_groups = mesh_.missing_groups;
    part.warnings = mesh_.warnings;
    Share& share = part.share;
    share.whole = overview_;
    share.cell_numbers = cells_around(nodes_in(cells_of_[rank]));
    for (int layer = 1; layer < layers; ++layer)
      share.cell_numbers = cells_around(nodes_in(share.cell_numbers));
    share.owned_nodes = nodes_of_[rank].size();

    std::vector<Index> vertices = nodes_in(share.cell_numbers);
    std::sort(vertices.begin(), vertices.end(), [&](Index a, Index b) {
      return std::pair(node_owner_[a] != rank, unknown_[a]) <
             std::pair(node_owner_[b] != rank, unknown_[b]);
    });
    share.node_numbers = vertices;
    std::vector<Index> sources;
    for (std::size_t i = 0; i < share.node_numbers.size(); ++i) {
      share.unknowns.push_back(unknown_[share.node_numbers[i]]);
      for (const Index image : images_of_[share.node_numbers[i]]) {
        vertices.push_back(image);
        sources.push_back(static_cast<Index>(i));
      }
    }
    part.ghosts = GhostExchange(std::move(sources));
    part.vertices = mesh_.positions(vertices);

    for (std::size_t v = 0; v < vertices.size(); ++v) local_[vertices[v]] = static_cast<Index>(v);
    for (const Index c : share.cell_numbers) {
      Cell& cell = part.cells.emplace_back();
      for (int k = 0; k < mesh_.corners(); ++k) cell[k] = local_[mesh_.cells[c][k]];
      share.cell_owners.push_back(cell_owner_[c]);
    }
    add_boundary_and_groups(vertices, part);
    for (const Index vertex : vertices) local_[vertex] = -1;
    return part;
  }

 private:
  template <typename Body>
  void for_nodes(std::size_t cell, const Body& body) const {
    for (int k = 0; k < mesh_.corners(); ++k) body(mesh_.node_of(mesh_.cells[cell][k]));
  }

  template <typename Cells>
  [[nodiscard]] std::vector<Index> nodes_in(const Cells& cells) const {
    std::vector<Index> nodes;
    for (const Index cell : cells) for_nodes(cell, [&](Index node) { nodes.push_back(node); });
    sort_unique(nodes);
    return nodes;
  }

  [[nodiscard]] std::vector<Index> cells_around(const std::vector<Index>& nodes) const {
    std::vector<Index> cells;
    for (const Index node : nodes)
      cells.insert(cells.end(), cells_at_[node].begin(), cells_at_[node].end());
    sort_unique(cells);
    return cells;
  }

  [[noreturn]] void refuse(int parts) const {
    throw InputError(
        fmt::format("{} has {} nodes, which leaves one of {} ranks without any. Use fewer ranks, "
                    "or a finer mesh.",
                    mesh_.source, mesh_.nodes(), parts));
  }

  [[nodiscard]] std::vector<unsigned> cut_in_order(int parts) const {
    std::vector<unsigned> part_of(mesh_.nodes());
    for (std::size_t i = 0; i < part_of.size(); ++i) part_of[i] = i * parts / part_of.size();
    return part_of;
  }

  // METIS cuts the graph of the nodes, which knows of periodicity.
  [[nodiscard]] std::vector<unsigned> cut_nodes(int parts) const {
    if (mesh_.nodes() < 2 * static_cast<std::size_t>(parts)) refuse(parts);
    if (mesh_.is_adapted) return cut_in_order(parts);
    std::vector<unsigned> lengths(mesh_.nodes());
    std::vector<Index> neighbours;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      const std::vector<Index> row = nodes_in(cells_at_[i]);
      lengths[i] = row.size();
      neighbours.insert(neighbours.end(), row.begin(), row.end());
    }
    return cut_graph(lengths, std::move(neighbours), parts);
  }

  // Each node belongs to the owner of one of its cells.
  void assign_owners(int parts) {
    const std::vector<unsigned> part_of = cut_nodes(parts);
    for (const Cell& cell : mesh_.cells)
      cell_owner_.push_back(static_cast<int>(part_of[mesh_.node_of(cell[0])]));
    for (std::size_t i = 0; i < part_of.size(); ++i) {
      const auto cells = cells_at_[i];
      const auto wanted = static_cast<int>(part_of[i]);
      const bool stays = std::any_of(cells.begin(), cells.end(),
                                     [&](Index c) { return cell_owner_[c] == wanted; });
      node_owner_.push_back(stays ? wanted : cell_owner_[*cells.begin()]);
    }
    const auto by_owner = [parts](const std::vector<int>& owners) {
      return Lists(parts, [&](const auto& add) {
        for (std::size_t i = 0; i < owners.size(); ++i) add(owners[i], i);
      });
    };
    cells_of_ = by_owner(cell_owner_);
    nodes_of_ = by_owner(node_owner_);
  }

  void add_boundary_and_groups(const std::vector<Index>& vertices, SimplexMesh& part) const {
    for (const Index vertex : vertices) {
      for (const Index f : facets_from_[vertex]) {
        const auto [a, b, c] = mesh_.boundary[f];
        if (local_[b] >= 0 && local_[c] >= 0)
          part.boundary.push_back({local_[a], local_[b], local_[c]});
      }
    }
    // A group keeps the whole mesh's order, in which a node's Dirichlet value is chosen.
    std::vector<Index> in_order = vertices;
    sort_unique(in_order);
    for (const Group& group : mesh_.groups) {
      Group& own = part.groups.emplace_back(
          Group{group.name, group.number, group.dimension, {}, group.detached, group.whole});
      for (const Index vertex : in_order) {
        if (std::binary_search(group.vertices.begin(), group.vertices.end(), vertex))
          own.vertices.push_back(local_[vertex]);
      }
    }
  }

  SimplexMesh mesh_;
  Overview overview_;
  Lists cells_at_;
  Lists images_of_;
  Lists facets_from_;
  std::vector<int> cell_owner_;
  std::vector<int> node_owner_;
  Lists cells_of_;
  Lists nodes_of_;
  std::vector<Index> unknown_;
  // The number of each vertex in the part that is being made, or -1.
  std::vector<Index> local_;
};

}  // namespace

ModuleFunction<CutGraph> cut_graph{Module::DealII, "a run on several ranks"};

SimplexMesh distribute(const std::function<SimplexMesh()>& read, int layers) {
  if (!is_distributed()) return read();
  std::optional<Partition> partition;
  if (is_first_rank()) partition.emplace(read(), rank_count());
  const std::string bytes =
      deal_out([&](int rank) { return partition ? pack(partition->part(rank, layers)) : ""; });
  partition.reset();
  SimplexMesh part = unpack(bytes);
  part.ghosts.connect(part.share.unknowns, part.share.owned_nodes, part.share.whole.nodes);
  return part;
}

}  // namespace hjsolve
