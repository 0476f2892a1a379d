#include "support/files.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <regex>
#include <stdexcept>

#include "hjsolve/base/temporary_directory.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve::testing {

namespace fs = std::filesystem;

fs::path project(const std::string& relative) { return fs::path(HJSOLVE_ROOT) / relative; }

fs::path scratch() {
  static const TemporaryDirectory root;
  static int count = 0;
  fs::path folder = root.path() / std::to_string(++count);
  fs::create_directory(folder);
  return folder;
}

fs::path save(const std::string& name, const std::string& text, const fs::path& folder) {
  write_file(folder / name, {text});
  return folder / name;
}

Outcome execute(std::vector<std::string> command, const fs::path& folder) {
  const fs::path out = scratch() / "out";
  const fs::path err = scratch() / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  std::vector<char*> words(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::runtime_error("cannot run " + command[0] + "; scripts/test installs it");
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(out), read_bytes(err)};
}

Outcome program(std::vector<std::string> arguments, const fs::path& folder) {
  arguments.insert(arguments.begin(), HJSOLVE_PROGRAM);
  return execute(arguments, folder);
}

std::vector<std::string> with_fault(int moment, int signal, std::vector<std::string> command) {
  command.insert(command.begin(),
                 {"env", std::string("LD_PRELOAD=") + HJSOLVE_FAULTS,
                  "HJSOLVE_FAULT=" + std::to_string(moment) + ' ' + std::to_string(signal)});
  return command;
}

fs::path gmsh(const fs::path& script, std::vector<std::string> options) {
  fs::path mesh = scratch() / "mesh.msh";
  options.insert(options.begin(), {"gmsh", script, "-o", mesh});
  const Outcome outcome = execute(options);
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
  return mesh;
}

std::vector<std::string> matches_in(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern);
  std::vector<std::string> found;
  for (auto match = std::sregex_iterator(text.begin(), text.end(), expression);
       match != std::sregex_iterator(); ++match)
    found.push_back((*match)[1]);
  return found;
}

}  // namespace hjsolve::testing
