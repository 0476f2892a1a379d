#include "hjsolve/io/gmsh/gmsh_program.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <sstream>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"

namespace hjsolve {
namespace {

// Runs the command without a shell, with all that it prints going to the file `log`.
void run_logged(std::vector<std::string> command, const std::filesystem::path& log) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t k = 0; k < command.size(); ++k) words[k] = command[k].data();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &files, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) {
    throw InputError(fmt::format(
        "the Gmsh program '{}' cannot be started ({}). Set HJSOLVE_GMSH to its path, or "
        "to nothing for the built-in Gmsh.",
        command[0], std::strerror(error)));
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace

std::string chosen_gmsh_program() {
  const char* const given = std::getenv("HJSOLVE_GMSH");
  return given != nullptr ? given : HJSOLVE_GMSH_PROGRAM;
}

MeshedScript mesh_with_program(const std::string& program, const GmshFile& script, int refinements,
                               const std::filesystem::path& directory) {
  std::string finish =
      "General.Verbosity = 4; Printf(StrCat(\"Version: \", General.Version));\n"
      "hjsolve_volumes() = Volume{:};\n"
      "If (#hjsolve_volumes() > 0)\n  Mesh 3;\nElse\n  Mesh 2;\nEndIf\n";
  for (int level = 0; level < refinements; ++level) finish += "RefineMesh;\n";
  finish +=
      "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 1; Mesh.SaveAll = 1;\n"
      "Mesh.SaveParametric = 0; Mesh.PartitionSplitMeshFiles = 0;\nSave \"mesh.msh\";\n";
  write_file(directory / "finish.geo", {finish});
  MeshedScript result{{directory / "mesh.msh", GmshFile::Kind::MeshOfScript}, {program, {}}};
  std::filesystem::remove(result.file.path);
  run_logged({program, script.path, directory / "finish.geo", "-parse_and_exit"},
             directory / "log");
  std::istringstream log(read_text(directory / "log"));
  for (std::string line; std::getline(log, line);) {
    if (starts_with(line, "Version: ")) result.log.version = trim(line.substr(line.find(' ')));
    result.log.lines.push_back(line);
  }
  result.log.require_no_error(script, false);
  if (!exists(result.file.path)) {
    throw InputError(fmt::format(
        "the Gmsh program '{}' ended without a mesh, after '{:.200}'. Remove any Exit command, and "
        "try the script in that program itself.",
        program, result.log.lines.empty() ? "" : result.log.lines.back()));
  }
  return result;
}

}  // namespace hjsolve
