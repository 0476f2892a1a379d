#include "hjsolve/problem/medium.h"

#include <algorithm>
#include <atomic>

#include "hjsolve/base/parallel.h"
#include "hjsolve/formula/program.h"
#include "hjsolve/formula/quadratic.h"

namespace hjsolve {
namespace {

using formula::Expr;
using formula::Op;
using formula::Quadratic;
using Matrix = std::array<Point, 3>;

constexpr formula::VariableSet gradient = formula::variables(variable::gradient, max_dimension);

// Writes a formula as factor * sqrt(radicand) + polynomial.
class Decomposition {
 public:
  explicit Decomposition(Expr any) : factor_(any.number(0)) {}

  bool add(Expr e, Expr weight) {
    if (++visits_ > formula::visit_budget) return false;
    if (const auto part = formula::as_quadratic(e, gradient)) {
      for (const auto& [monomial, c] : *part) accumulate(polynomial_, monomial, times(weight, c));
      return true;
    }
    const Expr a = e.operand(0);
    const Expr b = e.operand(1);
    const Expr zero = e.number(0);
    switch (e.op()) {
      case Op::Sqrt: return add_root(a, weight);
      case Op::Abs: return add_root(square(a), weight);
      case Op::Negate: return add(a, -weight);
      case Op::Add: return add(a, weight) && add(b, weight);
      case Op::Subtract: return add(a, weight) && add(b, -weight);
      case Op::Divide: return !b.depends_on(gradient) && add(a, times(weight, 1 / b));
      case Op::Multiply:
        if (!a.depends_on(gradient)) return add(b, times(weight, a));
        return !b.depends_on(gradient) && add(a, times(weight, b));
      case Op::Select:
        return !a.depends_on(gradient) && add(b, select(a, weight, zero)) &&
               add(e.operand(2), select(a, zero, weight));
      default: return false;
    }
  }

  // The factor, then the coefficients of the radicand and those of the polynomial, each as the
  // upper triangle of a form in 1 and, before it, this many components of p.
  [[nodiscard]] std::vector<Expr> coefficients(int axes) const {
    std::vector<Expr> result{factor_};
    const auto factor = [&](int k) {
      return k < axes ? variable::gradient + k : formula::no_factor;
    };
    for (const Quadratic* form : {&radicand_, &polynomial_}) {
      for (int j = 0; j <= axes; ++j) {
        for (int k = j; k <= axes; ++k) result.push_back(term(*form, {factor(j), factor(k)}));
      }
    }
    return result;
  }

  [[nodiscard]] std::optional<Isotropy> isotropy(int dimension) const {
    const formula::Monomial one{formula::no_factor, formula::no_factor};
    const bool has_root = root_ >= 0;
    const Quadratic& squares = has_root ? radicand_ : polynomial_;
    for (const Quadratic* form : {&radicand_, &polynomial_}) {
      for (const auto& [monomial, c] : *form) {
        const bool fits = monomial == one ? form == &polynomial_
                                          : form == &squares && monomial.first == monomial.second;
        if (!fits && !c.is(0)) return std::nullopt;
      }
    }
    const Expr first = term(squares, {variable::gradient, variable::gradient});
    Vector4 stretch{};
    for (int k = 0; k < dimension; ++k) {
      const Expr own = term(squares, {variable::gradient + k, variable::gradient + k});
      const double ratio = own.id == first.id ? 1 : (first / own).constant().value_or(0);
      if (own.is(0) || !(ratio > 0)) return std::nullopt;
      stretch.at(k) = std::sqrt(ratio);
    }
    const Expr cost = -term(polynomial_, one);
    const Expr speed = has_root ? factor_ * sqrt(first) : first;
    const Expr ratio = select(equal(speed, speed.number(0)), speed.number(infinity), cost / speed);
    return Isotropy{has_root ? ratio : sqrt(ratio), stretch};
  }

 private:
  [[nodiscard]] Expr term(const Quadratic& form, formula::Monomial monomial) const {
    const auto found = form.find(monomial);
    return found == form.end() ? factor_.number(0) : found->second;
  }

  bool add_root(Expr radicand, Expr weight) {
    const auto form = formula::as_quadratic(radicand, gradient);
    if (!form || (root_ >= 0 && root_ != radicand.id)) return false;
    root_ = radicand.id;
    radicand_ = *form;
    factor_ = factor_ + weight;
    return true;
  }

