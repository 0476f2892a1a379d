#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <new>
#include <optional>
#include <set>

#include "hjsolve/app/commands.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/launcher.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/paths.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/version.h"
#include "hjsolve/base/warning_signals.h"
#include "hjsolve/parameters/prm_writer.h"
#include "hjsolve/run/all_keys.h"

namespace hjsolve {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "hjsolve " + version());
    app_.require_subcommand(1);
    app_.footer(
        "'hjsolve FILE.prm' is short for 'hjsolve run FILE.prm'.\n"
        "Exit status: 0 done, 1 a check found a violation, 2 bad input, 3 the run failed.");

    CLI::App* command = add_solver("run", "Solve, and write the frames and a summary", run);
    add_output(command, "The folder to write to, in place of Output/Directory");
    command->add_flag("--resume", options_.resume, "Go on from the checkpoint in that folder");

    command = add("check-mesh", "Measure a mesh against the published conditions", check_mesh);
    command->add_option("MESH", options_.file, "A mesh, a surface, a Gmsh script or a solid")
        ->required();
    command->add_option("--periodic", options_.periodic, "Join these axes first, such as x,y");
    command
        ->add_option("--size", options_.size, "The size of the cells with which a solid is meshed")
        ->type_name("LENGTH");
    command->add_flag("--surface", options_.surface,
                      "Take the surface of a solid, and not its inside");
    command->add_flag("--usable", options_.usable,
                      "Fail only if the default scheme cannot use the mesh");
    add_output(command, "Write quality.vtu to this folder");
    add_json(command);

    add_json(add_solver("check-monotonicity", "Prove the step monotone, or find a counterexample",
                        check_monotonicity));

    command = add_solver("convergence", "Tabulate errors and orders on finer meshes", convergence);
    command->add_option("--levels", options_.levels, "How many meshes, each twice as fine")
        ->required()
        ->check(CLI::Range(2, 12));
    add_json(command);

    command = add("examples", "List the shipped examples, or copy one out with its mesh", examples);
    command->add_option("NAME", options_.file, "The one to copy");
    add_output(command, "The folder to copy it to; by default this one");

    command = add("explain", "Give the cause and the remedy of a warning", explain);
    command->add_option("CODE", options_.code,
                        "The word in brackets after it; none lists them all");

    add("parameters", "Print a commented parameter file", [](const Arguments&) {
      std::cout << parameter_template(all_keys());
      return exit_done;
    });
  }

  int execute(std::vector<std::string> arguments) {
    imply_run(arguments);
    std::reverse(arguments.begin(), arguments.end());
    try {
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      return is_first_rank() ? app_.exit(request) : exit_done;
    } catch (const CLI::ParseError& error) {
      throw InputError(fmt::format("{}. See 'hjsolve --help'.", error.what()));
    }
    const std::string name = app_.get_subcommands().front()->get_name();
    if (is_distributed() && name != "run")
      throw InputError(fmt::format("{} works on one rank. Start it without mpirun.", name));
    if (solvers_.count(name) > 0) refuse_unjoined_tasks(rank_count());
    if (name != "run") release_warning_signals();
    // A command whose work is files goes on when nobody reads its messages any more. One whose work
    // is a report ends quietly, by the signal.
    if (name == "run" || (name == "examples" && !options_.file.empty()))
      std::signal(SIGPIPE, SIG_IGN);
    if (name != "examples") options_.file = path_to_read(options_.file);
    options_.output = about("--output", [&] { return path_to_write(options_.output); });
    set_thread_count(threads_);
    return commands_.at(name)(options_);
  }

 private:
  using Command = int (*)(const Arguments&);

  CLI::App* add(const std::string& name, const std::string& help, Command command) {
    commands_[name] = command;
    return app_.add_subcommand(name, help);
  }

  CLI::App* add_solver(const std::string& name, const std::string& help, Command solver) {
    solvers_.insert(name);
    CLI::App* command = add(name, help, solver);
    command->add_option("FILE", options_.file, "The parameter file: .prm, JSON or XML")->required();
    command->add_option("--set", options_.overrides, "Change one key; may be repeated")
        ->type_name("'Section/Key=value'")
        ->allow_extra_args(false);
    command
        ->add_option("--threads", threads_,
                     "How many threads on each rank; by default they fill the cores")
        ->check(CLI::Range(1, 1024));
    command->add_flag("--quiet", options_.quiet, "Print no progress, only warnings and errors");
    return command;
  }

  void add_output(CLI::App* command, const std::string& help) {
    command->add_option("--output", options_.output, help)->type_name("DIR");
  }

  void add_json(CLI::App* command) {
    command->add_flag("--json", options_.json, "Print the result as JSON");
  }

  void imply_run(std::vector<std::string>& arguments) const {
    if (arguments.empty()) return;
    const std::string first = arguments.front();
    if (commands_.count(first) > 0 || first == "-h" || first == "--help" || first == "--version") {
      return;
    }
    std::error_code ignored;
    if (first.find_first_of("./") == std::string::npos && !starts_with(first, "-") &&
        !std::filesystem::exists(first, ignored)) {
      std::vector<std::string> names;
      for (const auto& entry : commands_) names.push_back(entry.first);
      throw InputError(fmt::format("'{}' is neither a command nor a file. {}The commands are {}.",
                                   first, suggestion(first, names), join(names)));
    }
    arguments.insert(arguments.begin(), "run");
  }

  CLI::App app_{
      "Solves Hamilton-Jacobi equations, u_t + H(x, t, u, grad u) = 0, also with diffusion and "
      "curvature.",
      "hjsolve"};
  std::map<std::string, Command> commands_;
  std::set<std::string> solvers_;
  Arguments options_;
  unsigned threads_ = 0;
};

int fail(std::string message, int status) {
  constexpr std::size_t kept_at_each_end = 750;
  if (message.size() > 2 * kept_at_each_end)
    message.replace(kept_at_each_end, message.size() - 2 * kept_at_each_end, " ... ");
  // A message quotes the user's files, whose control characters must not reach the terminal.
  std::replace_if(
      message.begin(), message.end(), [](unsigned char c) { return c < ' '; }, ' ');
  if (is_first_rank()) std::cerr << "error: " << message << '\n';
  return status;
}

}  // namespace

int command_line(std::vector<std::string> arguments) {
  // A limit on the size of files then gives an error, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  // This comes before MPI starts, which can take long on many machines.
  catch_warning_signals();
  std::optional<RankSession> session;
  try {
    session.emplace();
    int status = exit_done;
    together([&] { status = CommandLine().execute(std::move(arguments)); });
    if (!std::cout.flush()) throw RunError("cannot write to standard output.");
    return status;
  } catch (const InputError& error) {
    return fail(error.what(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return fail(out_of_memory, exit_failed);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_failed);
  }
}

}  // namespace hjsolve
