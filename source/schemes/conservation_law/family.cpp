#include "hjsolve/schemes/conservation_law/family.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/schemes/conservation_law/comparison_bounds.h"
#include "hjsolve/schemes/conservation_law/line_method.h"

namespace hjsolve::conservation_law {
namespace {

// Rounding, and the tolerance of implicit steps, stay below this share of the size of the data.
constexpr double honest_overshoot = 1e-6;
// The last step ends within this share of the end time.
constexpr double end_rounding = 1e-12;

// The unknowns are the cell averages of u itself.
class LawMethod final : public LineMethod {
 public:
  LawMethod(const LineSpace& space, Field& u, const Problem& posed, const TimeSettings& time,
            const Options& options)
      : LineMethod(space, posed, time), may_overshoot_(options.may_overshoot) {
    u = space.sample(problem.initial_value, warnings);
    stepper = start_law(u, space.line().widths, close_ends(), options);
    watch_inflow(u, u);
  }

  void report(const Field& u, double time, Report& report) const override {
    LineMethod::report(u, time, report);
    if (const std::optional<Excess> excess = excess_of(u, time))
      report.warnings.add("out-of-bounds", excess->message);
    const std::optional<double> x = scheme_->pile_up();
    if (!x) return;
    report.warnings.add(
        "pile-up",
        fmt::format("more flows into the jump of the flux at x = {:g} than any value of u carries "
                    "on. The excess piles up in one cell, where u grows as the mesh is refined. "
                    "Check that Problem/Flux falls to 0 at the greatest density, and the data.",
                    *x));
  }

 private:
  struct Excess {
    std::string message;
    /// Whether u is further from its bounds than they are apart.
    bool is_gross;
  };

  // Monotone steps keep to the bounds, so those are worked out only where that proof has a gap.
  [[nodiscard]] std::optional<Excess> excess_of(const Field& u, double time) const {
    const Interval found = extent(u.data(), u.owned());
    const Interval& data = scheme_->data_range();
    const bool is_proved = !may_overshoot_ && !is_lagged() && scheme_->doubts().empty();
    if (is_proved || !is_finite(found) || data.contains(found)) return std::nullopt;
    const Interval bounds = comparison_bounds(problem.hamiltonian, space_.line(), data, time);
    const double excess = std::max(bounds.lower - found.lower, found.upper - bounds.upper);
    if (!(excess > honest_overshoot * magnitude({data}))) return std::nullopt;
    return Excess{
        fmt::format("u ranges from {:.4g} to {:.4g}, but by the comparison principle the entropy "
                    "solution stays between {:.4g} and {:.4g}. Set Time/Step, Time/CFL and "
                    "Time/Integrator to auto, and check that Problem/Flux is continuous in u.",
                    found.lower, found.upper, bounds.lower, bounds.upper),
        excess > bounds.width()};
  }

  void review_step(const Field& w, double time) override {
    if (time < (1 - end_rounding) * problem.end_time || problem.end_time == 0) return;
    const std::optional<Excess> excess = excess_of(w, time);
    if (excess && excess->is_gross) throw RunError("the result is wrong: " + excess->message);
  }

  [[nodiscard]] Field conserved(const Field& u) const override { return u; }

  // A wall becomes an open end, since both copy the last cell.
  std::array<End, 2> close_ends() {
    const Line& line = space_.line();
    using Kind = End::Kind;
    std::array<End, 2> ends;
    for (const int side : {0, 1}) {
      if (line.periodic) ends[side].kind = Kind::Periodic;
      if (ends_[side].value != nullptr)
        ends[side] = {Kind::Value, 0, Sampler(*ends_[side].value, {{line.end(side)}})};
      if (ends_[side].kind != LineEnd::Kind::Wall) continue;
      ends_[side].kind = LineEnd::Kind::Open;
      notes.push_back(fmt::format(
          "The wall at x = {:g} has u_x = 0, as an open end does: the flux passes through it.",
          line.end(side)));
    }
    return ends;
  }

  bool may_overshoot_;
};

Plan make_plan(const Request& request, const std::string& scheme) {
  return [scheme, options = read_options(request)](Domain domain, const Problem& problem,
                                                   const TimeSettings& time) {
    Line line = line_of(std::move(domain), scheme,
                        "Conservation laws are solved on a line only: give a box with one axis, or "
                        "a Gmsh curve along x.");
    return discretise_with<LawMethod>(std::make_unique<LineSpace>(std::move(line)), problem, time,
                                      options);
  };
}

}  // namespace

Family family() {
  Family law;
  law.schemes = {
      {"finite-volume", "for a conservation law on a line, with the Lax-Friedrichs flux"}};
  law.equation = Equation::ConservationLaw;
  law.space = SpaceKind::Line;
  law.stepping = Stepping::Conservative;
  law.terms = {ProblemTerm::Dirichlet, ProblemTerm::Wall, ProblemTerm::Open};
  law.keys = {quotients_key()};
  law.key_owners = {"finite-volume", "dg-p1"};
  law.plan = make_plan;
  law.claim = [](const Request& /*request*/) { return Claim{"finite-volume", Claim::Fallback}; };
  return law;
}

}  // namespace hjsolve::conservation_law
