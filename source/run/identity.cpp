#include "hjsolve/run/identity.h"

#include <fmt/core.h>

#include <algorithm>

namespace hjsolve {
namespace {

// This text is a key in stored checkpoints.
const char* const resolved_scheme = "the scheme that auto picks";

// What matters of a key's value to the state of a run. Empty if nothing does.
std::string deciding_value(const Key& key, const Session& session) {
  const Case& settings = session.settings();
  const Parameters& parameters = settings.parameters();
  const std::string path = key.path();
  if (path == "Time/End time") return parameters.is(key, "steady") ? "steady" : "a number";
  if (path == "Problem/Fields") return describe_fields(parameters, settings.fields());
  if (path == "Domain/Mesh file" && !settings.is_on_box()) {
    const AdaptationSettings& adaptation = settings.adaptation();
    return fmt::format(
        "a mesh with the checksum {:08x}",
        adaptation.plan ? adaptation.root_checksum : session.space().description().checksum);
  }
  if (parameters.is(key, key.default_value) || path == "Problem/Exact solution") return "";
  if (path == "Output/Trajectories") return "some points";
  if (key.section == "Output" && path != "Output/Fields" && path != "Output/Slices") return "";
  std::string text = parameters.get(key);
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return c == ' ' || c == '\t'; }),
             text.end());
  return text;
}

std::string value_in(const Identity::Values& identity, const std::string& name) {
  const auto found = identity.find(name);
  return found == identity.end() ? "at its default" : "'" + found->second + "'";
}

}  // namespace

Identity::Identity(const Session& session)
    : session_(session),
      values_{{resolved_scheme, session.settings().scheme() + ", " + session.method().integrator}} {
  const Parameters& parameters = session.settings().parameters();
  for (const Key& key : parameters.keys()) {
    origins_.emplace_back(key.path(), parameters.origin(key));
    const std::string text = deciding_value(key, session);
    if (!text.empty()) values_[key.path()] = text;
  }
}

// The parameters do not describe a space that the session has moved to, so no run resumes there.
Identity::Values Identity::values() const {
  Values now = values_;
  if (session_.moves() > 0) now["the space"] = "one that the run had moved to";
  return now;
}

std::string Identity::scheme_in(const Values& stored) {
  const auto found = stored.find(resolved_scheme);
  return found == stored.end() ? "" : found->second.substr(0, found->second.find(','));
}

std::string Identity::integrator_in(const Values& stored) {
  const auto found = stored.find(resolved_scheme);
  if (found == stored.end()) return "";
  const std::size_t comma = found->second.find(", ");
  return comma == std::string::npos ? "" : found->second.substr(comma + 2);
}

void Identity::require_same(const Values& stored, const std::string& file) const {
  Values now = values();
  const std::string former =
      session_.settings().scheme() + ", " + session_.method().former_integrator;
  if (value_in(stored, resolved_scheme) == "'" + former + "'") now[resolved_scheme] = former;
  const auto require = [&](const std::string& name, const std::string& origin) {
    if (value_in(now, name) == value_in(stored, name)) return;
    const bool is_file = name == "Domain/Mesh file" || name == "Problem/Fields";
    throw InputError(
        fmt::format("{}: it is {}, and the checkpoint {} is of a different problem, in which it "
                    "was {}. {}, or run without --resume.",
                    origin, value_in(now, name), file, value_in(stored, name),
                    is_file ? "Give files with the contents that they had then"
                            : "Set it as in that folder's used.prm"));
  };
  for (const auto& [path, origin] : origins_) require(path, origin);
  require(resolved_scheme, resolved_scheme);
  for (const auto& entry : stored) require(entry.first, entry.first);
}

}  // namespace hjsolve
