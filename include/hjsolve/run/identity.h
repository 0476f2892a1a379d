// What tells one run's problem from another's, so that a checkpoint resumes only its own.
#pragma once

#include <map>

#include "hjsolve/run/session.h"

namespace hjsolve {

class Identity {
 public:
  /// The settings that decide the state of a run, by key. One that is at its default is left out,
  /// so that a later release may add keys. Files and arrays count by their contents.
  using Values = std::map<std::string, std::string>;

  /// The session must outlive it, and must not have moved yet.
  explicit Identity(const Session& session);

  [[nodiscard]] Values values() const;

  /// The name of the scheme or the integrator that a run had, or nothing.
  static std::string scheme_in(const Values& stored);
  static std::string integrator_in(const Values& stored);

  /// Throws InputError, which names the first key that differs from that of the checkpoint `file`.
  void require_same(const Values& stored, const std::string& file) const;

 private:
  const Session& session_;
  Values values_;
  /// The path of each key, and where it was set, in the order of their declaration.
  std::vector<std::pair<std::string, std::string>> origins_;
};

}  // namespace hjsolve
