#include "hjsolve/run/estimate/companions.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/ranks.h"
#include "hjsolve/spaces/rescale.h"

namespace hjsolve {
namespace {

// What auto may add: a share of the run's work, or about a fifth of a second.
constexpr double tolerated_share = 0.2;
constexpr double unnoticed_work = 1e7;
// Whoever asks for the estimate will wait about twenty seconds for the better one.
constexpr double bearable_work = 1e9;
// Adaptation/Tolerance asks for it after each of several trial runs.
constexpr double bearable_work_of_trial = 1e8;
// A companion gives up at this many times the steps that it was expected to take. One that goes on
// where the run has stopped gets more, since nothing tells how far it has to go.
constexpr double patience = 6;
constexpr double patience_to_settle = 100;
// A companion whose cells are not this much larger tells more of their shapes than of their size.
constexpr double least_ratio = 1.2;

// A level with fewer is no longer a fair picture of the problem.
constexpr double least_nodes_across = 12;

Domain coarser_than(const Domain& domain, double ratio) {
  Domain result = coarser(domain, ratio);
  if (size_ratio(domain, result) < least_ratio)
    throw InputError("the shape of the domain leaves too few nodes to spare.");
  return result;
}

}  // namespace

Companions::Companions(const Session& run, bool insists)
    : run_(run), domain_(*run.settings().whole_domain()), work_(run), insists_(insists) {
  const double ratio = work_.ratio();
  const bool is_of_trial =
      run.settings().adaptation().tolerance && run.settings().estimate_mode() != EstimateMode::On;
  const double bearable = is_of_trial ? bearable_work_of_trial : bearable_work;
  goes_finer_ =
      work_.of_finer() <= (insists ? bearable : unnoticed_work) || !can_coarsen(ratio * ratio);
  extra_ = goes_finer_ ? work_.of_finer() : work_.of_coarser(ratio);
  // On a large mesh, auto may do without the nearest level, which is dear to set up. The orders on
  // a grid are too high and too uneven for that.
  skips_level_ = std::holds_alternative<MeshView>(run.space().view()) && !goes_finer_ && excess() &&
                 can_coarsen(ratio * ratio * ratio) &&
                 run.space().resolution() >= least_nodes_across * ratio * ratio * ratio;
  if (skips_level_) extra_ = work_.of_coarser(ratio * ratio);
}

// The error of a few long steps shows only against shorter ones.
bool Companions::can_coarsen(double ratio) const {
  if (!can_coarsen_twice(domain_) ||
      (run_.method().scaling.needs_given_shapes && !domain_.is_box()))
    return false;
  return run_.time() == 0 || !run_.method().rule.insists() ||
         static_cast<double>(run_.solver().steps()) >= 2 * ratio;
}

std::optional<double> Companions::excess() const {
  if (insists_ || extra_ <= std::max(unnoticed_work, tolerated_share * work_.of_run()))
    return std::nullopt;
  return extra_ / work_.of_run();
}

std::unique_ptr<Level> Companions::launch(const char* cells, double allowance, Errand errand,
                                          const std::function<const Domain&()>& make) {
  std::unique_ptr<Level> level;
  const auto note = [&](const std::string& reason) {
    failure_ = fmt::format("the run with {} cells has not ended: {}", cells, reason);
  };
  try {
    together([&] {
      errand.after_step();
      const Domain& domain = make();
      const double size = size_ratio(domain_, domain);
      errand.most_updates = allowance * work_.updates(size) +
                            work_.updates_for(insists_ ? bearable_work : unnoticed_work);
      level = std::make_unique<Level>(run_, domain, size, errand);
    });
  } catch (const InputError& error) {
    note(error.what());
  } catch (const RunError& error) {
    note(error.what());
  } catch (const std::bad_alloc&) {
    note(out_of_memory);
  }
  return level;
}

std::optional<Series> Companions::run_series(const Level& own, const Errand& errand) {
  // Beside a finer companion, the nearer the coarser one is the better.
  const double ratio = goes_finer_ ? std::min(work_.ratio(), 2.0) : work_.ratio();
  if (can_coarsen(ratio))
    coarse_ = launch("larger", patience, errand, [&]() -> const Domain& {
      coarse_domain_ = coarser_than(domain_, ratio);
      if (skips_level_) coarse_domain_ = coarser_than(coarse_domain_, ratio);
      return coarse_domain_;
    });
  Domain other;
  if (!goes_finer_) {
    if (coarse_)
      coarsest_ = launch("larger", patience, errand, [&]() -> const Domain& {
        return other = coarser_than(coarse_domain_, ratio);
      });
    if (coarsest_)
      return Series({&own, coarse_.get(), coarsest_.get()}, run_.method().scaling.order);
    if (!insists_) return std::nullopt;
  }
  fine_ = launch("smaller", patience, errand,
                 [&]() -> const Domain& { return other = finer(domain_); });
  if (!fine_) return std::nullopt;
  std::vector<const Level*> levels{fine_.get(), &own};
  if (coarse_) levels.push_back(coarse_.get());
  return Series(levels, run_.method().scaling.order);
}

std::optional<std::pair<const Level*, Gap>> Companions::run_on(const Level& own, Errand errand) {
  errand.stop.reset();
  errand.arrivals_at.clear();
  const Level& stopped = fine_ ? own : *coarse_;
  const std::unique_ptr<Level> settled =
      launch("the same", patience_to_settle, errand,
             [&]() -> const Domain& { return fine_ ? domain_ : coarse_domain_; });
  if (!settled) return std::nullopt;
  return std::pair(&stopped, stopped.gap_to(*settled));
}

}  // namespace hjsolve
