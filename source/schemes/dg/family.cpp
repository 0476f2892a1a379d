#include "hjsolve/schemes/dg/family.h"

#include "hjsolve/schemes/dg/dg_method.h"

namespace hjsolve::dg {
namespace {

const Key recovery_key{
    "Scheme", "Recovery", "auto",
    "How dg-p1 finds u from u_x. interface, which auto picks: by integration from an end, where u "
    "moves with the numerical flux. cell: each value moves with H of its own slope. integral: by "
    "integration from the first cell, which moves so. mean: of those two, as published. The last "
    "three do not converge in the maximum norm."};

// On a box, the schemes on grids are more accurate wherever they can take the integrator.
std::optional<Claim> claim_request(const Request& request) {
  const Integrator* const chosen = request.time.integrator;
  const bool needs_line = !request.is_box || (chosen != nullptr && chosen->needs_matrix());
  if (request.dimension != 1 || !needs_line) return std::nullopt;
  return Claim{"dg-p1", Claim::Needed};
}

Plan make_plan(const Request& request, const std::string& scheme) {
  Options options;
  const std::string name =
      request.parameters.choice(recovery_key, {"auto", "interface", "cell", "integral", "mean"});
  if (name != "auto") options.recovery_name = name;
  if (name == "cell") options.recovery = Recovery::Cell;
  if (name == "integral") options.recovery = Recovery::Integral;
  if (name == "mean") options.recovery = Recovery::Mean;
  options.of_law = conservation_law::read_options(request);
  return [scheme, options](Domain domain, const Problem& problem, const TimeSettings& time) {
    return discretise_with<DgMethod>(
        std::make_unique<LinearSpace>(line_of(std::move(domain), scheme)), problem, time, options);
  };
}

}  // namespace

Family family() {
  Family dg;
  dg.schemes = {
      {"dg-p1", "on a line, even or graded: advances u_x as finite-volume does, and recovers u"}};
  dg.space = SpaceKind::Line;
  dg.stepping = Stepping::Conservative;
  dg.terms = {ProblemTerm::Dirichlet, ProblemTerm::Wall, ProblemTerm::Open};
  dg.keys = {conservation_law::quotients_key(), recovery_key};
  dg.key_owners = {"finite-volume", "dg-p1"};
  dg.plan = make_plan;
  dg.claim = claim_request;
  return dg;
}

}  // namespace hjsolve::dg