  Expr factor_;
  int root_ = -1;
  Quadratic radicand_;
  Quadratic polynomial_;
  int visits_ = 0;
};

// p.Ap + 2 a.p + a0.
template <std::size_t axes>
struct Form {
  static constexpr std::size_t coefficients = (axes + 1) * (axes + 2) / 2;

  Form(const double* c, double quadratic_sign, double linear_sign)
      : a0(quadratic_sign * c[coefficients - 1]) {
    for (std::size_t j = 0; j < axes; ++j) {
      A[j][j] = quadratic_sign * *c++;
      for (std::size_t k = j + 1; k < axes; ++k) A[j][k] = A[k][j] = quadratic_sign * *c++ / 2;
      a[j] = linear_sign / 2 * *c++;
    }
  }

  std::array<std::array<double, axes>, axes> A{};
  std::array<double, axes> a{};
  double a0;
};

template <std::size_t axes>
using Coefficients = std::array<double, 1 + 2 * Form<axes>::coefficients>;

using hjsolve::inverse;

// Empty unless the matrix is safely positive definite.
std::optional<Matrix> inverse(Matrix m, int dimension) {
  const double trace = m[0][0] + m[1][1] + m[2][2];
  if (dimension == 2) m[2][2] = trace;
  for (Point& row : m) row = (1 / trace) * row;
  const Matrix adjugate{cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
  const double determinant = dot(m[0], adjugate[0]);
  if (!(trace > 0 && m[0][0] > 0 && adjugate[2][2] > 0 && determinant > 1e-14)) return std::nullopt;
  const double scale = 1 / (determinant * trace);
  return Matrix{scale * adjugate[0], scale * adjugate[1], scale * adjugate[2]};
}

// Of a symmetric matrix, by the trigonometric solution of its characteristic cubic.
double greatest_eigenvalue(Matrix m) {
  const double mean = (m[0][0] + m[1][1] + m[2][2]) / 3;
  for (int k = 0; k < 3; ++k) m[k][k] -= mean;
  const double spread = std::sqrt((dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2])) / 6);
  if (spread == 0) return mean;
  for (Point& row : m) row = (1 / spread) * row;
  const double cosine = std::clamp(dot(m[0], cross(m[1], m[2])) / 2, -1.0, 1.0);
  return mean + 2 * spread * std::cos(std::acos(cosine) / 3);
}

template <std::size_t count>
double at_zero(const std::array<double, count>& c) {
  return (c[0] == 0 ? 0 : c[0] * std::sqrt(c[count / 2])) + c.back();
}

// For a sign of -1, this is the medium of -H(-p).
template <typename Kind, std::size_t axes = std::tuple_size_v<decltype(Kind::drift)>>
std::optional<Kind> medium_of(const Coefficients<axes>& c, double sign, int dimension) {
  using Vector = decltype(Kind::drift);
  using Square = decltype(Kind::metric);
  if (!(sign * at_zero(c) < 0)) return std::nullopt;
  const double factor = sign * c[0];
  const Form<axes> root(&c[1], 1, sign);
  Form<axes> zeros(&c[1 + Form<axes>::coefficients], sign, 1);
  const bool has_root = factor != 0 && root.A != Square{};
  const bool is_linear = zeros.A == Square{};
  if (std::isinf(at_zero(c)) || (!has_root && is_linear && zeros.a == Vector{})) return Kind{};
  if (!inverse(has_root ? root.A : zeros.A, dimension)) return std::nullopt;
  if (has_root) {
    if (factor < 0 || !is_linear) return std::nullopt;
    // Squaring factor * sqrt(root) = -(w.p + beta) leaves a quadric.
    const Vector w = 2 * zeros.a;
    const double beta = zeros.a0;
    const double square = factor * factor;
    for (std::size_t j = 0; j < axes; ++j) zeros.A[j] = square * root.A[j] - w[j] * w;
    zeros.a = square * root.a - beta * w;
    zeros.a0 = square * root.a0 - beta * beta;
  }
  // The same quadric is drift.p + sqrt(p.Bp) = 1, and the metric is the inverse of B.
  const Vector drift = (-1 / zeros.a0) * zeros.a;
  Square b;
  for (std::size_t j = 0; j < axes; ++j) b[j] = (-1 / zeros.a0) * zeros.A[j] + drift[j] * drift;
  const std::optional<Square> metric = inverse(b, dimension);
  if (!metric) return std::nullopt;
  return Kind{true, drift, *metric};
}

std::optional<Decomposition> decomposed(const Formula& hamiltonian) {
  const Expr expression = hamiltonian.expression();
  Decomposition parts(expression);
  if (hamiltonian.depends_on_time() || !parts.add(expression, expression.number(1)))
    return std::nullopt;
  return parts;
}

// The position is passed with each block, so that no coefficient is stored for all points.
template <std::size_t axes>
class CoefficientProgram {
 public:
  CoefficientProgram(const Decomposition& parts, const Coordinates& points)
      : program_(parts.coefficients(axes), {}, 0), points_(points) {
    program_.prepare({}, constants_);
  }

