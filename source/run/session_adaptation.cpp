// How a session goes on with another mesh of its domain, and what that means for its checks.
#include "hjsolve/run/session.h"

#include "hjsolve/base/ranks.h"
#include "hjsolve/run/adaptation/adapter.h"

namespace hjsolve {
namespace {

// Has `save` write to an archive in memory, and `load` read from that, with each field carried
// over.
template <typename Save, typename Load>
void hand_over(const Save& save, const Load& load, const Action::Transfer& carry) {
  Archive::Numbers numbers;
  std::map<std::string, const Field*> fields;
  save(Archive(false, numbers,
               [&](const std::string& name, Field& field) { fields[name] = &field; }));
  load(Archive(true, numbers,
               [&](const std::string& name, Field& field) { field = carry(*fields.at(name)); }));
}

}  // namespace

// The checks of the first stage know the initial data, and serve all later ones.
std::unique_ptr<Session::Stage> Session::enter_next_mesh(
    const std::function<Field(const Space&)>& state) {
  if (!first_notes_) {
    first_notes_ = notes();
    earlier_warnings_ = setup_warnings();
  }
  Domain domain = adapter_->next_domain();
  domain.continuation = {time(), [&](const Space& next) {
                           adapter_->enter(next);
                           return state(next);
                         }};
  auto next = std::make_unique<Stage>(case_, std::move(domain));
  next->check = std::move(stage_->check);
  next->creep = std::move(stage_->creep);
  if (next->check) next->check->move_to(*next->space, next->u);
  std::unique_ptr<Stage> earlier = std::move(stage_);
  enter(std::move(next));
  return earlier;
}

void Session::adapt() {
  try {
    together([&] {
      if (!adapter_->propose(u())) return;
      const double done = updates();
      const std::unique_ptr<Stage> earlier =
          enter_next_mesh([&](const Space&) { return adapter_->carry_state(u()); });
      const Action::Transfer carry = [&](const Field& field) { return adapter_->carry(field); };
      const auto history_of = [](Stage& stage) {
        return [&stage](const Archive& archive) {
          stage.method->persist_history(archive.part("scheme"));
          stage.loop->persist(archive.part("solver"));
        };
      };
      hand_over(history_of(*earlier), history_of(*stage_), carry);
      surplus_updates_ += done - updates();
      for (Action* action : actions_) action->follow(carry, space().masked(u()));
      adapter_->start(u());
    });
  } catch (const InputError& error) {
    // The run has begun, and its output stands.
    throw RunError(error.what());
  }
}

Monotonicity Session::check_monotonicity(Progress& progress) {
  Monotonicity result = stage_->method->check_monotonicity(u(), progress);
  if (case_.adaptation().levels == 0) return result;
  if (!adapter_) {
    result.scope = "the adapted mesh, on which the run finds its steady state.";
    return result;
  }
  result.scope =
      "the first adapted mesh. Each later one gets its own viscosity and step limit in the same "
      "way";
  result.scope +=
      method().scaling.order > 1
          ? "."
          : ", and new nodes get means of old values, which is monotone too. That holds for the "
            "meshes of one run: other data lead to other meshes.";
  if (result.monotone == true && method().rule.fixed && result.max_step < infinity) {
    result.monotone.reset();
    result.reasons.emplace_back(
        "Time/Step stays as it is, and a later mesh may have a lower limit. Set it or "
        "Time/Integrator to auto.");
  }
  return result;
}

}  // namespace hjsolve
