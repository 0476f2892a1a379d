#include "hjsolve/parameters/key_names.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {

std::string excerpt(const std::string& text) {
  std::string shown = text.size() > 60 ? text.substr(0, 60) + "..." : text;
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return shown;
}

std::vector<std::string> sections_of(const Keys& keys) {
  std::vector<std::string> sections;
  for (const Key& key : keys) {
    if (std::count(sections.begin(), sections.end(), key.section) == 0)
      sections.push_back(key.section);
  }
  return sections;
}

std::string find_section(const std::string& name, const Keys& keys) {
  const std::vector<std::string> sections = sections_of(keys);
  for (const std::string& section : sections) {
    if (fold(section) == fold(name)) return section;
  }
  throw InputError(fmt::format("there is no subsection '{}'. {}The subsections are {}.",
                               excerpt(name), suggestion(name, sections), join(sections)));
}

std::string find_key(const std::string& section, const std::string& name, const Keys& keys) {
  std::vector<std::string> names;
  for (const Key& key : keys) {
    if (key.section == section && fold(key.name) == fold(name)) return key.path();
    names.push_back(key.name);
  }
  const auto close = nearest(name, names);
  throw InputError(fmt::format(
      "unknown key '{}' {}. {}", excerpt(name),
      section.empty() ? "outside any subsection" : "in subsection " + section,
      close
          ? fmt::format("Did you mean '{}' in subsection {}?", names[*close], keys[*close].section)
          : "'hjsolve parameters' lists the keys."));
}

void refuse_repeated_key(const std::string& path, int first_line) {
  throw InputError(
      fmt::format("{} is set twice, here and on line {}. Remove one of them.", path, first_line));
}

}  // namespace hjsolve
