#include "hjsolve/run/case.h"

#include <algorithm>
#include <utility>

#include "hjsolve/run/derived_output.h"
#include "hjsolve/run/domain_section.h"
#include "hjsolve/run/ellipticity.h"
#include "hjsolve/run/finite_optimum.h"
#include "hjsolve/run/likely_slips.h"
#include "hjsolve/run/output_section.h"
#include "hjsolve/run/problem_section.h"
#include "hjsolve/run/time_section.h"
#include "hjsolve/schemes/registry.h"

namespace hjsolve {
namespace {

void rescale_keys(Parameters& parameters, const Constants& constants, double ratio) {
  rescale_step(parameters, constants, ratio);
  for (const Family& family : families()) {
    if (family.rescale) family.rescale(parameters, constants, ratio);
  }
}

}  // namespace

Case::Case(Parameters parameters, CaseData data)
    : Case(std::move(parameters), std::move(data), nullptr) {}

Case::Case(Parameters parameters, CaseData data, const Settings* coarser) {
  const int frames = read_frames(parameters);
  const EstimateMode estimate = read_estimate_mode(parameters);
  const Constants constants = read_constants(parameters);
  TimeSettings time = read_time(parameters, constants);
  if (time.end_time > 0) time.frame_interval = output_time(time.end_time, frames, 1);
  AdaptationSettings adaptation = read_adaptation(parameters, constants);
  const bool mesh_is_given = coarser != nullptr ? coarser->mesh_is_given : data.mesh.has_value();
  Domain domain = read_domain(parameters, constants, mesh_is_given);
  const auto mesh = [&]() -> const SimplexMesh& {
    load_mesh(parameters, constants, data.mesh, domain);
    return domain.mesh;
  };
  const bool has_fields = coarser != nullptr && !coarser->fields.follow_mesh;
  const LoadedFields fields = has_fields ? coarser->fields : before_any_step([&] {
    const std::vector<Axis> box = unrefined_box(parameters, domain);
    const std::size_t parts = box.empty() ? 1 : domain.box[0].cells / box[0].cells;
    return read_fields(parameters, constants, {box, mesh, parts}, data);
  });
  PosedProblem posed = before_any_step([&] {
    return pose_problem({parameters, constants, time, fields.by_name, frames, data.resumed_scheme,
                         adaptation.levels > 0 ? adaptation.origin : "", data.resumed_integrator},
                        std::move(data.mesh), domain);
  });
  if (adaptation.levels > 0) {
    adaptation.pins = read_probe_positions(parameters, constants, domain.dimension);
    adaptation.keeps_cells = has_trajectories(parameters);
    adaptation.plan = AdaptationPlan::from(data.resumed_plan);
  }
  const bool has_companions = estimate != EstimateMode::Off || adaptation.tolerance;
  settings_ = std::make_shared<const Settings>(Settings{
      std::move(parameters), constants, time, frames, domain.is_box(), mesh_is_given, fields,
      std::move(posed), estimate, has_companions ? std::make_shared<const Domain>(domain) : nullptr,
      std::move(adaptation)});
  domain_ = std::move(domain);
}

Case Case::refined() const {
  Parameters finer = parameters();
  refine_domain(finer);
  rescale_keys(finer, constants(), 0.5);
  return {std::move(finer), {}, settings_.get()};
}

// Steps end at the output times, so those move apart as the steps do.
Case Case::companion(Domain domain, double ratio, std::optional<double> stop,
                     const Scaling::Pins& pins) const {
  Settings settings = *settings_;
  settings.whole_domain.reset();
  if (settings.adaptation.plan) settings.adaptation.plan->marks.reset();
  rescale_keys(settings.parameters, constants(), ratio);
  for (const auto& [key, value] : pins) settings.parameters.set(key, value);
  settings.time = read_time(settings.parameters, constants());
  settings.time.tolerance.reset();
  if (stop) {
    settings.time.end_time = settings.posed.problem.end_time = *stop;
    settings.time.until_settled = false;
  }
  settings.frames = static_cast<int>(std::max(1L, std::lround(std::max(frames(), 1) / ratio)));
  if (settings.time.end_time > 0)
    settings.time.frame_interval = output_time(settings.time.end_time, settings.frames, 1);
  const Keys keys = scheme_keys();
  const auto is_rescaled = [&](const Key& key) {
    return settings.parameters.get(key) != parameters().get(key);
  };
  if (std::any_of(keys.begin(), keys.end(), is_rescaled))
    settings.posed = pose_problem(
        {settings.parameters, constants(), settings.time, fields().by_name, settings.frames}, {},
        domain);
  Case other = *this;
  other.settings_ = std::make_shared<const Settings>(std::move(settings));
  other.domain_ = std::move(domain);
  return other;
}

Case Case::adapted(AdaptationSettings adaptation, std::optional<Domain> domain) const {
  Settings settings = *settings_;
  settings.adaptation = std::move(adaptation);
  if (domain && settings.whole_domain)
    settings.whole_domain = std::make_shared<const Domain>(*domain);
  Case other = *this;
  other.settings_ = std::make_shared<const Settings>(std::move(settings));
  if (domain) other.domain_ = std::move(domain);
  return other;
}

Domain Case::take_domain() {
  if (!domain_) throw InputError("a session has taken this case's domain. Make the case again.");
  Domain domain = std::move(*domain_);
  domain_.reset();
  return domain;
}

Discretisation Case::discretise(Domain domain) const {
  if (domain.continuation) return settings_->posed.plan(std::move(domain), problem(), time());
  require_finite_optimum(settings_->posed.problem, domain);
  Discretisation made = settings_->posed.plan(std::move(domain), settings_->posed.problem, time());
  if (const NodalSpace* const nodal = made.space->nodal()) require_ellipticity(problem(), *nodal);
  // An exact solution without values is refused now, and not once the run is over.
  const Problem& problem = made.method->problem;
  if (problem.exact_solution && !time().steady)
    made.space->require_finite(*problem.exact_solution, problem.end_time);
  fields().report(*made.space, made.method->notes, made.method->warnings);
  note_likely_slips(*made.space, *made.method);
  return made;
}

}  // namespace hjsolve
