#include "hjsolve/schemes/p1/controlled_noise.h"

#include "hjsolve/base/parallel.h"
#include "hjsolve/formula/substitute.h"

namespace hjsolve::p1 {

namespace {

std::vector<formula::Expr> hamiltonian_and_diffusion(const Problem& problem) {
  const formula::Expr h = problem.scheme_hamiltonian().expression();
  std::vector<formula::Expr> all = problem.optimal_diffusion();
  all.insert(all.begin(), h);
  return formula::substitute(all, {{h.graph->variable(variable::value).id, h.number(0)}});
}

}  // namespace

ControlledNoise::ControlledNoise(const SimplexSpace& space, const Problem& problem,
                                 const Diffusion& diffusion)
    : space_(space),
      centroids_(space.centroids()),
      program_(hamiltonian_and_diffusion(problem), {}, formula::variables(variable::time)) {
  for (const Diffusion::Entry& entry : diffusion.entries()) {
    if (diffusion.is_isotropic()) {
      sources_.push_back({entry.variable, 0, 1.0 / space.dimension()});
    } else {
      sources_.push_back({entry.variable, sources_.size(), entry.row == entry.column ? 1 : 0.5});
    }
  }
}

void ControlledNoise::add(const Field& u, double time, const std::vector<std::uint8_t>& free,
                          MeshDiffusion& weights, Field& rates) {
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  program_.expect(space_.cells());
  program_.prepare(scalars, uniforms_);
  for_chunks(space_.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    // A block of pairs of a node and one of its cells.
    std::array<std::size_t, block_size> nodes;
    Block shares;
    std::array<Block, 3> positions;
    std::array<Block, 3> gradients;
    std::array<Block, 6> bends;
    std::array<Block, 7> results;
    std::array<double*, results.size()> outputs{};
    for (std::size_t k = 0; k < results.size(); ++k) outputs[k] = results[k].data();
    formula::Program::Inputs inputs{};
    for (int axis = 0; axis < 3; ++axis) {
      inputs[variable::position + axis] = positions[axis].data();
      inputs[variable::gradient + axis] = gradients[axis].data();
    }
    for (std::size_t e = 0; e < sources_.size(); ++e)
      inputs[sources_[e].variable] = bends[e].data();
    std::array<MeshDiffusion::Coefficients, block_size> optimal{};
    std::size_t count = 0;
    const auto evaluate = [&] {
      program_.evaluate(uniforms_, 0, count, inputs, outputs.data());
      for (std::size_t j = 0; j < count; ++j) {
        rates[nodes[j]] -= shares[j] * results[0][j];
        for (std::size_t c = 0; c < weights.components(); ++c)
          optimal[nodes[j] - begin][c] += shares[j] * results[1 + c][j];
      }
      count = 0;
    };

    for (std::size_t i = begin; i < end; ++i) {
      if (free[i] == 0) continue;
      const MeshDiffusion::Coefficients second = weights.second_derivatives(u, i);
      for (const std::size_t entry : space_.node_cells[i]) {
        const Index cell = space_.node_cells.columns[entry];
        const Point gradient = space_.gradient(u, cell);
        for (int axis = 0; axis < space_.dimension(); ++axis) {
          positions[axis][count] = centroids_[axis][cell];
          gradients[axis][count] = gradient[axis];
        }
        for (std::size_t e = 0; e < sources_.size(); ++e)
          bends[e][count] = sources_[e].share * second[sources_[e].component];
        nodes[count] = i;
        shares[count] = space_.shapes.weight[cell] / space_.lumped_mass[i];
        if (++count == block_size) evaluate();
      }
    }
    if (count > 0) evaluate();
    for (std::size_t i = begin; i < end; ++i) weights.set_weights(i, optimal[i - begin]);
  });
}

}  // namespace hjsolve::p1
