#include "hjsolve/schemes/control_error.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/program.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {
namespace {

// The error may be this share of the range of u. The fewest directions that a disc gets by default,
// 16, stay below it whatever the data.
constexpr double tolerated_control_error = 0.02;
// The means are over about this many unknowns, spread evenly through their numbering.
constexpr std::size_t most_compared = 4096;

// Some of this rank's unknowns.
struct GradientSample {
  Coordinates positions;
  Coordinates gradients;
  std::vector<double> weights;
  // Of the finite values of u, on all ranks.
  Interval range{infinity, -infinity};
};

// The slope between the centres of a line's cell and of its neighbours.
double slope_on_line(const Space& space, const Field& u, std::size_t unknown) {
  const std::size_t below = unknown < 2 ? 0 : unknown - 2;
  const std::size_t above = std::min(unknown + 2, u.owned() - 1);
  return (space.value(u, above) - space.value(u, below)) /
         (space.position(above)[0] - space.position(below)[0]);
}

GradientSample sample_gradients(const Space& space, const Field& u) {
  const Numbering& numbering = space.numbering();
  GradientSample sample{Coordinates(space.dimension()), {}, {}};
  std::vector<std::size_t> chosen;
  // Multiples of the golden ratio fall into step with no row of a grid.
  const double share = static_cast<double>(most_compared) / static_cast<double>(numbering.total);
  auto run = numbering.runs.begin();
  for (std::size_t i = 0, start = 0; i < u.owned(); ++i) {
    while (i - start == run->count) start += run++->count;
    const auto number = static_cast<double>(run->first + i - start);
    const double value = space.value(u, i);
    if (!std::isfinite(value)) continue;
    sample.range = {std::min(sample.range.lower, value), std::max(sample.range.upper, value)};
    if (std::fmod(0.6180339887498949 * number, 1) >= share) continue;
    chosen.push_back(i);
    sample.weights.push_back(space.weight(i));
    const Position x = space.position(i);
    for (std::size_t k = 0; k < x.size(); ++k) sample.positions[k].push_back(x[k]);
  }
  sample.range = hull_over_ranks(sample.range);
  sample.gradients = sample.positions;
  if (space.nodal() == nullptr) {
    for (std::size_t j = 0; j < chosen.size(); ++j)
      sample.gradients[0][j] = slope_on_line(space, u, chosen[j]);
    return sample;
  }
  space.nodal()->read_gradients(
      u, [&](std::size_t first, std::size_t count, const NodalSpace::Blocks& gradients) {
        for (auto i = std::lower_bound(chosen.begin(), chosen.end(), first);
             i != chosen.end() && *i < first + count; ++i) {
          for (int k = 0; k < space.dimension(); ++k)
            sample.gradients[k][i - chosen.begin()] = gradients[k][*i - first];
        }
      });
  return sample;
}

// At each point of the sample, the greatest value of the expression over the trials.
std::vector<double> greatest_over(formula::Expr e, const std::vector<ControlValues>& trials,
                                  const Coordinates& positions, const Coordinates& gradients,
                                  double time) {
  const formula::Program program({e}, {}, variable::of_problem.slots.uniform());
  std::vector<double> greatest(positions.front().size(), -infinity);
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  formula::Program::Uniforms uniforms;
  for (const ControlValues& trial : trials) {
    std::copy(trial.begin(), trial.end(), &scalars[variable::control]);
    program.prepare(scalars, uniforms);
    for_chunks(greatest.size(), block_size, [&](std::size_t begin, std::size_t end) {
      formula::Program::Inputs inputs{};
      for (std::size_t k = 0; k < positions.size(); ++k) {
        inputs[variable::position + k] = &positions[k][begin];
        inputs[variable::gradient + k] = &gradients[k][begin];
      }
      Block values;
      double* const output = values.data();
      program.evaluate(uniforms, 0, end - begin, inputs, &output);
      for (std::size_t i = begin; i < end; ++i)
        greatest[i] = std::max(greatest[i], values[i - begin]);
    });
  }
  return greatest;
}

struct SamplingError {
  double mean = 0;
  // The range of u.
  double scale = 0;
};

// `u` is the state at `time`, of a run that lasts for `duration`.
SamplingError sampling_error(const ControlSampling& sampling, formula::Expr better, const Field& u,
                             double time, double duration) {
  const GradientSample sample = sample_gradients(sampling.space, u);
  const auto values_of = [&](formula::Expr e, const Coordinates& gradients) {
    return greatest_over(e, {{}}, sample.positions, gradients, time);
  };
  const std::vector<double> exact = values_of(better, sample.gradients);
  const std::vector<double> at_rest = values_of(
      better, Coordinates(sample.gradients.size(), std::vector<double>(sample.weights.size())));
  const std::vector<double> used =
      sampling.trials.empty()
          ? values_of(sampling.problem.hamiltonian.expression(), sample.gradients)
          : greatest_over(-sampling.problem.control.value().rate(), sampling.trials,
                          sample.positions, sample.gradients, time);
  double volume = 0;
  double gap = 0;
  double transport = 0;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (!std::isfinite(exact[i] - used[i]) || !std::isfinite(at_rest[i])) continue;
    volume += sample.weights[i];
    gap += sample.weights[i] * std::abs(exact[i] - used[i]);
    transport += sample.weights[i] * std::abs(exact[i] - at_rest[i]);
  }
  combine_over_ranks({}, {&volume, &gap, &transport});
  const double scale = sample.range.width();
  if (gap == 0 || !(scale > 0)) return {};
  // An error stops growing once the motion has carried all of the range of u past a point.
  const double acting = std::min(duration, scale * volume / std::max(transport, gap));
  return {acting * gap / volume, scale};
}

}  // namespace

void report_control_error(const ControlSampling& sampling, const Field& u, double time,
                          Report& report) {
  const Problem& problem = sampling.problem;
  if (!problem.control) return;
  const std::vector<ControlSet>& sets = problem.control->controls;
  const bool has_continuum = std::any_of(sets.begin(), sets.end(), [](const ControlSet& set) {
    return set.kind != ControlSet::Kind::Finite;
  });
  const bool takes_h = sampling.trials.empty();
  if (takes_h ? problem.control->sampled_sets().empty() : !has_continuum) return;

  const formula::Expr better =
      (takes_h ? problem.control->finer_hamiltonian() : problem.hamiltonian).expression();
  SamplingError error =
      sampling_error(sampling, better, u, time, sampling.is_steady ? infinity : time);
  if (!sampling.is_steady && !problem.has_infinite_data()) {
    Warnings repeated;
    Field initial = sampling.space.sample(problem.initial_value, repeated);
    sampling.space.refresh(initial);
    const SamplingError first = sampling_error(sampling, better, initial, 0, time);
    error = {std::max(error.mean, first.mean), std::max(error.scale, first.scale)};
  }
  report.figures["control_error"] = error.mean;
  if (error.mean <= tolerated_control_error * error.scale) return;
  report.warnings.add(
      "control-samples",
      fmt::format(
          "the samples of the controls miss the optimum, so u may be off by about {:.2g} on "
          "average, however fine the mesh. Raise Problem/Control samples, or narrow the sets to "
          "the values that are used{}.",
          error.mean,
          takes_h ? "" : "; or choose central-upwind or p1, which optimise past the samples"));
}

}  // namespace hjsolve
