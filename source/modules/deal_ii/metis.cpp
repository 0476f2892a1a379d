#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "hjsolve/spaces/simplex/distribute.h"

namespace hjsolve {
namespace {

std::vector<unsigned> cut_with_metis(const std::vector<unsigned>& lengths,
                                     std::vector<Index> neighbours, int parts) {
  dealii::SparsityPattern graph(lengths.size(), lengths);
  for (std::size_t i = 0, next = 0; i < lengths.size(); ++i) {
    for (unsigned j = 0; j < lengths[i]; ++j) graph.add(i, neighbours[next++]);
  }
  neighbours = std::vector<Index>();
  graph.compress();
  std::vector<unsigned> part_of(lengths.size());
  dealii::SparsityTools::partition(graph, parts, part_of);
  return part_of;
}

const decltype(cut_graph)::Provider metis_provider(cut_graph, cut_with_metis);

}  // namespace
}  // namespace hjsolve