  // Calls `visit(point, coefficients)` for the first `count` points, from several threads.
  template <typename Visit>
  void for_points(std::size_t count, const Visit& visit) const {
    constexpr std::size_t size = std::tuple_size_v<Coefficients<axes>>;
    for_chunks(count, block_size, [&](std::size_t begin, std::size_t end) {
      formula::Program::Inputs inputs{};
      for (std::size_t axis = 0; axis < points_.size(); ++axis)
        inputs[axis] = &points_[axis][begin];
      std::array<std::array<double, block_size>, size> values;
      std::array<double*, size> outputs{};
      for (std::size_t k = 0; k < size; ++k) outputs[k] = values[k].data();
      program_.evaluate(constants_, 0, end - begin, inputs, outputs.data());
      for (std::size_t i = begin; i < end; ++i) {
        Coefficients<axes> c;
        for (std::size_t k = 0; k < size; ++k) c[k] = values[k][i - begin];
        visit(i, c);
      }
    });
  }

 private:
  formula::Program program_;
  formula::Program::Uniforms constants_;
  const Coordinates& points_;
};

}  // namespace

double speed_ratio(const Medium& medium, int dimension) {
  const double drift = std::sqrt(dot(medium.drift, medium.times_metric(medium.drift)));
  if (drift >= 1) return infinity;
  Matrix m = medium.metric;
  for (Point& row : m) row = (1 / medium.metric[0][0]) * row;
  // In the plane the third eigenvalue must be neither the greatest nor the least.
  if (dimension == 2) m[2][2] = 1;
  // The least eigenvalue is found from the adjugate, where it does not cancel.
  const Matrix adjugate{cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
  const double least = dot(m[0], adjugate[0]) / greatest_eigenvalue(adjugate);
  return std::sqrt(greatest_eigenvalue(m) / least) * (1 + drift) / (1 - drift);
}

std::optional<Media> as_media(const Formula& hamiltonian, const Coordinates& points) {
  const std::optional<Decomposition> parts = decomposed(hamiltonian);
  if (!parts) return std::nullopt;
  const CoefficientProgram<3> program(*parts, points);
  Media media{1, std::vector<Medium>(hamiltonian.depends_on_position() ? points[0].size() : 1)};
  program.for_points(
      1, [&](std::size_t, const Coefficients<3>& c) { media.sign = at_zero(c) < 0 ? 1 : -1; });
  std::atomic<bool> fits = true;
  program.for_points(media.values.size(), [&](std::size_t i, const Coefficients<3>& c) {
    const std::optional<Medium> medium = medium_of<Medium>(c, media.sign, hamiltonian.dimension());
    if (!medium) fits = false;
    media.values[i] = medium.value_or(Medium{});
  });
  return fits ? std::optional(std::move(media)) : std::nullopt;
}

bool for_each_ellipsoid(const Formula& hamiltonian, const Coordinates& points,
                        const std::function<void(std::size_t, const Ellipsoid&)>& take) {
  const std::optional<Decomposition> parts = decomposed(hamiltonian);
  if (!parts) return false;
  std::atomic<bool> fits = true;
  const std::size_t count = hamiltonian.depends_on_position() ? points[0].size() : 1;
  CoefficientProgram<4>(*parts, points).for_points(count, [&](std::size_t i, const auto& c) {
    if (const auto medium = medium_of<Ellipsoid>(c, 1, hamiltonian.dimension())) {
      take(i, *medium);
    } else {
      fits = false;
    }
  });
  return fits;
}

std::optional<Isotropy> as_isotropic(const Formula& hamiltonian) {
  const std::optional<Decomposition> parts = decomposed(hamiltonian);
  return parts ? parts->isotropy(hamiltonian.dimension()) : std::nullopt;
}

}  // namespace hjsolve
