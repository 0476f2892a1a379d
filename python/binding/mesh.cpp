#include "binding.h"
#include "hjsolve/io/read_mesh.h"

namespace hjsolve::python {
namespace {

using Nodes = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig>;
using Indices = nb::ndarray<const Index, nb::c_contig>;
// The number of a Shape, and the corners of each element.
using ElementBlock = std::pair<int, Indices>;
// A name, a number, elements and nodes.
using NamedSet = std::tuple<std::string, int, Indices, Indices>;

std::vector<Index> to_indices(const Indices& given) {
  return {given.data(), given.data() + given.size()};
}

// An element's tag is its place among all.
SharedMesh make_mesh(const Nodes& nodes, const std::vector<ElementBlock>& blocks,
                     const std::vector<NamedSet>& sets) {
  const nb::gil_scoped_release unlocked;
  ElementMesh mesh;
  for (const double* x = nodes.data(); x < nodes.data() + nodes.size(); x += 3)
    mesh.nodes.push_back({x[0], x[1], x[2]});
  for (const auto& [number, corners] : blocks) {
    const auto shape = static_cast<Shape>(number);
    for (std::size_t at = 0; at < corners.size(); at += corners_of(shape)) {
      Element element{shape, {}, mesh.elements.size()};
      std::copy_n(corners.data() + at, corners_of(shape), element.corners.begin());
      mesh.add(element);
    }
  }
  for (const auto& [name, number, elements, members] : sets)
    mesh.sets.push_back({name, number, to_indices(elements), to_indices(members)});
  return {std::make_shared<const SimplexMesh>(
      about("the mesh", [&] { return simplices_from(std::move(mesh)); }))};
}

}  // namespace

void bind_mesh(nb::module_& module) {
  nb::class_<SharedMesh>(module, "Mesh")
      .def_prop_ro("dimension", [](const SharedMesh& self) { return self.mesh->dimension; })
      .def_prop_ro("axes", [](const SharedMesh& self) { return self.mesh->axes(); })
      .def("vertices",
           [](const SharedMesh& self) {
             const std::vector<Point>& all = self.mesh->vertices;
             return shared_array(self.mesh, all.front().data(), {all.size(), 3});
           })
      .def("cells",
           [](const SharedMesh& self) {
             const std::vector<Cell>& all = self.mesh->cells;
             return shared_array(self.mesh, all.front().data(), {all.size(), 4});
           })
      .def("tags", [](const SharedMesh& self) {
        const std::vector<std::size_t>& all = self.mesh->cell_tags;
        return shared_array(self.mesh, all.data(), {all.size()});
      });
  module.def("make_mesh", make_mesh);
}

}  // namespace hjsolve::python
