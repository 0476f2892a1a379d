#include "hjsolve/schemes/dg/linear_space.h"

#include "hjsolve/base/extent.h"
#include "hjsolve/problem/sampler.h"

namespace hjsolve::dg {
namespace {

std::vector<double> sample_along(const Formula& formula, const std::vector<double>& xs,
                                 double time) {
  std::vector<Point> points(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) points[i][0] = xs[i];
  return Sampler(formula, std::move(points)).at(time);
}

}  // namespace

ModuleFunction<AssembleCells> assemble_cells{Module::DealII, "the scheme dg-p1"};

LinearSpace::LinearSpace(Line cut) : LineSpace(std::move(cut), 2) {
  assemble_cells(line(), widths, centres);
}

Field LinearSpace::interpolate(const std::vector<double>& at_faces) const {
  Field u = make_field();
  for (std::size_t j = 0; j < cells(); ++j) {
    u[mean(j)] = (at_faces[j] + at_faces[j + 1]) / 2;
    u[slope(j)] = (at_faces[j + 1] - at_faces[j]) / widths[j];
  }
  u[anchor()] = at_faces.front();
  return u;
}

void LinearSpace::copy_slopes(const Field& u, Field& slopes) const {
  for (std::size_t j = 0; j < cells(); ++j) slopes[j] = u[slope(j)];
}

std::vector<double> LinearSpace::sample_faces(const Formula& formula, Warnings& warnings) const {
  std::vector<double> at_faces = sample_along(formula, line().faces, 0);
  if (!line().periodic) return at_faces;
  const double jump = std::abs(at_faces.back() - at_faces.front());
  if (jump > periodicity_tolerance(extent(at_faces.data(), at_faces.size())))
    warnings.add("not-periodic", periodicity_warning(jump, {line().end(0)}, {line().end(1)}));
  at_faces.back() = at_faces.front();
  return at_faces;
}

Field LinearSpace::project(const Function& function) const {
  std::vector<double> at_faces(line().faces.size());
  for (std::size_t i = 0; i < at_faces.size(); ++i) at_faces[i] = function({line().faces[i]});
  if (line().periodic) at_faces.back() = at_faces.front();
  return interpolate(at_faces);
}

std::vector<double> LinearSpace::cell_values(const Formula& formula, double time) const {
  return sample_along(formula, centres, time);
}

void LinearSpace::show(const Field& u, const FieldReader& read) const {
  Field at_ends(2 * cells(), 0);
  Field slopes = at_ends;
  for (std::size_t i = 0; i < at_ends.size(); ++i) {
    const std::size_t j = i / 2;
    at_ends[i] = value_in(u, {j, (i % 2 == 0 ? -0.5 : 0.5) * widths[j]});
    slopes[i] = u[slope(j)];
  }
  read({{"u", at_ends}, {"u_x", slopes}});
}

std::vector<Column> LinearSpace::profile(const Field& u, const std::optional<Formula>& exact,
                                         double time) const {
  std::vector<double> x(2 * cells());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = line().faces[(i + 1) / 2];
  std::vector<Column> columns{{"x", x}};
  show(u, [&](const std::vector<NamedField>& fields) {
    for (const NamedField& field : fields) columns.push_back({field.name, field.values.values()});
  });
  if (exact) columns.push_back({"exact", sample_along(*exact, x, time)});
  return columns;
}

}  // namespace hjsolve::dg
