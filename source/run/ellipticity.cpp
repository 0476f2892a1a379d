#include "hjsolve/run/ellipticity.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include "hjsolve/base/error.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/program.h"

namespace hjsolve {

namespace {

// Defects below this share of the largest entry anywhere are rounding, as in sin(pi).
constexpr double entry_rounding = 1e-10;
constexpr int ellipticity_times = 16;
constexpr int samples_across_controls = 5;
constexpr std::size_t most_control_samples = 125;

using Square = std::array<std::array<double, max_dimension>, max_dimension>;

// Whether Cholesky's factorisation of the lower triangle, with `shift` on its diagonal, exists.
bool is_definite(Square a, int size, double shift) {
  for (int k = 0; k < size; ++k) {
    const double pivot = a[k][k] + shift;
    if (!(pivot > 0)) return false;
    for (int i = k + 1; i < size; ++i) {
      for (int j = k + 1; j <= i; ++j) a[i][j] -= a[i][k] * (a[j][k] / pivot);
    }
  }
  return true;
}

// An unbounded set has no ends, and is tried about 0.
std::vector<ControlValues> tried_controls(const Problem& problem) {
  std::vector<ControlValues> all{{}};
  if (!problem.noisy_control) return all;
  for (ControlSet set : problem.noisy_control->sets()) {
    if (!set.is_bounded()) {
      const auto [lower, upper] = set.range();
      const double middle = std::clamp(0.0, lower, upper);
      set.radius = 1;
      set.points = {{std::max(lower, middle - 1)}, {std::min(upper, middle + 1)}};
    }
    const bool is_few = all.size() * samples_across_controls <= most_control_samples;
    all = combinations(all, set.samples(is_few ? samples_across_controls : 2, !is_few));
  }
  return all;
}

class EllipticityCheck {
 public:
  EllipticityCheck(const Diffusion& matrix, const NodalSpace& space,
                   std::vector<ControlValues> controls, const char* remedy)
      : matrix_(matrix),
        space_(space),
        controls_(std::move(controls)),
        remedy_(remedy),
        program_(both_triangles(matrix), {}, variable::of_problem.slots.uniform()) {}

  void run(double time) const {
    double largest = 0;
    for_each_matrix(time, [&](std::size_t /*node*/, const Square& a) {
      for (const Diffusion::Entry& entry : matrix_.entries()) {
        const double size = std::abs(a[entry.row][entry.column]);
        if (size < infinity) largest = std::max(largest, size);
      }
    });
    const double noise =
        entry_rounding * max_over_ranks(largest) + std::numeric_limits<double>::min();
    together([&] {
      for_each_matrix(time, [&](std::size_t node, const Square& a) {
        if (const char* const fault = fault_of(a, noise)) {
          throw RunError(fmt::format("{}: '{}' {} at x = {}, t = {:g}. {}", matrix_.origin(),
                                     matrix_.text(), fault, describe(space_.position(node)), time,
                                     remedy_));
        }
      });
    });
  }

 private:
  static std::vector<formula::Expr> both_triangles(const Diffusion& matrix) {
    std::vector<formula::Expr> all = matrix.values();
    all.insert(all.end(), matrix.mirrored().begin(), matrix.mirrored().end());
    return all;
  }

  [[nodiscard]] const char* fault_of(const Square& a, double noise) const {
    for (const Diffusion::Entry& entry : matrix_.entries()) {
      const double difference = a[entry.row][entry.column] - a[entry.column][entry.row];
      if (!std::isfinite(difference)) return "is not finite";
      if (std::abs(difference) > noise) return "is not symmetric";
    }
    if (is_definite(a, space_.dimension(), noise)) return nullptr;
    return matrix_.is_isotropic() ? "is negative, and so not positive semi-definite,"
                                  : "is not positive semi-definite";
  }

  template <typename Visit>
  void for_each_matrix(double time, const Visit& visit) const {
    const std::vector<Diffusion::Entry>& entries = matrix_.entries();
    const std::vector<std::size_t>& closed = space_.impassable();
    std::size_t nodes = 0;
    for (const Numbering::Run& run : space_.numbering().runs) nodes += run.count;
    if (!matrix_.sum().depends_on_position() && closed.empty()) nodes = 1;
    std::vector<Block> values(2 * entries.size());
    std::vector<double*> outputs;
    outputs.reserve(values.size());
    for (Block& block : values) outputs.push_back(block.data());
    NodalSpace::Blocks positions;
    formula::Program::Inputs inputs{};
    for (int k = 0; k < max_dimension; ++k) inputs[variable::position + k] = positions[k].data();
    formula::Program::Scalars scalars{};
    scalars[variable::time] = time;
    formula::Program::Uniforms uniforms;
    Square a{};
    for (const ControlValues& controls : controls_) {
      std::copy(controls.begin(), controls.end(), &scalars[variable::control]);
      program_.prepare(scalars, uniforms);
      for (std::size_t first = 0; first < nodes; first += block_size) {
        const std::size_t count = std::min(block_size, nodes - first);
        space_.write_positions(first, count, positions);
        program_.evaluate(uniforms, 0, count, inputs, outputs.data());
        for (std::size_t j = 0; j < count; ++j) {
          for (std::size_t e = 0; e < entries.size(); ++e) {
            a[entries[e].row][entries[e].column] = values[e][j];
            a[entries[e].column][entries[e].row] = values[entries.size() + e][j];
          }
          if (!std::binary_search(closed.begin(), closed.end(), first + j)) visit(first + j, a);
        }
      }
    }
  }

  const Diffusion& matrix_;
  const NodalSpace& space_;
  std::vector<ControlValues> controls_;
  const char* remedy_;
  formula::Program program_;
};

}  // namespace

void require_ellipticity(const Problem& problem, const NodalSpace& space, double time) {
  if (problem.diffusion) {
    EllipticityCheck(*problem.diffusion, space, tried_controls(problem),
                     "Give a finite, symmetric A with no negative eigenvalue, or u would diffuse "
                     "backward in time. For 'a, b; b, c' that is a >= 0, c >= 0 and a c >= b^2.")
        .run(time);
  }
  if (!problem.curvature) return;
  const formula::Expr b = problem.curvature->expression();
  std::vector rows(space.dimension(), std::vector(space.dimension(), b.number(0)));
  for (int k = 0; k < space.dimension(); ++k) rows[k][k] = b;
  EllipticityCheck(
      Diffusion(*problem.curvature, rows), space, {{}},
      "Give a finite b >= 0, or fronts would roughen without bound. With b > 0 a circle "
      "shrinks, whatever the sign of u inside it.")
      .run(time);
}

void require_ellipticity(const Problem& problem, const NodalSpace& space) {
  const int last = problem.has_varying_coefficients() ? ellipticity_times : 0;
  for (int k = 0; k <= last; ++k)
    require_ellipticity(problem, space, problem.end_time * k / ellipticity_times);
}

}  // namespace hjsolve
