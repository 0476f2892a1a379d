// Files and programs for tests.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace hjsolve::testing {

/// A file of the project.
std::filesystem::path project(const std::string& relative);

/// A new, empty folder, which is removed when the tests end.
std::filesystem::path scratch();

/// Writes a file of this name to a new folder, or to `folder`.
std::filesystem::path save(const std::string& name, const std::string& text,
                           const std::filesystem::path& folder = scratch());

struct Outcome {
  int status = -1;
  std::string out;
  std::string err;
};

/// Runs a program in `folder`, without a shell.
Outcome execute(std::vector<std::string> command, const std::filesystem::path& folder = scratch());

/// Runs build/hjsolve.
Outcome program(std::vector<std::string> arguments,
                const std::filesystem::path& folder = scratch());

/// The command, with a signal at its write or rename of that number; or with 0, a full disk.
std::vector<std::string> with_fault(int moment, int signal, std::vector<std::string> command);

/// Has the gmsh program mesh a script, with these options.
std::filesystem::path gmsh(const std::filesystem::path& script, std::vector<std::string> options);

/// The first group of each match of a regular expression.
std::vector<std::string> matches_in(const std::string& text, const std::string& pattern);

/// The message of the exception of this type that `action` throws.
template <typename Error, typename Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace hjsolve::testing
