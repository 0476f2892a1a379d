// The syntax of an Abaqus input file: keyword lines with their parameters, and data lines.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace hjsolve {

class AbaqusDeck {
 public:
  struct Keyword {
    [[nodiscard]] bool has(const std::string& parameter) const {
      return parameters.count(parameter) > 0;
    }
    /// Empty if the parameter is absent.
    [[nodiscard]] std::string operator[](const std::string& parameter) const {
      return has(parameter) ? parameters.at(parameter) : "";
    }

    /// The name and those of the parameters are in lower case, without blanks.
    std::string name;
    std::map<std::string, std::string> parameters;
  };

  /// The files that *INCLUDE and INPUT= name are read in their place, from `folder`. Without a
  /// folder they are refused.
  AbaqusDeck(const std::string& bytes, std::optional<std::filesystem::path> folder);

  /// Passes over what is left of the current keyword's data. Empty at the end.
  std::optional<Keyword> next_keyword();

  /// The items of the current keyword's next data line; empty after its last.
  std::vector<std::string> next_items();

  /// Throws InputError, with the current line.
  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  struct File {
    std::string name;
    std::string text;
    std::size_t at = 0;
    std::size_t line = 0;
  };

  /// Sets `line_` to the next line that is neither empty nor a comment, or empties it.
  void advance();
  void include(const std::string& name);
  [[nodiscard]] Keyword keyword() const;

  std::optional<std::filesystem::path> folder_;
  std::vector<File> open_;
  int included_ = 0;
  std::string line_;
  /// Whether `line_` has been read, and is still to be handed out.
  bool is_pending_ = false;
};

}  // namespace hjsolve
