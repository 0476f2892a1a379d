// The nodes of a grid that a step can change, under a scheme whose rate is 0 wherever a node has
// the value of its nearest neighbours. A change then spreads by one node in each stage.
#pragma once

#include <cstdint>
#include <vector>

#include "hjsolve/base/field.h"
#include "hjsolve/spaces/grid/stencil.h"
#include "hjsolve/spaces/grid/tiles.h"

namespace hjsolve {

/// It also holds some nodes that cannot change, and which those are depends on the ranks. Until
/// `find` is called it holds all.
class MovingNodes {
 public:
  /// `stencil` must outlive it.
  explicit MovingNodes(const Stencil& stencil) : stencil_(stencil), tiles_(stencil.grid()) {}

  /// For a step of that many stages from `u`.
  void find(const Field& u, int stages);
  void take_all() { has_all_ = true; }

  /// The blocks fall into this many tasks.
  [[nodiscard]] std::size_t tasks() const {
    return has_all_ ? tiles_.size() : (moving_.size() + runs_per_task - 1) / runs_per_task;
  }
  [[nodiscard]] std::size_t size() const { return has_all_ ? stencil_.grid().nodes() : size_; }

  /// Calls `body(task, first, count)` for each block. The blocks of a task share a thread.
  template <typename Body>
  void for_blocks(const Body& body) const {
    has_all_ ? tiles_.for_blocks(body) : for_runs(moving_, body);
  }

  /// The same for the other nodes on which the rates of the moving ones depend.
  template <typename Body>
  void for_margin(const Body& body) const {
    if (!has_all_) for_runs(margin_, body);
  }

 private:
  struct Run {
    std::size_t first;
    std::size_t count;
  };
  /// A byte for each segment of each row along the first axis.
  using Marks = std::vector<std::uint8_t>;

  static constexpr std::size_t runs_per_task = 64;

  template <typename Body>
  static void for_runs(const std::vector<Run>& runs, const Body& body) {
    for_each_task((runs.size() + runs_per_task - 1) / runs_per_task, [&](std::size_t task) {
      const std::size_t end = std::min(runs.size(), (task + 1) * runs_per_task);
      for (std::size_t r = task * runs_per_task; r < end; ++r)
        body(task, runs[r].first, runs[r].count);
    });
  }

  [[nodiscard]] std::size_t segments() const;
  [[nodiscard]] bool is_driven(Side side) const;
  void mark_row(const double* u, std::size_t row, int stages);
  void widen(int axis, int stages);
  std::size_t collect(std::uint8_t kind, std::vector<Run>& runs) const;

  const Stencil& stencil_;
  Tiles tiles_;
  bool has_all_ = true;
  std::size_t size_ = 0;
  Marks marks_;
  Marks scratch_;
  std::vector<Run> moving_;
  std::vector<Run> margin_;
};

/// The share of the nodes of the whole grid whose next neighbours along all axes have their value.
/// All ranks must call it.
double share_at_rest(const Stencil& stencil, const Field& u);

}  // namespace hjsolve
