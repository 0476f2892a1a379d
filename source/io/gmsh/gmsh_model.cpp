#include "hjsolve/io/gmsh/gmsh_model.h"

#include <fmt/core.h>

#include "hjsolve/base/child_process.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/modules.h"
#include "hjsolve/base/text.h"
#include "hjsolve/spaces/simplex/mesh_transfer.h"

namespace hjsolve {
namespace {

std::optional<std::string> ask_gmsh(std::vector<std::string> words) {
  const std::filesystem::path program = module_folder() / "hjsolve_gmsh";
  words.insert(words.begin(), program);
  ChildOutcome outcome = run_child(std::move(words));
  if (outcome.has_started) return std::move(outcome.reply);
  throw InputError(fmt::format(
      "this file needs the Gmsh library, and {} cannot be started. On Debian 12, run 'sudo apt "
      "install libgmsh4.8'. A mesh in a .vtu file needs no Gmsh.",
      program.string()));
}

}  // namespace

std::vector<std::string> GmshTask::words() const {
  std::vector<std::string> all{file.path, view ? view->name : "", view ? view->component : "",
                               fmt::format("{}", size)};
  for (const int number : {static_cast<int>(file.kind), refinements, as_surface ? 1 : 0,
                           view ? 1 : 0, is_cautious ? 1 : 0})
    all.push_back(std::to_string(number));
  return all;
}

GmshTask GmshTask::from_words(const std::vector<std::string>& words) {
  std::size_t next = 4;
  const auto number = [&] { return std::stoi(words.at(next++)); };
  GmshTask task{{words.at(0), static_cast<GmshFile::Kind>(number())}};
  task.size = to_number(words.at(3)).value_or(0);
  task.refinements = number();
  task.as_surface = number() != 0;
  if (number() != 0) task.view = FieldChoice{words[1], words[2]};
  task.is_cautious = number() != 0;
  return task;
}

SimplexMesh load_with_gmsh(const GmshTask& task) {
  const std::optional<std::string> reply = ask_gmsh(task.words());
  if (!reply) {
    throw InputError(
        task.file.kind == GmshFile::Kind::Script
            ? fmt::format("Gmsh {} ended before it had made a mesh. Remove any Exit command, and "
                          "try the script in Gmsh itself.",
                          gmsh_version())
            : "Gmsh could not read the file: it is damaged or too large. Save it again.");
  }
  if (reply->back() == gmsh_refused) throw InputError(reply->substr(0, reply->size() - 1));
  return unpack(*reply);
}

std::string gmsh_version() { return ask_gmsh({}).value_or("of an unknown release"); }

}  // namespace hjsolve
