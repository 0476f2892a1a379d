// Writes a file aside and renames it, so that a reader sees the old file or the whole new one.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace hjsolve {

/// The ending of a file that is still being written.
inline constexpr std::string_view unfinished_ending = ".hjsolve-part";

/// Leaves nothing behind unless it is committed. Every method throws RunError with the system's
/// reason.
class FileWriter {
 public:
  explicit FileWriter(std::filesystem::path path);
  ~FileWriter();
  FileWriter(const FileWriter&) = delete;
  FileWriter& operator=(const FileWriter&) = delete;

  void write(std::string_view bytes);
  /// Waits until all that was written is on the disk.
  void sync();
  void commit();

 private:
  void flush();

  std::filesystem::path path_;
  std::filesystem::path aside_;
  int descriptor_;
  std::string buffer_;
};

/// Waits until the names in a folder are on the disk, as a rename needs to outlast a power failure.
/// Throws RunError.
void sync_folder(const std::filesystem::path& folder);

/// Writes the pieces one after another. Throws RunError.
void write_file(const std::filesystem::path& path, const std::vector<std::string_view>& pieces);

/// To the file that is open as `descriptor`. Throws RunError, as the next one does for `errno`.
void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& path);
[[noreturn]] void fail_to_write(const std::filesystem::path& path);

}  // namespace hjsolve
