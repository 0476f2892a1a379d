#include "hjsolve/parameters/prm_statements.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "hjsolve/base/text.h"
#include "hjsolve/parameters/key_names.h"

namespace hjsolve {
namespace {

using Kind = Statement::Kind;

// A # starts a comment, unless it is written \#.
std::string without_comment(const std::string& line) {
  std::string result;
  for (const char c : line) {
    if (c == '#' && (result.empty() || result.back() != '\\')) break;
    if (c == '#') result.pop_back();
    result += c;
  }
  return trim(result);
}

bool is_continued(const std::string& line) { return !line.empty() && line.back() == '\\'; }

Statement classified(const std::string& text, int line) {
  const std::size_t gap = std::min(text.find_first_of(" \t"), text.size());
  const std::string word = fold(text.substr(0, gap));
  Statement statement{Kind::Unknown, text, trim(text.substr(gap)), line};
  if (word == "set" && statement.rest.find('=') != std::string::npos) statement.kind = Kind::Set;
  if (word == "subsection") statement.kind = Kind::Subsection;
  if (word == "end" && statement.rest.empty()) statement.kind = Kind::End;
  if (word == "include" && !statement.rest.empty()) statement.kind = Kind::Include;
  return statement;
}

struct SourceLine {
  std::string whole;
  // Without its comment.
  std::string code;
  // The number of the line whose comment deal.II continues on this one, or 0.
  int comment_from = 0;
  // Whether that comment is a 'set' which is turned off, with all its lines, by one #.
  bool is_turned_off = false;
};

std::vector<SourceLine> source_lines(const std::string& text) {
  std::vector<SourceLine> lines;
  std::istringstream stream(text);
  SourceLine next;
  bool is_joined = false;
  while (std::getline(stream, next.whole)) {
    next.whole = trim(next.whole);
    next.code = without_comment(next.whole);
    lines.push_back(next);
    const SourceLine& line = lines.back();
    if (!is_continued(line.whole)) {
      next = {};
    } else if (line.comment_from == 0 && without_comment(line.whole + '.') == line.code) {
      // What is added at the end of the line vanishes, so the backslash stands in a comment.
      next.comment_from = static_cast<int>(lines.size());
      next.is_turned_off =
          !is_joined && line.code.empty() &&
          classified(trim(line.whole.substr(line.whole.find_first_not_of('#'))), 0).kind ==
              Kind::Set;
    }
    is_joined = is_continued(line.whole);
  }
  return lines;
}

// Of the line with this number, which is joined to the one before.
void doubt_joint(const SourceLine& before, const SourceLine& line, int number,
                 std::vector<Doubt>& doubts) {
  if (line.code.empty()) return;
  const Kind kind = classified(line.code, number).kind;
  if (kind != Kind::Unknown) {
    // A boundary may be named end, and a lost 'end' gives an error anyway.
    doubts.push_back(
        {number - 1,
         fmt::format("the \\ at its end joins line {}, '{}', to this one, so that "
                     "line has no effect of its own. Remove the \\; in a path, write /.",
                     number, excerpt(line.code)),
         kind != Kind::End});
  } else if (!is_continued(before.whole)) {
    doubts.push_back({number - 1, fmt::format("a comment follows the \\. Line {} is joined to this "
                                              "one, which deal.II would not do. Move the comment "
                                              "to a line above the statement.",
                                              number)});
  } else if (line.comment_from > 0) {
    doubts.push_back({line.comment_from,
                      fmt::format("its comment ends in \\, so deal.II would take line {} for a "
                                  "part of it. Here that line is read. Move the comment to a line "
                                  "above the statement, without the \\.",
                                  number)});
  }
}

}  // namespace

Statements split_statements(const std::string& text) {
  const std::vector<SourceLine> lines = source_lines(text);
  Statements result;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const SourceLine& first = lines[k];
    const int number = static_cast<int>(k) + 1;
    std::string joined;
    std::vector<Doubt> joints;
    for (;; ++k) {
      const std::string& code = lines[k].code;
      const bool has_text = !joined.empty() || code.size() > 1;
      joined += code.substr(0, code.size() - (is_continued(code) ? 1 : 0));
      if (!is_continued(code) || k + 1 == lines.size()) break;
      if (has_text) doubt_joint(lines[k], lines[k + 1], static_cast<int>(k) + 2, joints);
    }
    if (joined.empty()) continue;
    Statement statement = classified(joined, number);
    if (first.comment_from > 0 && statement.kind == Kind::Unknown) {
      if (first.is_turned_off) continue;
      result.doubts.push_back(
          {first.comment_from,
           fmt::format("its comment ends in \\, so line {}, '{}', is a part of the comment, as in "
                       "deal.II. If that line is to count, move the comment above the statement; "
                       "if not, put a # before it.",
                       number, excerpt(joined))});
      continue;
    }
    if (first.comment_from > 0) {
      result.doubts.push_back(
          {first.comment_from,
           fmt::format("its comment ends in \\, so deal.II would take line {}, '{}', for a part of "
                       "it. Here that line is read. Remove the \\, or put a # before that line.",
                       number, excerpt(joined))});
    }
    result.doubts.insert(result.doubts.end(), joints.begin(), joints.end());
    result.list.push_back(std::move(statement));
  }
  return result;
}

}  // namespace hjsolve
