#include "hjsolve/io/formats/abaqus_elements.h"

#include <map>

#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

// By the number of nodes.
const std::map<std::size_t, Shape> solid_shapes{{4, Shape::Tetrahedron},  {5, Shape::Pyramid},
                                                {6, Shape::Prism},        {8, Shape::Hexahedron},
                                                {10, Shape::Tetrahedron}, {15, Shape::Prism},
                                                {20, Shape::Hexahedron},  {27, Shape::Hexahedron}};
const std::map<std::size_t, Shape> plane_shapes{{3, Shape::Triangle},
                                                {4, Shape::Quadrilateral},
                                                {6, Shape::Triangle},
                                                {8, Shape::Quadrilateral},
                                                {9, Shape::Quadrilateral}};

}  // namespace

std::optional<AbaqusElement> abaqus_element(const std::string& type) {
  const std::string name = fold(type);
  // The number of nodes follows the name of the family, in up to this many digits.
  const auto among =
      [&](std::initializer_list<std::string_view> families, std::size_t digits,
          const std::map<std::size_t, Shape>& shapes) -> std::optional<AbaqusElement> {
    for (const std::string_view family : families) {
      if (!starts_with(name, family)) continue;
      const std::string number = name.substr(family.size(), digits);
      const auto found = shapes.find(static_cast<std::size_t>(
          to_number(number.substr(0, number.find_first_not_of("0123456789"))).value_or(0)));
      if (found != shapes.end()) return AbaqusElement{found->second, found->first};
    }
    return std::nullopt;
  };
  if (const auto solid = among({"c3d", "dc3d", "dcc3d", "ac3d", "ec3d", "emc3d", "f3d", "fc3d",
                                "q3d", "coh3d", "gk3d", "sc", "css"},
                               2, solid_shapes))
    return solid;
  if (const auto plane =
          among({"cps", "cpe", "cpeg", "cax", "cgax", "dcax", "acax", "dc2d", "dcc2d", "ac2d",
                 "emc2d", "coh2d", "cohax", "m3d", "r3d", "sfm3d", "s", "ds", "stri"},
                1, plane_shapes))
    return plane;
  for (const char* family :
       {"t2d", "t3d", "r2d", "rax", "rb2d", "rb3d", "dc1d", "ac1d", "b2", "b3", "sax", "pipe"}) {
    if (starts_with(name, family)) return AbaqusElement{Shape::Line, 0};
  }
  return std::nullopt;
}

}  // namespace hjsolve
