// Reads a file word by word, for formats in which any white space separates the items.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hjsolve {

/// A number as C or Fortran prints it, which may be nan or inf.
std::optional<double> printed_number(std::string_view word);

/// Each method throws InputError, with the line, if the file does not have what is asked for.
class Words {
 public:
  /// `text` must outlive this object. With `comments`, # starts one, to the end of its line.
  Words(std::string_view text, bool comments) : text_(text), comments_(comments) {}

  /// Empty at the end of the file.
  std::string_view next();
  [[nodiscard]] std::string_view peek() const { return Words(*this).next(); }
  /// The rest of the current line, whose end is passed over.
  std::string_view line();
  std::string_view bytes(std::size_t count);

  double number();
  /// Within the range of an int.
  int whole_number();
  /// A number of items. Each takes at least a byte, so it cannot exceed the size of the file.
  std::size_t count();

  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  std::string_view text_;
  bool comments_;
  std::size_t at_ = 0;
};

}  // namespace hjsolve
