// A file that stays open, so that parts of it can be read when they are needed.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace hjsolve {

class OpenFile {
 public:
  /// Throws InputError.
  explicit OpenFile(std::filesystem::path path);
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  /// A temporary file of these bytes, which has no name and so is gone when the process ends. Null
  /// if there is no room for it.
  static std::shared_ptr<const OpenFile> holding(std::string_view bytes);

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Up to `count` bytes; fewer at the end. Safe to call from several threads. Throws RunError if
  /// the file has been written to since it was opened.
  [[nodiscard]] std::string read(std::size_t start, std::size_t count) const;

 private:
  std::filesystem::path path_;
  int descriptor_;
  std::size_t size_ = 0;
  std::pair<long, long> modified_;
};

}  // namespace hjsolve
