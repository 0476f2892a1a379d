#include "hjsolve/io/formats/abaqus_deck.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"

namespace hjsolve {
namespace {

constexpr std::size_t deepest_include = 16;
constexpr int most_includes = 256;

std::string deck_text(const std::string& bytes) {
  return plain_line_ends(as_utf8(decode_unicode(bytes)));
}

// Abaqus ignores case and blanks in keywords.
std::string keyword_form(std::string_view text) {
  std::string name = fold(text);
  name.erase(std::remove(name.begin(), name.end(), ' '), name.end());
  return name;
}

}  // namespace

AbaqusDeck::AbaqusDeck(const std::string& bytes, std::optional<std::filesystem::path> folder)
    : folder_(std::move(folder)), open_{{"", deck_text(bytes)}} {}

void AbaqusDeck::advance() {
  if (std::exchange(is_pending_, false)) return;
  for (line_.clear(); open_.size() > 1 || open_[0].at < open_[0].text.size();) {
    File& file = open_.back();
    if (file.at >= file.text.size()) {
      open_.pop_back();
      continue;
    }
    const std::size_t end = std::min(file.text.find('\n', file.at), file.text.size());
    const std::string line = trim(std::string_view(file.text).substr(file.at, end - file.at));
    // A keyword line that ends with a comma goes on, if parameters follow.
    if (!line_.empty() && (line.find('=') == std::string::npos || starts_with(line, "*"))) return;
    file.at = end + 1;
    ++file.line;
    if (line.empty() || starts_with(line, "**")) continue;
    line_ += line;
    if (line_.front() != '*') return;
    if (const Keyword found = keyword(); found.name == "include" && found.has("input")) {
      line_.clear();
      include(found["input"]);
    } else if (line_.back() != ',') {
      return;
    }
  }
}

AbaqusDeck::Keyword AbaqusDeck::keyword() const {
  const std::vector<std::string> items = split(line_, ',');
  Keyword result{keyword_form(items.front().substr(1)), {}};
  for (std::size_t k = 1; k < items.size(); ++k) {
    const std::size_t equals = std::min(items[k].find('='), items[k].size());
    result.parameters[keyword_form(items[k].substr(0, equals))] =
        unquote(trim(items[k].substr(std::min(equals + 1, items[k].size()))));
  }
  return result;
}

void AbaqusDeck::include(const std::string& name) {
  if (!folder_ || open_.size() > deepest_include || ++included_ > most_includes) {
    refuse(
        fmt::format("it includes files over {} deep, or over {} in all. Put the mesh in one file.",
                    deepest_include, most_includes));
  }
  std::string relative = name;
  std::replace(relative.begin(), relative.end(), '\\', '/');
  try {
    open_.push_back({name, deck_text(read_bytes(*folder_ / relative))});
  } catch (const InputError& error) {
    refuse(error.what());
  }
}

std::optional<AbaqusDeck::Keyword> AbaqusDeck::next_keyword() {
  do {
    advance();
  } while (!line_.empty() && line_.front() != '*');
  if (line_.empty()) return std::nullopt;
  Keyword found = keyword();
  if (found.has("input") && (found.name == "node" || found.name == "element"))
    include(found["input"]);
  return found;
}

std::vector<std::string> AbaqusDeck::next_items() {
  advance();
  is_pending_ = line_.empty() || line_.front() == '*';
  if (is_pending_) return {};
  std::vector<std::string> items = split(line_, ',');
  while (items.size() > 1 && items.back().empty()) items.pop_back();
  return items;
}

void AbaqusDeck::refuse(const std::string& reason) const {
  const File& file = open_.back();
  throw InputError(
      fmt::format("line {}{}: {}", file.line, file.name.empty() ? "" : " of " + file.name, reason));
}

}  // namespace hjsolve
