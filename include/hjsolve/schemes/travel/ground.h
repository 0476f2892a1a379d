// A whole domain with its medium and its sources, ready for waves. No call needs another rank.
#pragma once

#include <memory>

#include "hjsolve/schemes/travel/front.h"

namespace hjsolve::travel {

class Ground {
 public:
  virtual ~Ground() = default;
  Ground(const Ground&) = delete;
  Ground& operator=(const Ground&) = delete;

  /// T from all sources, or with its sign from the front. It may use the ground up.
  [[nodiscard]] virtual Arrivals solve(const Watcher& watch) = 0;

  /// T from some of the starts. Safe to call from several threads.
  [[nodiscard]] virtual Field solve_for(const Starts& some) const = 0;

  /// |T| on both sides of a front, for a symmetric H. `beside` are the nodes next to it, and
  /// `signs` tell the sides.
  [[nodiscard]] virtual Field solve_beside(const Starts& beside,
                                           const std::vector<std::int8_t>& /*signs*/) const {
    return solve_for(beside);
  }

  std::shared_ptr<const Network> network;
  ConvexForm form;
  /// A problem has one of these two.
  Starts starts;
  std::optional<Front> front;
  /// The name of the solver, and its work for one visit of a node, in the unit of Scaling.
  std::string name;
  double work = 1;
  std::vector<std::string> notes;

 protected:
  Ground(std::shared_ptr<const Network> nodes, const Problem& problem)
      : network(std::move(nodes)), form(problem, network->samples) {}
};

}  // namespace hjsolve::travel
