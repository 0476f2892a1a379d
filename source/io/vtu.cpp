#include "hjsolve/io/vtu.h"

#include <algorithm>

#include "hjsolve/io/vtu_stream.h"

namespace hjsolve {

void write_vtu(const std::filesystem::path& path, const SimplexMesh& mesh,
               const std::vector<NamedValues>& point_data,
               const std::vector<NamedValues>& cell_data) {
  std::vector<Index> cells;
  // One more than each vertex's number in the file, or 0.
  std::vector<Index> number(mesh.vertices.size());
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    if (!mesh.owns_cell(c)) continue;
    cells.push_back(static_cast<Index>(c));
    for (int k = 0; k < mesh.corners(); ++k) number[mesh.cells[c][k]] = 1;
  }
  std::vector<Index> vertices;
  for (std::size_t v = 0; v < number.size(); ++v) {
    if (number[v] == 0) continue;
    vertices.push_back(static_cast<Index>(v));
    number[v] = static_cast<Index>(vertices.size());
  }

  VtuStream file(path, vertices.size(), cells.size());
  file.points([&](std::size_t begin, std::size_t end, const auto& put) {
    for (std::size_t i = begin; i < end; ++i) {
      for (const double coordinate : mesh.vertices[vertices[i]] + Point{0, 0, mesh.elevation})
        put(coordinate);
    }
  });
  file.cells(mesh.dimension == 2 ? VtkCell::Triangle : VtkCell::Tetrahedron, mesh.corners(),
             [&](std::size_t begin, std::size_t end, const auto& put) {
               for (std::size_t c = begin; c < end; ++c) {
                 for (int k = 0; k < mesh.corners(); ++k) put(number[mesh.cells[cells[c]][k]] - 1);
               }
             });
  for (const bool on_cells : {false, true}) {
    for (const NamedValues& field : on_cells ? cell_data : point_data) {
      file.field(field.name, on_cells, [&](std::size_t begin, std::size_t end, const auto& put) {
        const std::vector<Index>& items = on_cells ? cells : vertices;
        for (std::size_t i = begin; i < end; ++i) put(field.values[items[i]]);
      });
    }
  }
  file.finish();
}

}  // namespace hjsolve
