// The boundary conditions of a problem on the sides of a box.
#pragma once

#include "hjsolve/base/field.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/grid/grid_sampler.h"
#include "hjsolve/spaces/grid/links.h"
#include "hjsolve/spaces/grid/stencil.h"

namespace hjsolve {

/// The side with this name. Throws InputError, which opens with `origin`, if there is no such side
/// or it is periodic.
Side find_side(const Grid& grid, const std::string& name, const std::string& origin);

/// The closure of each side. A side that is not named is open. Throws InputError.
Closures closures_of(const Grid& grid, const BoundaryConditions& conditions,
                     Closure open = Closure::Open);

class GridDirichlet {
 public:
  /// `grid` must outlive this object.
  GridDirichlet(const Grid& grid, const BoundaryConditions& conditions);

  void impose(Field& u, double time);

  /// Calls `read(node, rate)` for each prescribed value. The stages of a step follow these rates,
  /// and not the values themselves, which would cost the integrator its order.
  void read_rates(double time, const std::function<void(std::size_t, double)>& read);

  /// Warns if `u` jumps next to a side: a sign that characteristics leave the box there. A jump
  /// on one of the closed `links` is none, and neither is one up to `least_jump`.
  void warn_of_layer(const Field& u, Warnings& warnings,
                     const std::vector<ClosedLinks>* links = nullptr, double least_jump = 0) const;

 private:
  struct Part {
    Side side;
    Grid face;
    GridSampler value;
    GridProgram rate;
  };

  const Grid& grid_;
  /// `sides_` has all sides with Dirichlet values, and `parts_` those that this rank's block
  /// touches.
  std::vector<Side> sides_;
  std::vector<Part> parts_;
};

/// The Dirichlet values beside the cells of a box.
class CellDirichlet {
 public:
  /// `cells` is this rank's block of the centres of `box`.
  CellDirichlet(const Grid& box, const Grid& cells, const BoundaryConditions& conditions);

  void set_time(double time);
  [[nodiscard]] const SideValues& values() const { return values_; }

 private:
  std::vector<std::pair<Side, GridSampler>> parts_;
  SideValues values_;
};

}  // namespace hjsolve
