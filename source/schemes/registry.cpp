#include "hjsolve/schemes/registry.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/parameters/registry_key.h"
#include "hjsolve/schemes/anti_dissipative/family.h"
#include "hjsolve/schemes/central_upwind/family.h"
#include "hjsolve/schemes/conservation_law/family.h"
#include "hjsolve/schemes/dg/family.h"
#include "hjsolve/schemes/marching/family.h"
#include "hjsolve/schemes/p1/family.h"
#include "hjsolve/schemes/refusals.h"

namespace hjsolve {
namespace {

std::list<Family>& added_families() {
  static std::list<Family> added;
  return added;
}

std::vector<SchemeEntry> all_schemes() {
  std::vector<SchemeEntry> entries;
  std::set<std::string> names{"auto"};
  for (const Family& family : families()) {
    for (const SchemeEntry& entry : family.schemes) {
      if (!names.insert(entry.name).second)
        throw InputError(
            fmt::format("two schemes are named '{}'. Rename the added one.", entry.name));
      entries.push_back(entry);
    }
  }
  return entries;
}

// Empty if no family makes a claim.
std::string strongest_claim(const Request& request) {
  std::optional<Claim> best;
  for (const Family& family : families()) {
    if (!family.claim || family.equation != request.equation) continue;
    const std::optional<Claim> claim = family.claim(request);
    if (claim && family.adapts && !request.adaptation_origin.empty()) return claim->scheme;
    if (claim && (!best || claim->strength > best->strength)) best = claim;
  }
  return best ? best->scheme : "";
}

}  // namespace

std::vector<std::reference_wrapper<const Family>> families() {
  // Their keys stand in used.prm in this order, and it decides between equal claims.
  static const std::array built_in{
      marching::family(),          //
      marching::line_family(),     //
      p1::family(),                //
      central_upwind::family(),    //
      anti_dissipative::family(),  //
      conservation_law::family(),  //
      dg::family(),
  };
  std::vector<std::reference_wrapper<const Family>> all(built_in.begin(), built_in.end());
  all.insert(all.end(), added_families().begin(), added_families().end());
  return all;
}

FamilyRegistration::FamilyRegistration(Family family)
    : place_(added_families().insert(added_families().end(), std::move(family))) {}

FamilyRegistration::~FamilyRegistration() { added_families().erase(place_); }

Key scheme_name_key() {
  return {
      "Scheme", "Name", "auto",
      "auto picks p1 on a mesh. On a box it picks central-upwind, or lax-friedrichs above three "
      "dimensions; marching for travel times; p1 for other steady runs, and if the run has a "
      "viscosity or an integrator that only p1 takes, or adapts its cells; "
      "and one of the bee schemes for a control problem with piecewise constant or infinite data. "
      "In "
      "one dimension it picks finite-volume for a conservation law, line-marching for a steady run "
      "on a mesh, and dg-p1 on a mesh or for a "
      "nonstandard integrator. " +
          describe_entries(all_schemes())};
}

Keys scheme_keys() {
  Keys keys{scheme_name_key()};
  for (const Family& family : families()) {
    for (const Key& key : family.keys) {
      if (!has_key(keys, key)) keys.push_back(key);
    }
  }
  return keys;
}

std::vector<std::string> schemes_on(SpaceKind space) {
  std::vector<std::string> names;
  for (const Family& family : families()) {
    if (family.space != space) continue;
    for (const SchemeEntry& entry : family.schemes) names.push_back(entry.name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string general_scheme_advice() { return "choose central-upwind on a box"; }

SchemeChoice choose_scheme(const Request& request) {
  const std::vector<SchemeEntry> entries = all_schemes();
  const SchemeEntry* const named = chosen_entry(request.parameters, scheme_name_key(), entries);
  const std::string scheme = named != nullptr ? named->name : strongest_claim(request);
  for (const Family& family : families()) {
    for (const SchemeEntry& entry : family.schemes) {
      if (entry.name != scheme) continue;
      SchemeChoice choice{family, scheme};
      refuse_undeclared_use(choice, request);
      return choice;
    }
  }
  refuse(request.scheme_origin, "no scheme offers to solve this problem. Choose one by its name.");
}

Plan plan_scheme(const SchemeChoice& choice, const Request& request) {
  // The family goes first, since it knows the better remedy, unless it would misread the equation.
  if (!request.problem().is_plain()) refuse_undeclared_terms(choice, request.problem());
  Plan plan = choice.family.plan(request, choice.scheme);
  refuse_undeclared_terms(choice, request.problem());
  return plan;
}

}  // namespace hjsolve
