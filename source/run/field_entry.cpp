#include "hjsolve/run/field_entry.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {

FieldEntry::FieldEntry(const std::string& text) {
  const std::size_t colon = std::min(text.find(':'), text.size() - 1);
  name = trim(text.substr(0, colon));
  const std::vector<std::string> rest = split(text.substr(colon + 1), ',');
  if (!rest.empty()) source = rest[0];
  for (std::size_t k = 1; k < rest.size(); ++k) {
    if (!unquote(rest[k]).empty()) options.push_back(unquote(rest[k]));
  }
  if (source.empty() || (regions() && !options.empty())) {
    throw InputError(
        fmt::format("'{}' is not of the form 'name: file'. Write for example 'speed: map.npy; d: "
                    "old.vtu, u; c: regions(rock = 2, soil = 1)'.",
                    text));
  }
}

std::optional<std::string> FieldEntry::regions() const { return arguments_of("regions", source); }

std::optional<std::string> arguments_of(const std::string& word, const std::string& text) {
  const std::size_t opening = text.find('(');
  if (opening == std::string::npos || text.back() != ')' || fold(text.substr(0, opening)) != word)
    return std::nullopt;
  return text.substr(opening + 1, text.size() - opening - 2);
}

}  // namespace hjsolve
