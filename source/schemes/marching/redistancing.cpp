#include "hjsolve/schemes/marching/redistancing.h"

#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/barrier.h"
#include "hjsolve/schemes/marching/isotropic_ground.h"
#include "hjsolve/schemes/travel/redistancing.h"

namespace hjsolve::marching {

std::function<void(Field& u)> redistancing(const GridSpace& space, const Problem& problem) {
  std::shared_ptr<const GridNetwork> network;
  std::shared_ptr<const travel::Ground> ground;
  on_first_alone([&] {
    const Problem distance = travel::distance_problem(problem);
    network = std::make_shared<const GridNetwork>(space.box(),
                                                  Barrier::of(distance, space.box().bounds()));
    ground = isotropic_ground(network, distance, 2);
  });
  return travel::redistancing(space, network, ground);
}

}  // namespace hjsolve::marching
