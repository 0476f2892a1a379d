// Cuts the text of a .prm file into statements.
//
// Comments are cut first, and then lines that end in a backslash are joined. deal.II joins first,
// so that there a comment can go on over several lines, and none can follow a backslash.
#pragma once

#include <string>
#include <vector>

namespace hjsolve {

struct Statement {
  enum class Kind { Set, Subsection, End, Include, Unknown };

  Kind kind = Kind::Unknown;
  std::string text;
  /// The text after the first word.
  std::string rest;
  int line = 0;
};

/// A place at which a backslash may not do what its writer meant.
struct Doubt {
  int line = 0;
  std::string reason;
  /// If not, it only helps to explain an error.
  bool deserves_warning = true;
};

struct Statements {
  std::vector<Statement> list;
  std::vector<Doubt> doubts;
};

/// Lines that are no statement, and that deal.II takes for the rest of a comment, are left out.
Statements split_statements(const std::string& text);

}  // namespace hjsolve
