#include "hjsolve/parameters/prm_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/paths.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/parameters/key_names.h"
#include "hjsolve/parameters/prm_statements.h"
#include "hjsolve/parameters/tree_reader.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

constexpr int max_include_depth = 16;
constexpr std::size_t max_included_files = 256;
constexpr std::uintmax_t max_file_size = 1000000;
// More warnings of one kind would bury those of the run.
constexpr std::size_t max_warnings = 10;

std::string parameter_file_text(const fs::path& file) {
  std::error_code unreadable;
  if (file_size(file, unreadable) > max_file_size && !unreadable)
    throw InputError(
        fmt::format("{}: it is larger than the 1 MB that a parameter file may have. Check that it "
                    "is one; data go in Problem/Fields.",
                    file.string()));
  return read_text(file);
}

class Reader {
 public:
  explicit Reader(const Keys& keys) : keys_(keys) {}

  // `section` is the one in which the file is included, if any.
  // The form goes by the first character, with which no line of a .prm file can begin.
  void read(const fs::path& file, const std::string& section, int depth) {
    const std::string text = parameter_file_text(file);
    const std::string plain = plain_typography(text);
    const std::string body = trim(plain);
    // JSON may open with a comment, but so may a .prm file that has the wrong sign for one.
    const bool is_json = starts_with(body, "{") || (starts_with(body, "/") && body.back() == '}');
    if (!is_json && !starts_with(body, "<"))
      return read_statements(split_statements(plain), {file, section, !section.empty(), depth});
    const TreeNode root = (is_json ? parse_json_tree : parse_xml_tree)(text, file.string());
    for (Assignment& assignment : read_tree(root, file, section, keys_))
      result.assignments.push_back(std::move(assignment));
  }

  ParameterFile result;

 private:
  struct State {
    fs::path file;
    std::string section;
    bool inherits_section = false;
    int depth = 0;
    int line = 0;
    std::map<std::string, int> line_of_key{};

    [[nodiscard]] std::string place() const { return fmt::format("{}:{}", file.string(), line); }
  };

  void read_statements(const Statements& statements, State state) {
    const std::string outer_section = state.section;
    // A backslash on an earlier line may be the cause of an error.
    const auto fail = [&](const std::string& reason) {
      std::string cause;
      for (const Doubt& doubt : statements.doubts) {
        if (doubt.line <= state.line)
          cause = fmt::format(" See line {}: {}", doubt.line, doubt.reason);
      }
      refuse(state.place(), reason + cause);
    };
    for (const Statement& statement : statements.list) {
      state.line = statement.line;
      try {
        execute(statement, state);
      } catch (const InputError& error) {
        // An included file names its own line.
        if (std::exchange(placed_, true)) throw;
        fail(error.what());
      }
    }
    if (state.section != outer_section)
      fail(fmt::format("subsection {} is not closed. Add 'end'.", state.section));
    for (const Doubt& doubt : statements.doubts) {
      if (!doubt.deserves_warning || result.warnings.size() == max_warnings) continue;
      result.warnings.add("continued-line",
                          fmt::format("{}:{}: {}", state.file.string(), doubt.line, doubt.reason));
    }
  }

  void execute(const Statement& statement, State& state) {
    switch (statement.kind) {
      case Statement::Kind::Set: return set(statement.rest, state);
      case Statement::Kind::Include: return include(unquote(statement.rest), state);
      case Statement::Kind::Subsection:
        if (!state.section.empty()) {
          throw InputError(fmt::format("subsection {} is still open. Close it with 'end' first.",
                                       state.section));
        }
        state.section = find_section(statement.rest, keys_);
        return;
      case Statement::Kind::End:
        if (state.section.empty() || state.inherits_section) {
          throw InputError("this 'end' closes no subsection. Remove it.");
        }
        return state.section.clear();
      case Statement::Kind::Unknown:
        throw InputError(fmt::format(
            "cannot read '{}'. A line is 'set Key = value', 'subsection Name', 'end' or 'include "
            "FILE'; end it with \\ to continue on the next.",
            excerpt(statement.text)));
    }
  }

  void set(const std::string& text, State& state) {
    const std::size_t sign = text.find('=');
    const std::string key = find_key(state.section, trim(text.substr(0, sign)), keys_);
    const auto [first, added] = state.line_of_key.try_emplace(key, state.line);
    if (!added) refuse_repeated_key(key, first->second);
    result.assignments.push_back(
        {key, trim(text.substr(sign + 1)), state.place(), state.file.parent_path()});
  }

  void include(const std::string& name, const State& state) {
    if (state.depth == max_include_depth || ++included_ > max_included_files) {
      throw InputError(fmt::format(
          "includes are nested more than {} deep, or there are more than {}. Check that no file "
          "includes itself.",
          max_include_depth, max_included_files));
    }
    read(path_to_read(name, state.file.parent_path()), state.section, state.depth + 1);
  }

  const Keys& keys_;
  std::size_t included_ = 0;
  bool placed_ = false;
};

}  // namespace

ParameterFile read_prm(const fs::path& file, const Keys& keys) {
  Reader reader(keys);
  reader.read(file, "", 0);
  return std::move(reader.result);
}

Assignment read_override(const std::string& text, const Keys& keys) {
  std::string plain = plain_typography(as_utf8(text));
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  try {
    const std::size_t sign = plain.find('=');
    if (sign == std::string::npos) throw InputError("write it as 'Section/Key=value'.");
    const std::string path = plain.substr(0, sign);
    const std::size_t slash = path.find('/');
    const bool placed = slash != std::string::npos;
    const std::string section = placed ? find_section(trim(path.substr(0, slash)), keys) : "";
    return {find_key(section, trim(path.substr(placed ? slash + 1 : 0)), keys),
            trim(plain.substr(sign + 1)),
            "--set",
            {},
            true};
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set '{}': {}", excerpt(plain), error.what()));
  }
}

}  // namespace hjsolve
