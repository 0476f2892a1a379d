#include "hjsolve/run/adaptation/adapter.h"

#include <algorithm>
#include <utility>

#include "hjsolve/base/messages.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/run/adaptation/error_balance.h"
#include "hjsolve/run/adaptation/fixed_cells.h"
#include "hjsolve/run/adaptation/front_band.h"

namespace hjsolve {
namespace {

std::vector<double> marks_on_all(const AdaptedMesh& mesh) {
  return gather_on_all(mesh.hierarchy() ? mesh.hierarchy()->marks() : std::vector<double>());
}

}  // namespace

Adapter::Adapter(const Case& settings, Domain domain)
    : settings_(settings.adaptation()),
      problem_(settings.problem()),
      is_travel_time_(settings.time().steady) {
  pattern_.dimension = domain.dimension;
  pattern_.periodic_axes = all_periodic_axes(domain);
  pattern_.origin = domain.origin;
  pattern_.periodic_origin = domain.periodic_origin;
  pattern_.whole_boundary = domain.whole_boundary;
  on_first_alone([&] {
    root_ = std::make_shared<const RootMesh>(std::move(domain));
    about(settings_.origin, [&] {
      fixed_ = along_walls_ =
          std::make_shared<const Hierarchy>(fixed_cells(root_, settings_.levels, problem_, {}));
      const bool has_marks = settings_.plan && settings_.plan->marks;
      next_ = AdaptedMesh(has_marks ? std::make_shared<const Hierarchy>(root_, settings_.levels,
                                                                        *settings_.plan->marks)
                                    : fixed_);
    });
  });
}

void Adapter::follow(const AdaptationPlan& plan, int order) {
  order_ = order;
  const bool is_front = plan.focus == Focus::Front;
  if (is_front) {
    const auto dimension = static_cast<int>(max_over_ranks(root_ ? root_->mesh.dimension : 0));
    const double nodes = max_over_ranks(root_ ? static_cast<double>(root_->nodes.size()) : 0);
    criterion_ = std::make_unique<FrontBand>(FrontBand::Setting{
        settings_.levels, std::ldexp(std::pow(nodes, 1.0 / dimension), settings_.levels),
        plan.stride, order});
  } else {
    criterion_ = std::make_unique<ErrorBalance>(settings_.levels, plan.slack, is_travel_time_);
  }
  fixed_ = along_walls_;
  if (!is_front || settings_.pins.empty()) return;
  on_first_alone([&] {
    about(settings_.origin, [&] {
      fixed_ = std::make_shared<const Hierarchy>(
          fixed_cells(root_, settings_.levels, problem_, settings_.pins));
    });
  });
}

void Adapter::enter(const Space& space) {
  earlier_ = std::exchange(present_, std::move(next_));
  next_ = AdaptedMesh(present_.hierarchy());
  present_.bind(space);
  most_unknowns_ = std::max(most_unknowns_, space.numbering().total);
}

std::vector<double> Adapter::next_marks() const { return marks_on_all(next_); }

int Adapter::finest_level() const {
  return static_cast<int>(max_over_ranks(root_ ? present_.hierarchy()->finest_level() : 0));
}

std::uint32_t Adapter::root_checksum() const {
  return static_cast<std::uint32_t>(max_over_ranks(root_ ? overview(root_->mesh).checksum : 0));
}

std::pair<bool, double> Adapter::supply(Demand demand, bool only_refines) {
  double differs = 0;
  double share = 0;
  on_first_alone([&] {
    const Hierarchy& now = *present_.hierarchy();
    demand.margins.resize(settings_.levels);
    demand.floors = {fixed_.get()};
    if (only_refines) demand.floors.push_back(&now);
    Supply found = about(settings_.origin, [&] { return meet(std::move(demand), now); });
    differs = found.hierarchy.marks() != now.marks() ? 1 : 0;
    share = static_cast<double>(found.hierarchy.nodes()) / now.nodes();
    is_sheltered_ = std::move(found.is_sheltered);
    next_ = AdaptedMesh(std::make_shared<const Hierarchy>(std::move(found.hierarchy)));
  });
  combine_over_ranks({&differs, &share});
  return {differs > 0, share};
}

bool Adapter::propose_first(const Field& u, int levels, bool only_refines) {
  return supply(criterion_->first_demand(present_, u, levels), only_refines).first;
}

bool Adapter::propose(const Field& u) {
  is_due_ = false;
  const auto [differs, share] = supply(criterion_->demand(present_, u), settings_.keeps_cells);
  if (!differs) criterion_->start(present_, is_sheltered_, u);
  if (!differs || !criterion_->is_worth_moving(share)) return false;
  ++adaptations_;
  return true;
}

Field Adapter::carry_state(const Field& u) const {
  using Interpolation = AdaptedMesh::Interpolation;
  return present_.carry(earlier_, u, order_ > 1 ? Interpolation::Cubic : Interpolation::Linear);
}

Field Adapter::carry(const Field& field) const {
  return present_.carry(earlier_, field, AdaptedMesh::Interpolation::Linear);
}

void Adapter::start(const Field& u) {
  earlier_ = AdaptedMesh(nullptr);
  criterion_->start(present_, is_sheltered_, u);
}

void Adapter::after_step(const Field& u, double time) {
  is_due_ = criterion_->is_due(present_, u, time);
}

void Adapter::report(Report& report) const {
  report.figures["most_unknowns"] = static_cast<double>(most_unknowns_);
  report.figures["adaptations"] = static_cast<double>(adaptations_);
  criterion_->report(report);
}

// These names are part of the checkpoint format.
bool Adapter::persist_mesh(const Archive& archive) {
  std::vector<double> marks = marks_on_all(present_);
  archive.keep("count", adaptations_);
  archive.keep_list("marks", marks);
  if (!archive.is_loading() || adaptations_ == 0) return false;
  on_first_alone([&] {
    next_ = AdaptedMesh(std::make_shared<const Hierarchy>(root_, settings_.levels, marks));
  });
  return true;
}

void Adapter::persist(const Archive& archive) {
  archive.keep("state", is_due_, most_unknowns_);
  criterion_->persist(archive.part("criterion"));
}

}  // namespace hjsolve
