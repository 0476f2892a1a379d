// The tree of a parameter file in XML, through Boost's property tree, with which deal.II writes it.
#include <fmt/core.h>

#include <algorithm>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/parameters/key_names.h"
#include "hjsolve/parameters/tree_reader.h"

namespace hjsolve {
namespace {

using boost::property_tree::ptree;

// Boost's parser recurses once per level and has no limit, so the count of tags must keep it within
// the stack. The long style has 12 for each key.
constexpr std::ptrdiff_t max_xml_tags = 4000;

// A property tree has no lines. Its nodes are in the order of the text, and are looked up there.
class XmlTreeBuilder {
 public:
  XmlTreeBuilder(const std::string& text, const std::string& file) : text_(text), file_(file) {}

  void fill(TreeNode& node, const ptree& element, std::size_t depth) {
    if (depth > max_tree_depth) {
      fail(fmt::format("it is nested more than {} deep. Give subsections that hold keys.",
                       max_tree_depth));
    }
    node.text = element.data();
    for (const auto& [name, child] : element) {
      if (name == "<xmlcomment>") {
        pass("<!--" + child.data());
      } else if (name != "<xmlattr>") {
        pass('<' + name);
        node.children.push_back({name, "", line_});
        fill(node.children.back(), child, depth + 1);
      } else if (depth > 1) {
        // Editors put the names of schemas on the outermost element, and those do no harm.
        fail(fmt::format("<{0}> has the attribute '{1}'. Write a value as <Key>text</Key>.",
                         excerpt(node.name), excerpt(child.front().first)));
      }
    }
  }

 private:
  void pass(const std::string& opening) {
    const std::size_t at = text_.find(opening, passed_);
    if (at == std::string::npos) return;
    for (; passed_ < at + opening.size(); ++passed_) line_ += text_[passed_] == '\n' ? 1 : 0;
  }

  [[noreturn]] void fail(const std::string& reason) const {
    refuse(fmt::format("{}:{}", file_, line_), reason);
  }

  const std::string& text_;
  const std::string& file_;
  std::size_t passed_ = 0;
  int line_ = 1;
};

}  // namespace

TreeNode parse_xml_tree(const std::string& text, const std::string& file) {
  if (std::count(text.begin(), text.end(), '<') > max_xml_tags) {
    refuse(file, fmt::format("it has more than the {} tags that a parameter file may have. Check "
                             "that it is one; data go in Problem/Fields.",
                             max_xml_tags));
  }
  const std::string plain = plain_typography(text);
  ptree document;
  try {
    std::istringstream stream(plain);
    boost::property_tree::read_xml(stream, document);
  } catch (const boost::property_tree::xml_parser_error& error) {
    refuse(fmt::format("{}:{}", file, error.line()),
           fmt::format("this is not valid XML: {}. Close each element, write a space in a name as "
                       "_20, as in <End_20time>, and write < in a value as &lt;.",
                       error.message()));
  }
  TreeNode top;
  XmlTreeBuilder(plain, file).fill(top, document, 0);
  if (top.children.size() != 1 || fold(top.children.front().name) != "parameterhandler") {
    refuse(file,
           "a parameter file in XML is one element <ParameterHandler> that holds the subsections. "
           "Check that it is one.");
  }
  return std::move(top.children.front());
}

}  // namespace hjsolve
