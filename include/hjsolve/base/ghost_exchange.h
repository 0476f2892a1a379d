// Refreshes the ghosts of a field: first the values that other ranks own, and then the copies that
// stand at the far end of a periodic axis.
#pragma once

#include <memory>
#include <vector>

#include "hjsolve/base/field.h"

namespace hjsolve {

class GhostExchange {
 public:
  /// Fetches the values of other ranks.
  class Link {
   public:
    virtual ~Link() = default;
    /// The `remote` values follow the `owned` ones.
    virtual void fetch(double* values, std::size_t owned, std::size_t remote) = 0;
  };

  GhostExchange() = default;
  /// For each copy, the value that it stands for.
  explicit GhostExchange(std::vector<Index> sources) : sources_(std::move(sources)) {}

  /// `unknowns` numbers the `owned` values and then the remote ones, both ascending, in a numbering
  /// that runs through one rank after another. All ranks must call this, and from then on `update`.
  void connect(const std::vector<Index>& unknowns, std::size_t owned, std::size_t total);

  [[nodiscard]] std::size_t size() const { return remote_ + sources_.size(); }
  [[nodiscard]] std::size_t remote() const { return remote_; }
  [[nodiscard]] const std::vector<Index>& sources() const { return sources_; }

  void update(double* values, std::size_t owned) const;
  void update(Field& field) const { update(field.data(), field.owned()); }

 private:
  std::shared_ptr<Link> link_;
  std::size_t remote_ = 0;
  std::vector<Index> sources_;
};

}  // namespace hjsolve
