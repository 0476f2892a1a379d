// A semi-discrete scheme that hands its rate over block by block, while each is in the cache, and
// that knows which values a step leaves as they are.
#pragma once

#include <functional>

#include "hjsolve/time/semi_discrete.h"

namespace hjsolve {

/// Its fields have no ghosts, and its rate carries the prescribed values along. It calls the
/// functions that it is given from several threads.
class Blockwise : public SemiDiscrete {
 public:
  using RunReader = std::function<void(std::size_t first, std::size_t count)>;
  using RateReader = std::function<void(std::size_t first, std::size_t count, const double* rates)>;

  /// Finds the values that a step of that many stages from `u` can change, which are called moving,
  /// and writes their rates.
  virtual void start_step(const Field& u, double time, int stages, Field& rates) = 0;

  virtual void for_moving(const RunReader& read) const = 0;
  /// The other values that a stage must hold.
  virtual void for_margin(const RunReader& read) const = 0;

  /// Hands over the rates of the moving values at a later stage. If it gives a rate twice, the
  /// second counts.
  virtual void read_rates(const Field& stage, double time, const RateReader& read) = 0;

  /// Gives `u` the moving values of `result`, and constrains it.
  virtual void end_step(const Field& result, double time, Field& u) = 0;
};

}  // namespace hjsolve
