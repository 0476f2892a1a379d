#include "hjsolve/io/formats/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "hjsolve/base/error.h"

namespace hjsolve {
namespace {

bool is_white(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

const char* const ends_early = "the file ends early. It is truncated: write it again.";

}  // namespace

std::optional<double> printed_number(std::string_view word) {
  if (!word.empty() && word.front() == '+') word.remove_prefix(1);
  double value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc()) return std::nullopt;
  const std::size_t used = stop - word.data();
  if (used == word.size()) return value;
  if (word[used] != 'D' && word[used] != 'd') return std::nullopt;
  std::string plain(word);
  plain[used] = 'e';
  return printed_number(plain);
}

std::string_view Words::next() {
  const auto is_comment = [&] { return comments_ && text_[at_] == '#'; };
  while (at_ < text_.size() && (is_white(text_[at_]) || is_comment())) {
    at_ = is_comment() ? std::min(text_.find_first_of("\r\n", at_), text_.size()) : at_ + 1;
  }
  const std::size_t start = at_;
  while (at_ < text_.size() && !is_white(text_[at_]) && !is_comment()) ++at_;
  return text_.substr(start, at_ - start);
}

std::string_view Words::line() {
  const std::size_t start = at_;
  const std::size_t end = std::min(text_.find('\n', start), text_.size());
  at_ = std::min(end + 1, text_.size());
  return text_.substr(start, end - start);
}

std::string_view Words::bytes(std::size_t count) {
  if (count > text_.size() - at_) refuse(ends_early);
  at_ += count;
  return text_.substr(at_ - count, count);
}

double Words::number() {
  const std::string_view word = next();
  if (word.empty()) refuse(ends_early);
  const std::optional<double> value = printed_number(word);
  if (!value) {
    refuse(
        fmt::format("'{:.40}' stands where a number should. Write the file again, with a point "
                    "before decimals.",
                    word));
  }
  return *value;
}

int Words::whole_number() {
  const double value = number();
  if (value != std::floor(value) || std::abs(value) > std::numeric_limits<int>::max())
    refuse(fmt::format("{:g} stands where a whole number should. Write the file again.", value));
  return static_cast<int>(value);
}

std::size_t Words::count() {
  const double value = number();
  if (!(value >= 0 && value <= static_cast<double>(text_.size())) || value != std::floor(value)) {
    refuse(
        fmt::format("it claims {:g} items, and has {} bytes. It is damaged or truncated: write "
                    "it again.",
                    value, text_.size()));
  }
  return static_cast<std::size_t>(value);
}

void Words::refuse(const std::string& reason) const {
  throw InputError(
      fmt::format("line {}: {}", 1 + std::count(text_.begin(), text_.begin() + at_, '\n'), reason));
}

}  // namespace hjsolve
