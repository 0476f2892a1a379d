#include "hjsolve/spaces/surroundings.h"

#include <variant>
#include "hjsolve/spaces/grid/grid_boundary.h"

namespace hjsolve {

Surroundings surroundings_of(const Space& space, const BoundaryConditions& boundary) {
  Surroundings result;
  const View view = space.view();
  if (const auto* const grid = std::get_if<GridView>(&view)) {
    result.box = grid->box.bounds();
    for (const Side side : Stencil(grid->box, closures_of(grid->box, boundary)).open_sides())
      result.open_sides.push_back(2 * side.axis + (side.upper ? 1 : 0));
    return result;
  }
  bool is_open = true;
  if (const auto* const line = std::get_if<LineView>(&view)) {
    result.box[0] = {line->faces.front(), line->faces.back()};
  } else {
    const auto [lower, upper] = bounding_box(std::get<MeshView>(view).mesh);
    for (int axis = 0; axis < space.dimension(); ++axis)
      result.box[axis] = {lower[axis], upper[axis]};
    is_open = !boundary.open.empty();
  }
  for (int side = 0; is_open && side < 2 * space.dimension(); ++side)
    result.open_sides.push_back(side);
  return result;
}

}  // namespace hjsolve
