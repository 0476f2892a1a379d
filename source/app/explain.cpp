#include <fmt/core.h>

#include <map>
#include <regex>
#include <sstream>

#include "hjsolve/app/commands.h"
#include "hjsolve/app/shipped.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

// The entries of the manual's page on warnings, by their codes, as plain text.
std::map<std::string, std::string> warning_entries() {
  const std::regex link(R"(\[([^\]]+)\]\([^)]+\))");
  const std::regex markup(R"(\*\*|`)");
  std::map<std::string, std::string> entries;
  std::string code;
  std::istringstream page(read_text(shipped("warnings.md")));
  for (std::string line; std::getline(page, line);) {
    if (starts_with(line, "#")) {
      code = starts_with(line, "### ") ? trim(line.substr(4)) : "";
    } else if (!code.empty()) {
      entries[code] += std::regex_replace(std::regex_replace(line, link, "$1"), markup, "") + '\n';
    }
  }
  return entries;
}

}  // namespace

int explain(const Arguments& options) {
  const std::map<std::string, std::string> entries = warning_entries();
  std::vector<std::string> codes;
  codes.reserve(entries.size());
  for (const auto& entry : entries) codes.push_back(entry.first);
  if (options.code.empty()) {
    fmt::print("{}\n", join(codes, "\n"));
    return exit_done;
  }
  std::string code = fold(options.code);
  if (code.size() > 2 && code.front() == '[' && code.back() == ']')
    code = code.substr(1, code.size() - 2);
  const auto found = entries.find(code);
  if (found == entries.end()) {
    throw InputError(fmt::format("no warning has the code '{}'. {}'hjsolve explain' lists them.",
                                 options.code, suggestion(code, codes)));
  }
  fmt::print("{}\n\n{}\n\nIn the manual: reference/warnings.md#{}\n", code, trim(found->second),
             code);
  return exit_done;
}

}  // namespace hjsolve
