// Reads the JSON and XML forms of a parameter file, which deal.II writes from a tree: subsections,
// their keys, and in the long styles each key's value beside its default and its documentation.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "hjsolve/parameters/prm_reader.h"

namespace hjsolve {

/// The long styles need 4 levels. The rest is room for a misplaced key to get its own message.
inline constexpr std::size_t max_tree_depth = 8;

/// A member of a JSON object or an XML element. Children keep their order and their repetitions.
struct TreeNode {
  std::string name;
  std::string text{};
  int line = 1;
  std::vector<TreeNode> children{};
};

/// Each gives the node whose children are the subsections. They throw InputError, which begins with
/// `file` and the line.
TreeNode parse_json_tree(const std::string& text, const std::string& file);
TreeNode parse_xml_tree(const std::string& text, const std::string& file);

/// `section` is the one in which `file` is included, if any. Throws InputError.
std::vector<Assignment> read_tree(const TreeNode& root, const std::filesystem::path& file,
                                  const std::string& section, const Keys& keys);

}  // namespace hjsolve
