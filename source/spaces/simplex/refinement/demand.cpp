#include "hjsolve/spaces/simplex/refinement/demand.h"

namespace hjsolve {
namespace {

// A node can have cells of a level only where its parents have those of the levels before.
void pass_to_parents(const Hierarchy& hierarchy, std::vector<std::uint8_t>& levels) {
  for (Index node = hierarchy.nodes() - 1; node >= hierarchy.root_nodes(); --node) {
    const auto level =
        static_cast<std::uint8_t>(std::min<int>(levels[node], hierarchy.level_of(node)));
    for (const PeriodicImage parent : hierarchy.parents(node))
      levels[parent.node()] = std::max(levels[parent.node()], level);
  }
}

// Each node has a budget of edges, and passes one less on to its neighbours on the level, up to
// their caps. The result does not depend on the order, and going to and fro takes the fewest
// sweeps.
template <int corners>
void spread_in(const std::vector<Hierarchy::TreeCell>& cells, const std::vector<int>& caps,
               std::vector<int>& budgets) {
  int changes = 0;
  const auto relax = [&](const Hierarchy::TreeCell& cell) {
    int most = -1;
    for (int k = 0; k < corners; ++k) most = std::max(most, budgets[cell.corners[k].node()]);
    for (int k = 0; k < corners; ++k) {
      const Index node = cell.corners[k].node();
      const int offered = std::min(most - 1, caps[node]);
      if (offered <= budgets[node]) continue;
      budgets[node] = offered;
      ++changes;
    }
  };
  for (bool is_forward = true;; is_forward = !is_forward) {
    changes = 0;
    if (is_forward) {
      std::for_each(cells.begin(), cells.end(), relax);
    } else {
      std::for_each(cells.rbegin(), cells.rend(), relax);
    }
    if (changes == 0) return;
  }
}

void spread(const Hierarchy& built, int level, const std::vector<int>& caps,
            std::vector<int>& budgets) {
  (built.root()->mesh.dimension == 2 ? spread_in<3> : spread_in<4>)(built.cells(level), caps,
                                                                    budgets);
}

std::vector<std::uint8_t> sheltered_nodes(const Hierarchy& built, int level, int edges) {
  std::vector<std::uint8_t> is_sheltered(built.nodes());
  if (level < 0 || built.finest_level() <= level) return is_sheltered;
  std::vector<int> exposure(built.nodes());
  for (Index node = 0; node < built.nodes(); ++node)
    exposure[node] = built.is_marked(node, level) ? -1 : edges;
  spread(built, level, std::vector(exposure.size(), edges), exposure);
  for (Index node = 0; node < built.nodes(); ++node) {
    const auto [a, b] = built.parents(node);
    is_sheltered[node] = built.level_of(node) > level
                             ? std::min(is_sheltered[a.node()], is_sheltered[b.node()])
                             : static_cast<std::uint8_t>(exposure[node] < 0);
  }
  return is_sheltered;
}

class DemandMarker {
 public:
  DemandMarker(Demand demand, const Hierarchy& earlier)
      : demand_(std::move(demand)), earlier_(earlier) {
    pass_to_parents(earlier, demand_.levels);
    demand_.is_behind.resize(earlier.nodes());
  }

  void mark(const Hierarchy& built, int level, std::vector<std::uint8_t>& is_wanted) {
    inherit(built);
    const Margin margin = demand_.margins[level];
    std::vector<int> budgets(built.nodes());
    std::vector<int> caps(built.nodes());
    for (Index node = 0; node < built.nodes(); ++node) {
      budgets[node] = levels_[node] > level ? margin.ahead : -1;
      caps[node] = (is_behind_[node] != 0 ? margin.behind : margin.ahead) - 1;
    }
    if (margin.ahead > 0) spread(built, level, caps, budgets);
    for (Index node = 0; node < built.nodes(); ++node) is_wanted[node] = budgets[node] >= 0 ? 1 : 0;
    in_floors_.resize(demand_.floors.size());
    for (std::size_t f = 0; f < in_floors_.size(); ++f) {
      const Hierarchy& floor = *demand_.floors[f];
      if (floor.finest_level() <= level) continue;
      built.trace_in(floor, in_floors_[f]);
      for (Index node = 0; node < built.nodes(); ++node) {
        if (in_floors_[f][node] >= 0 && floor.is_marked(in_floors_[f][node], level))
          is_wanted[node] = 1;
      }
    }
  }

 private:
  void inherit(const Hierarchy& built) {
    built.trace_in(earlier_, origins_);
    for (auto node = static_cast<Index>(levels_.size()); node < built.nodes(); ++node) {
      const Index origin = origins_[node];
      const Index a = built.parents(node)[0].node();
      const Index b = built.parents(node)[1].node();
      const std::uint8_t level =
          origin >= 0 ? demand_.levels[origin] : std::min(levels_[a], levels_[b]);
      const std::uint8_t side =
          origin >= 0 ? demand_.is_behind[origin] : std::min(is_behind_[a], is_behind_[b]);
      levels_.push_back(level);
      is_behind_.push_back(side);
    }
  }

  Demand demand_;
  const Hierarchy& earlier_;
  // These have an entry for each node of the hierarchy that is being built.
  std::vector<Index> origins_;
  std::vector<std::vector<Index>> in_floors_;
  std::vector<std::uint8_t> levels_;
  std::vector<std::uint8_t> is_behind_;
};

}  // namespace

Supply meet(Demand demand, const Hierarchy& earlier) {
  const auto levels = static_cast<int>(demand.margins.size());
  const int guard = levels > 0 ? demand.margins.back().behind : 0;
  DemandMarker marker(std::move(demand), earlier);
  Hierarchy built(earlier.root(), levels,
                  [&](const Hierarchy& so_far, int level, std::vector<std::uint8_t>& is_wanted) {
                    marker.mark(so_far, level, is_wanted);
                  });
  std::vector<std::uint8_t> is_sheltered = sheltered_nodes(built, levels - 1, guard);
  return {std::move(built), std::move(is_sheltered)};
}

}  // namespace hjsolve
