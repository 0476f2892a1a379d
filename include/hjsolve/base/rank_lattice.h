// The ranks as a Cartesian communicator, and transfers along its axes.
#pragma once

#include <memory>
#include <vector>

namespace hjsolve {

class RankLattice {
 public:
  /// Numbers that go to, or come from, the rank at `place` on this rank's line along an axis.
  struct Transfer {
    int place;
    int tag;
    double* values;
    std::size_t count;
  };

  class Communicator {
   public:
    virtual ~Communicator() = default;
    virtual void exchange(int axis, const std::vector<Transfer>& sent,
                          const std::vector<Transfer>& received) = 0;

    /// This rank's along each axis.
    std::vector<int> places;
  };

  /// The product of `counts` is the number of ranks. All ranks must call this, and `exchange`.
  RankLattice(const std::vector<int>& counts, const std::vector<int>& periodic);

  [[nodiscard]] int count(int axis) const { return counts_[axis]; }
  [[nodiscard]] int place(int axis) const { return communicator_->places[axis]; }

  /// Places wrap along a periodic axis.
  void exchange(int axis, const std::vector<Transfer>& sent,
                const std::vector<Transfer>& received) const;

 private:
  std::unique_ptr<Communicator> communicator_;
  std::vector<int> counts_;
};

}  // namespace hjsolve
