#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "hjsolve/app/commands.h"
#include "hjsolve/app/shipped.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/console.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/run/field_entry.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

// By their paths in their folder, without the ending.
std::map<std::string, fs::path> shipped_examples() {
  const fs::path folder = shipped("parameter_files");
  std::map<std::string, fs::path> found;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".prm")
      found[entry.path().lexically_relative(folder).replace_extension()] = entry.path();
  }
  return found;
}

// The opening comment's first sentence.
std::string subject_of(const fs::path& file) {
  constexpr std::size_t longest = 76;
  std::istringstream text(read_text(file));
  std::string comment;
  for (std::string line; std::getline(text, line) && starts_with(line, "#");)
    comment += trim(line.substr(1)) + ' ';
  comment = trim(comment.substr(0, comment.find(". ")));
  if (comment.size() <= longest) return comment;
  return comment.substr(0, comment.rfind(' ', longest - 4)) + " ...";
}

fs::path find_example(std::string name) {
  if (fs::path(name).extension() == ".prm") name.resize(name.size() - 4);
  std::vector<std::string> names;
  for (const auto& [path, file] : shipped_examples()) {
    if (path == name || file.stem() == name) return file;
    names.push_back(file.stem());
  }
  throw InputError(fmt::format("there is no example '{}'. {}'hjsolve examples' lists them.", name,
                               suggestion(fs::path(name).filename().string(), names)));
}

// The contents of the file, and of all that it names, as they are to stand in one folder.
void collect(const fs::path& file, std::map<std::string, std::string>& files) {
  std::istringstream text(read_text(file));
  std::string copy;
  bool in_problem = false;  // Output has a key Fields too, which names no files.
  for (std::string line; std::getline(text, line); copy += line + '\n') {
    const std::string statement = trim(line);
    if (starts_with(statement, "subsection ")) in_problem = statement == "subsection Problem";
    if (starts_with(statement, "include "))
      collect(file.parent_path() / trim(statement.substr(statement.find(' '))), files);
    const std::size_t value = line.find('=') + 1;
    std::vector<std::string> paths;
    if (starts_with(statement, "set Mesh file")) paths.push_back(trim(line.substr(value)));
    if (in_problem && starts_with(statement, "set Fields")) {
      for (const std::string& text : split(line.substr(value), ';')) {
        if (const FieldEntry entry(text); !entry.regions()) paths.push_back(entry.source);
      }
    }
    for (const std::string& path : paths) {
      const std::string name = fs::path(path).filename();
      files[name] = read_bytes(file.parent_path() / path);
      line.replace(line.find(path, value), path.size(), name);
    }
  }
  files[file.filename()] = copy;
}

}  // namespace

int examples(const Arguments& options) {
  if (options.file.empty()) {
    for (const auto& [name, file] : shipped_examples())
      fmt::print("{:<44} {}\n", name, subject_of(file));
    return exit_done;
  }
  const fs::path example = find_example(options.file);
  std::map<std::string, std::string> files;
  collect(example, files);
  const fs::path folder = options.output;
  for (const auto& [name, contents] : files) {
    std::error_code ignored;
    if (!exists(folder / name, ignored) || read_bytes(folder / name) == contents) continue;
    throw InputError(
        fmt::format("{} exists, and differs from the example's. Choose another folder "
                    "with --output, or move the file.",
                    (folder / name).string()));
  }
  require_writable(folder.empty() ? "." : folder);
  Console console(false);
  for (const auto& [name, contents] : files) {
    write_file(folder / name, {contents});
    console.say("wrote " + (folder / name).string());
  }
  console.say("To solve it: hjsolve run " + (folder / example.filename()).string());
  return exit_done;
}

}  // namespace hjsolve
