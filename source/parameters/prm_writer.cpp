#include "hjsolve/parameters/prm_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <sstream>
#include <utility>

#include "hjsolve/parameters/key_names.h"

namespace hjsolve {
namespace {

// ParameterHandler's lines of help are this long at most.
constexpr std::size_t help_width = 78;

std::string commented(const std::string& help) {
  std::string text;
  std::string line;
  std::istringstream words(help);
  for (std::string word; words >> word; line += ' ' + word) {
    if (!line.empty() && line.size() + 1 + word.size() > help_width)
      text += std::exchange(line, "") + '\n';
    if (line.empty()) line = "  #";
  }
  return text + line + '\n';
}

std::string print(const Keys& keys, bool with_help) {
  std::string text = with_help ? "# Listing of Parameters\n# ---------------------\n" : "";
  for (const std::string& section : sections_of(keys)) {
    Keys own;
    std::copy_if(keys.begin(), keys.end(), std::back_inserter(own),
                 [&](const Key& key) { return key.section == section; });
    std::size_t width = 0;
    for (const Key& key : own) width = std::max(width, key.name.size());
    text += "subsection " + section + '\n';
    for (const Key& key : own) {
      if (with_help) text += (&key == own.data() ? "" : "\n") + commented(key.help);
      text += fmt::format("  set {:<{}} = {}\n", key.name, width, key.default_value);
    }
    text += with_help ? "end\n\n\n" : "end\n";
  }
  return text;
}

}  // namespace

std::string parameter_template(const Keys& keys) { return print(keys, true); }

std::string parameter_text(const Parameters& parameters) {
  Keys keys = parameters.keys();
  for (Key& key : keys) {
    key.default_value = boost::replace_all_copy(parameters.get(key), "#", "\\#");
  }
  return print(keys, false);
}

}  // namespace hjsolve
