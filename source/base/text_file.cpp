#include "hjsolve/base/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

// Without a mark, wide text gives itself away by the zero bytes of its first ASCII letters.
const char* wide_encoding(std::string_view bytes) {
  if (starts_with(bytes, "\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (starts_with(bytes, "\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (starts_with(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[1] != 0 && bytes[0] == 0 && bytes[2] == 0) return "UTF-16BE";
  return nullptr;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t start = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    replaced.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  if (start > 0) text = replaced.append(text, start);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const auto refuse = [&path](const std::string& reason) {
    return InputError(
        fmt::format("{}: cannot be read ({}). Check the path.", path.string(), reason));
  };
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw refuse(error.message());
  // What is read is decoded or copied at least once.
  require_memory(2 * static_cast<double>(size), path.string(), "Give a smaller file.");
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  resize_large(bytes, size);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw refuse(std::generic_category().message(errno));
  }
  return bytes;
}

std::string decode_unicode(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = convert(bytes, encoding).value_or(bytes);
  std::size_t marks = 0;
  while (starts_with(std::string_view(bytes).substr(marks), "\xEF\xBB\xBF")) marks += 3;
  bytes.erase(0, marks);
  return bytes;
}

std::string as_utf8(const std::string& text) {
  if (convert(text, "UTF-8")) return text;
  if (auto windows = convert(text, "WINDOWS-1252")) return *windows;
  return convert(text, "ISO-8859-1").value_or(text);
}

std::string plain_typography(std::string text) {
  for (const auto* space : {"\u00A0", "\u2009", "\u202F", "\u3000"}) replace_all(text, space, " ");
  for (const auto* minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
  for (const auto* quote : {"\u201C", "\u201D"}) replace_all(text, quote, "\"");
  for (const auto* invisible : {"\u200B", "\uFEFF"}) replace_all(text, invisible, "");
  return text;
}

std::string plain_line_ends(std::string text) {
  replace_all(text, "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

std::string read_text(const std::filesystem::path& path) {
  std::string text = as_utf8(decode_unicode(read_bytes(path)));
  if (text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: is not a text file. Save it as UTF-8.", path.string()));
  }
  // Some Windows tools end a file with Ctrl-Z.
  if (!text.empty() && text.back() == '\x1A') text.pop_back();
  return plain_line_ends(text);
}

}  // namespace hjsolve
