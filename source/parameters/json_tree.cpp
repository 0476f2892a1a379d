// The tree of a parameter file in JSON. It is built from the parser's events, since a parsed object
// keeps only the last of two equal names, and no lines.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/parameters/key_names.h"
#include "hjsolve/parameters/tree_reader.h"

namespace hjsolve {
namespace {

constexpr const char* backslash_advice =
    "In JSON a \\ starts an escape. In a path, write / between folders, as in meshes/a.msh.";

// Whether an escape stands within a word, as when JSON reads "out\run" with a carriage return.
bool has_escape_in_word(const std::string& text) {
  const auto is_in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.'; };
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    const bool follows_drive = i == 2 && text[1] == ':';
    if (static_cast<unsigned char>(text[i]) < ' ' && (is_in_word(text[i - 1]) || follows_drive) &&
        is_in_word(text[i + 1]))
      return true;
  }
  return false;
}

class JsonTreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  JsonTreeBuilder(const std::string& text, const std::string& file)
      : text_(text), file_(file), stream_(text) {}

  /// False after a fault of syntax, which `fault` then describes.
  bool build() {
    return nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, true,
                                     /*ignore_comments=*/true);
  }

  bool null() override { return take_text(""); }
  bool boolean(bool value) override { return take_text(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return take(fmt::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return take(fmt::to_string(value)); }
  // 1.0 becomes 1, and so equals a default of 1.
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return take(fmt::to_string(value));
  }
  bool binary(binary_t& /*value*/) override { return false; }

  bool string(string_t& value) override {
    if (!open_.empty() && current().name != "documentation" && has_escape_in_word(value)) {
      fail(fmt::format("'{}' has an escape such as \\n, \\r or \\t within a word. {}",
                       excerpt(current().name), backslash_advice));
    }
    return take_text(value);
  }

  bool start_object(std::size_t /*size*/) override {
    if (list_depth_ > 0) refuse_list();
    if (open_.size() == max_tree_depth) {
      fail(fmt::format("it is nested more than {} deep. Give subsections that hold keys.",
                       max_tree_depth));
    }
    open_.push_back(open_.empty() ? &root : &current());
    return true;
  }

  bool key(string_t& name) override {
    open_.back()->children.push_back({name, "", line()});
    return true;
  }

  bool end_object() override {
    open_.pop_back();
    return true;
  }

  // [1, 2] becomes '1, 2', and [[1, 2], [3, 4]] becomes '1, 2; 3, 4'.
  bool start_array(std::size_t /*size*/) override {
    std::string& text = current().text;
    if (++list_depth_ == 1) has_entries_ = has_lists_ = false;
    if (list_depth_ == 1) return true;
    if (list_depth_ > 2 || has_entries_) refuse_list();
    if (std::exchange(has_lists_, true)) text += "; ";
    return true;
  }

  bool end_array() override {
    --list_depth_;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    // The library's text begins with its own code and position, and may end with a long token.
    std::string reason = error.what();
    const std::size_t dash = reason.find(" - ");
    reason.erase(0, dash == std::string::npos ? reason.find("] ") + 2 : dash + 3);
    reason = reason.substr(0, reason.find("; last read"));
    const bool is_escape =
        token.find('\\') != std::string::npos && (reason.find("backslash") != std::string::npos ||
                                                  reason.find("'\\u'") != std::string::npos);
    fault = fmt::format("{}:{}: this is not valid JSON: {}. {}", file_, line(), reason,
                        is_escape ? backslash_advice
                                  : "Put names and text in double quotes, and commas between "
                                    "members but none after the last.");
    return false;
  }

  TreeNode root;
  std::string fault;

 private:
  // The member whose value is being read.
  TreeNode& current() {
    if (open_.empty()) fail("a parameter file in JSON is one object. Begin it with {.");
    return open_.back()->children.back();
  }

  bool take(const std::string& value) {
    std::string& text = current().text;
    if (list_depth_ == 1 && has_lists_) refuse_list();
    if (list_depth_ == 1) has_entries_ = true;
    if (!text.empty() && text.back() != ' ') text += ", ";
    text += trim(value);
    return true;
  }

  // A list stands for entries between commas. Keys differ in what separates entries that have parts
  // of their own, such as 'x=0' and 'left: 1', so a list of those has no one meaning.
  bool take_text(const std::string& value) {
    if (list_depth_ > 0 && (trim(value).empty() || value.find_first_of("=:;") != std::string::npos))
      refuse_list();
    return take(value);
  }

  // The line of the last character that the parser has read.
  int line() {
    const std::ptrdiff_t read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  [[noreturn]] void refuse_list() {
    fail(
        fmt::format("'{}' is a list, but not of numbers, formulas, names or points. Give one text, "
                    "as in a .prm file.",
                    excerpt(current().name)));
  }

  [[noreturn]] void fail(const std::string& reason) {
    refuse(fmt::format("{}:{}", file_, line()), reason);
  }

  const std::string& text_;
  const std::string& file_;
  std::istringstream stream_;
  std::ptrdiff_t counted_ = 0;
  int line_ = 1;
  std::vector<TreeNode*> open_;
  int list_depth_ = 0;
  // What the outer list holds so far.
  bool has_entries_ = false;
  bool has_lists_ = false;
};

}  // namespace

TreeNode parse_json_tree(const std::string& text, const std::string& file) {
  JsonTreeBuilder exact(text, file);
  if (exact.build()) return std::move(exact.root);
  // Typographic quotes may stand within a valid string, so they are replaced only now.
  const std::string plain = plain_typography(text);
  JsonTreeBuilder lenient(plain, file);
  if (lenient.build()) return std::move(lenient.root);
  throw InputError(exact.fault);
}

}  // namespace hjsolve
