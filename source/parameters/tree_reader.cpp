#include "hjsolve/parameters/tree_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/parameters/key_names.h"

namespace hjsolve {
namespace {

// deal.II writes a character that is no letter or digit as _ and its code: Lower_20corner.
std::string demangled(const std::string& name) {
  std::string plain;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char* const digits = name.data() + i + 1;
    unsigned code = 0;
    const bool is_code = name[i] == '_' && i + 2 < name.size() &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 &&
                         code >= ' ' && code <= '~';
    plain += is_code ? static_cast<char>(code) : name[i];
    if (is_code) i += 2;
  }
  return plain_typography(plain);
}

bool has_child(const TreeNode& node, const std::string& name) {
  return std::any_of(node.children.begin(), node.children.end(),
                     [&](const TreeNode& child) { return fold(child.name) == name; });
}

// The text of a key in a short style, or that of its child `value` in a long one.
std::string value_text(const TreeNode& entry) {
  static const std::set<std::string> descriptions{"default_value", "documentation",
                                                  "pattern",       "pattern_description",
                                                  "actions",       "deprecation_status"};
  if (entry.children.empty()) return entry.text;
  const TreeNode* value = nullptr;
  for (const TreeNode& child : entry.children) {
    if (descriptions.count(fold(child.name)) > 0) continue;
    if (fold(child.name) != "value" || !child.children.empty()) {
      throw InputError(fmt::format(
          "it holds '{}'. Give its text as in a .prm file, directly or under the name 'value'.",
          excerpt(child.name)));
    }
    if (value != nullptr) throw InputError("it has two values. Remove one of them.");
    value = &child;
  }
  if (value == nullptr || !trim(entry.text).empty())
    throw InputError("its text is not under the name 'value'. Put it there.");
  return value->text;
}

// As it would stand on one line of a .prm file.
std::string plain_value(const TreeNode& entry) {
  std::string text = plain_typography(as_utf8(value_text(entry)));
  if (text.find('\0') != std::string::npos) throw InputError("it holds a zero byte. Remove that.");
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return trim(text);
}

class TreeReader {
 public:
  TreeReader(std::filesystem::path file, const Keys& keys) : file_(std::move(file)), keys_(keys) {}

  void read(const TreeNode& parent, const std::string& section) {
    if (!trim(parent.text).empty()) {
      refuse(place(parent),
             fmt::format("'{}' is the value of no key. Put it under a key's name, or remove it.",
                         excerpt(trim(parent.text))));
    }
    for (const TreeNode& node : parent.children) {
      // The long styles list the other names of a key, which have no value.
      if (has_child(node, "alias") && has_child(node, "deprecation_status")) continue;
      if (section.empty() && is_section(node)) {
        read(node, about(place(node), [&] { return find_section(demangled(node.name), keys_); }));
      } else {
        about(place(node), [&] { set(node, section); });
      }
    }
  }

  std::vector<Assignment> assignments;

 private:
  [[nodiscard]] std::string place(const TreeNode& node) const {
    return fmt::format("{}:{}", file_.string(), node.line);
  }

  [[nodiscard]] bool is_declared_section(const TreeNode& node) const {
    const std::string name = fold(demangled(node.name));
    return std::any_of(keys_.begin(), keys_.end(),
                       [&](const Key& key) { return fold(key.section) == name; });
  }

  [[nodiscard]] bool is_section(const TreeNode& node) const {
    return is_declared_section(node) || (!node.children.empty() && !has_child(node, "value"));
  }

  void set(const TreeNode& entry, const std::string& section) {
    if (is_declared_section(entry) && !entry.children.empty() && !has_child(entry, "value")) {
      throw InputError(fmt::format("subsection {} stands within subsection {}. Move it out.",
                                   excerpt(entry.name), section));
    }
    const std::string key = find_key(section, demangled(entry.name), keys_);
    const auto [first, added] = line_of_key_.try_emplace(key, entry.line);
    if (!added) refuse_repeated_key(key, first->second);
    assignments.push_back(
        {key, about(key, [&] { return plain_value(entry); }), place(entry), file_.parent_path()});
  }

  std::filesystem::path file_;
  const Keys& keys_;
  std::map<std::string, int> line_of_key_;
};

}  // namespace

std::vector<Assignment> read_tree(const TreeNode& root, const std::filesystem::path& file,
                                  const std::string& section, const Keys& keys) {
  TreeReader reader(file, keys);
  reader.read(root, section);
  return std::move(reader.assignments);
}

}  // namespace hjsolve
