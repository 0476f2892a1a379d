#include "hjsolve/spaces/simplex/refinement/root_mesh.h"

#include <bitset>

#include "hjsolve/base/error.h"
#include "hjsolve/spaces/simplex/groups.h"
#include "hjsolve/spaces/simplex/periodic.h"

namespace hjsolve {
namespace {

// The corners of the cell at which it has these vertices, or 0 unless it has all.
unsigned corners_with(const SimplexMesh& mesh, Index cell, const Facet& vertices) {
  const Cell& corners = mesh.cells[cell];
  unsigned bits = 0;
  for (const Index vertex : vertices) {
    const auto k =
        std::find(corners.begin(), corners.begin() + mesh.corners(), vertex) - corners.begin();
    if (k == mesh.corners()) return 0;
    bits |= 1U << k;
  }
  return bits;
}

// Those of these corners that span at most that dimension.
FaceSet faces_within(unsigned corners, int dimension) {
  unsigned faces = 0;
  for (unsigned face = corners; face > 0; face = (face - 1) & corners) {
    if (static_cast<int>(std::bitset<4>(face).count()) <= dimension + 1) faces |= 1U << face;
  }
  return faces;
}

// The edges or triangles of a group that is neither a region nor points. None if they are not
// known.
std::vector<Facet> pieces_of(const SimplexMesh& mesh, const Group& group,
                             const std::vector<bool>& is_member) {
  if (!group.pieces.empty() || group.dimension != mesh.dimension - 1 ||
      !is_on_boundary(mesh, group))
    return group.pieces;
  std::vector<Facet> pieces;
  std::copy_if(
      mesh.boundary.begin(), mesh.boundary.end(), std::back_inserter(pieces),
      [&](const Facet& f) { return is_member[f[0]] && is_member[f[1]] && is_member[f[2]]; });
  return pieces;
}

// Calls `add(cell, faces)` for all that belongs to the group, and maybe several times for a cell.
template <typename Add>
void find_members(const SimplexMesh& mesh, const Lists& cells_at, const Group& group,
                  const Add& add) {
  for (const Index cell : group.cells)
    add(cell, faces_within((1U << mesh.corners()) - 1, mesh.dimension));
  if (!group.cells.empty()) return;
  std::vector<bool> is_member(mesh.vertices.size());
  for (const Index vertex : group.vertices) is_member[vertex] = true;
  const std::vector<Facet> pieces = pieces_of(mesh, group, is_member);
  for (const Facet& piece : pieces) {
    for (const Index cell : cells_at[piece[0]])
      add(cell, faces_within(corners_with(mesh, cell, piece), group.dimension));
  }
  // Without pieces, a group has all that its vertices span.
  for (const Index vertex : group.vertices) {
    for (const Index cell : cells_at[vertex]) {
      unsigned corners = 0;
      for (int k = 0; k < mesh.corners(); ++k)
        corners |= is_member[mesh.cells[cell][k]] ? 1U << k : 0;
      add(cell, faces_within(corners, pieces.empty() ? group.dimension : 0));
    }
  }
}

void find_memberships(RootMesh& root) {
  const SimplexMesh& mesh = root.mesh;
  const Lists cells_at(mesh.vertices.size(), [&](const auto& add) {
    for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
      for (int k = 0; k < mesh.corners(); ++k) add(mesh.cells[c][k], c);
    }
  });
  root.outer_facets.resize(mesh.cells.size());
  for (const Facet& facet : mesh.boundary) {
    for (const Index cell : cells_at[facet[0]]) {
      if (const unsigned corners = corners_with(mesh, cell, facet); corners != 0)
        root.outer_facets[cell] |= 1U << corners;
    }
  }
  std::vector<Index> cell_of;
  std::vector<Index> latest(mesh.cells.size(), -1);
  for (Index g = 0; g < static_cast<Index>(mesh.groups.size()); ++g) {
    find_members(mesh, cells_at, mesh.groups[g], [&](Index cell, FaceSet faces) {
      if (latest[cell] < 0 || root.memberships[latest[cell]].group != g) {
        latest[cell] = static_cast<Index>(root.memberships.size());
        root.memberships.push_back({g, 0});
        cell_of.push_back(cell);
      }
      root.memberships[latest[cell]].faces |= faces;
    });
  }
  root.memberships_of = Lists(mesh.cells.size(), [&](const auto& add) {
    for (std::size_t m = 0; m < cell_of.size(); ++m) add(cell_of[m], m);
  });
}

// Pairing renumbers the vertices, and leaves each at its corners of the cells.
void find_images(RootMesh& root, const std::vector<int>& periodic_axes) {
  SimplexMesh paired = root.mesh;
  make_periodic(paired, periodic_axes);
  root.periods = paired.periods;
  root.nodes.assign(paired.vertices.begin(),
                    paired.vertices.begin() + static_cast<Index>(paired.nodes()));
  root.images.resize(paired.vertices.size());
  for (std::size_t c = 0; c < paired.cells.size(); ++c) {
    for (int k = 0; k < paired.corners(); ++k) {
      const Index vertex = paired.cells[c][k];
      const Index node = paired.node_of(vertex);
      unsigned shifts = 0;
      for (const int axis : periodic_axes) {
        const long periods =
            std::lround((paired.vertices[vertex] - root.nodes[node])[axis] / root.periods[axis]);
        if (periods != 0 && periods != 1)
          throw InputError(
              "these periodic sides are too sheared to be refined alike. Set Adaptation/Levels = "
              "0.");
        shifts |= static_cast<unsigned>(periods) << axis;
      }
      root.images[root.mesh.cells[c][k]] = {node, shifts};
    }
  }
}

}  // namespace

RootMesh::RootMesh(Domain domain) {
  const std::vector<int> periodic_axes = all_periodic_axes(domain);
  const std::string origin = domain.periodic_origin;
  mesh = unpaired_simplices_of(std::move(domain));
  about(origin, [&] { find_images(*this, periodic_axes); });
  find_memberships(*this);
}

}  // namespace hjsolve
